#include "search/signal.hpp"

namespace coblock {
namespace {

// The real number that stands for an encoded cell.
class Signal {
 public:
  Signal(const Problem& problem, Random& random) : cell_(cell_kind(problem.data())) {
    // Categories have no order, so they are spread at random.
    const std::vector<int> ranks = sequence(problem.link().planes);
    place_.assign(ranks.begin(), ranks.end());
    random.shuffle(place_);

    const Ties& ties = problem.ties(kRows);
    double total = 0, squares = 0, observed = 0;
    for (std::size_t tie = 0; tie < ties.index.size(); ++tie) {
      if (std::isnan(ties.value_at(tie))) continue;
      const double cell = raw(ties.value_at(tie));
      total += cell;
      squares += cell * cell;
      observed += 1;
    }
    const bool only_stored = problem.data().background_missing;
    if (!only_stored) {
      observed += 1.0 * problem.nodes(kRows) * problem.nodes(kCols) - length(ties.index);
    }
    mean_ = observed > 0 ? total / observed : 0;
    shift_ = only_stored ? mean_ : 0;
    variance_ = observed > 0 ? squares / observed - mean_ * mean_ : 0;
  }

  double unit_scale() const { return variance_ > 1e-12 ? 1 / std::sqrt(variance_) : 0; }

  float operator()(double value) const {
    return static_cast<float>((std::isnan(value) ? mean_ : raw(value)) - shift_);
  }

 private:
  double raw(double value) const {
    if (cell_ == Cell::kCategory) return place_[static_cast<int>(value)] - place_[0];
    return cell_ == Cell::kCount ? std::sqrt(value) : value;
  }

  Cell cell_;
  std::vector<double> place_;
  double mean_, shift_, variance_;
};

template <class Convert>
SignalTies converted(const Ties& ties, const Convert& convert) {
  SignalTies signal{ties.start, ties.index, {}};
  signal.value.resize(std::max<std::size_t>(1, ties.value.size()));
  for (std::size_t tie = 0; tie < std::min(signal.value.size(), ties.index.size()); ++tie) {
    signal.value[tie] = static_cast<float>(convert(ties.value_at(tie)));
  }
  return signal;
}

// The columns of all parts, with the shared rows.
Ties signal_by_column(const Parts& parts, Random& random) {
  std::vector<int> start{0}, index;
  std::vector<double> value;
  const int kept = random.below(parts.size());
  for (const Problem& part : parts) {
    const Signal signal(part, random);
    const bool is_seen = &part == &parts[kept] || random.below(2);
    const double scale = is_seen ? signal.unit_scale() : 0;
    const std::vector<int> own = part.data().own_rows();
    std::vector<int> shared;
    for (int row = 0; row < length(own); ++row) {
      if (own[row] != kLacking) shared.push_back(row);
    }
    const Ties& ties = part.ties(kCols);
    for (int col = 0; col < part.nodes(kCols); ++col) {
      for (int tie = ties.start[col]; tie < ties.start[col + 1]; ++tie) {
        index.push_back(shared[ties.index[tie]]);
        value.push_back(scale * signal(ties.value_at(tie)));
      }
      start.push_back(length(index));
    }
  }
  return {std::move(start), std::move(index), std::move(value)};
}

}  // namespace

std::array<SignalTies, 2> signal_of(const Parts& parts, Random& random, Workers& workers) {
  std::array<SignalTies, 2> sides;
  if (parts.is_one_matrix()) {
    const Signal signal(parts[0], random);
    workers.for_each(2, [&](int side) { sides[side] = converted(parts[0].ties(side), signal); });
    return sides;
  }
  const Ties columns = signal_by_column(parts, random);
  const auto as_it_is = [](double value) { return value; };
  return {converted(transposed(columns, parts.nodes(kRows)), as_it_is),
          converted(columns, as_it_is)};
}

}  // namespace coblock
