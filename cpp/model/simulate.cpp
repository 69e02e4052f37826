#include "model/simulate.hpp"

#include "data/limits.hpp"
#include "data/wording.hpp"
#include "data/partition.hpp"
#include "model/effect_source.hpp"
#include "stats/draws.hpp"

#include <numeric>

namespace coblock {
namespace {

// Far from the streams of a search's runs, so that one seed can serve both.
constexpr std::uint64_t kMeansStream = std::uint64_t{1} << 48;
constexpr std::uint64_t kNodesStream = kMeansStream + 1, kFirstRowStream = kMeansStream + 2;

// Sizes in proportion to the weights, and at least 1, in a random order.
Labels deal_labels(int nodes, const std::vector<double>& weights, Random& random) {
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  Labels labels;
  double so_far = 0;
  for (int k = 0; k < length(weights); ++k) {
    so_far += weights[k];
    const auto end = static_cast<int>(std::floor(so_far / total * nodes + 0.5));
    labels.resize(std::clamp(end, length(labels) + 1, nodes - (length(weights) - 1 - k)), k);
  }
  random.shuffle(labels);
  return labels;
}

// Uniform on the simplex within each cluster, with mean 1.
std::vector<double> draw_activity(const std::vector<std::vector<int>>& members, int nodes,
                                  Random& random) {
  std::vector<double> activity(nodes);
  for (const std::vector<int>& cluster : members) {
    double total = 0;
    for (const int node : cluster) total += activity[node] = draw_exponential(random);
    for (const int node : cluster) activity[node] *= length(cluster) / total;
  }
  return activity;
}

class RowSource {
 public:
  using Row = std::vector<std::pair<int, double>>;  // column and value

  explicit RowSource(const Design& design) : design_(design) {
    Random random(design.seed, kNodesStream);
    for (const int side : {kRows, kCols}) {
      const int nodes = design.shape[side];
      labels_[side] = deal_labels(nodes, design.weights[side], random);
      members_[side] = members_of(labels_[side], length(design.weights[side]));
      if (design.degree_corrected) activity_[side] = draw_activity(members_[side], nodes, random);
    }
    if (design.with_effects) with_effects_.emplace(design, labels_, random);
    for (const std::vector<int>& cluster : members_[kCols]) {
      std::vector<double>& sums = cumulative_activity_.emplace_back();
      double so_far = 0;
      for (const int col : cluster) sums.push_back(so_far += activity(kCols, col));
    }
  }

  const std::array<Labels, 2>& labels() const { return labels_; }

  std::array<std::vector<double>, 2> effects() const {
    return with_effects_ ? with_effects_->effects() : std::array<std::vector<double>, 2>();
  }

  // At least the expected number.
  double stored_cells(Workers& workers) const {
    if (with_effects_) {
      return (1 - design_.missing) * with_effects_->nonzero_cells(workers) +
             design_.missing * design_.shape[kRows] * design_.shape[kCols];
    }
    double cells = 0;
    for (int k = 0; k < length(members_[kRows]); ++k) {
      for (int g = 0; g < length(members_[kCols]); ++g) {
        const double share = std::min(1.0, nonzero_share(means(k, g)) + design_.missing);
        cells += share * length(members_[kRows][k]) * length(members_[kCols][g]);
      }
    }
    return cells;
  }

  // Columns rise. `picked` is scratch.
  void draw(int row, Row& cells, std::vector<int>& picked) const {
    Random random(design_.seed, kFirstRowStream + row);
    cells.clear();
    for (int g = 0; g < length(members_[kCols]); ++g) draw_block(row, g, random, cells, picked);
    draw_subset(design_.shape[kCols], design_.missing, random, picked);
    for (const int col : picked) cells.emplace_back(col, kMissing);
    std::sort(cells.begin(), cells.end(), [](auto& a, auto& b) { return a.first < b.first; });
    // Only whole counts and a missing mark share a cell, so their order does not matter.
    std::size_t kept = 0;
    for (const auto& cell : cells) {
      if (kept > 0 && cells[kept - 1].first == cell.first) {
        cells[kept - 1].second += cell.second;
      } else {
        cells[kept++] = cell;
      }
    }
    cells.resize(kept);
  }

 private:
  const double* means(std::size_t k, int g) const {
    return &design_.means[(k * members_[kCols].size() + g) * design_.categories];
  }

  double activity(int side, int node) const {
    return design_.degree_corrected ? activity_[side][node] : 1;
  }

  double nonzero_share(const double* mean) const {
    if (design_.cell == Cell::kReal) return 1;
    return design_.cell == Cell::kCategory
               ? std::accumulate(mean + 1, mean + design_.categories, 0.0)
               : *mean;
  }

  void draw_block(int row, int g, Random& random, Row& cells, std::vector<int>& picked) const {
    if (with_effects_) return with_effects_->draw(row, g, random, cells);
    const std::vector<int>& cols = members_[kCols][g];
    const double* const mean = means(labels_[kRows][row], g);
    if (design_.cell == Cell::kReal) {
      for (const int col : cols) cells.emplace_back(col, *mean + design_.sd * draw_normal(random));
    } else if (design_.cell == Cell::kCount) {
      draw_counts(*mean * activity(kRows, row), g, random, cells);
    } else {
      draw_subset(length(cols), nonzero_share(mean), random, picked);
      std::vector<double> cumulative(picked.empty() ? 0 : design_.categories - 1);
      std::partial_sum(mean + 1, mean + 1 + cumulative.size(), cumulative.begin());
      for (const int at : picked) {
        cells.emplace_back(cols[at],
                           cumulative.empty() ? 1 : 1 + draw_position(cumulative, random));
      }
    }
  }

  void draw_counts(double rate, int g, Random& random, Row& cells) const {
    const std::vector<int>& cols = members_[kCols][g];
    if (rate < 0.5) {
      for (double left = draw_poisson(rate * length(cols), random); left > 0; left -= 1) {
        cells.emplace_back(cols[draw_position(cumulative_activity_[g], random)], 1);
      }
      return;
    }
    for (const int col : cols) {
      const double count = draw_poisson(rate * activity(kCols, col), random);
      if (count > 0) cells.emplace_back(col, count);
    }
  }

  const Design& design_;
  std::array<Labels, 2> labels_;
  std::array<std::vector<std::vector<int>>, 2> members_;
  std::array<std::vector<double>, 2> activity_;
  std::vector<std::vector<double>> cumulative_activity_;  // within each column cluster
  std::optional<EffectSource> with_effects_;
};

}  // namespace

// A corner of a Latin square, so no two clusters share a mean in any block.
std::vector<double> default_means(const Design& design) {
  if (design.with_effects) return default_means_with_effects(design);
  const int rows = length(design.weights[kRows]), cols = length(design.weights[kCols]);
  std::vector<int> level = sequence(std::max(rows, cols));
  Random(design.seed, kMeansStream).shuffle(level);
  std::vector<double> means;
  for (int k = 0; k < rows; ++k) {
    for (int g = 0; g < cols; ++g) {
      const double u =
          length(level) > 1 ? level[(k + g) % length(level)] / (length(level) - 1.0) : 0.5;
      const double p = 0.1 + 0.8 * u;
      if (design.cell == Cell::kBinary) means.push_back(p);
      if (design.cell == Cell::kCount) means.push_back(0.5 + 7.5 * u);
      if (design.cell == Cell::kReal) means.push_back(4 * u - 2);
      if (design.cell == Cell::kCategory) {
        means.insert(means.end(), {(1 - p) * (1 - p), 2 * p * (1 - p), p * p});
      }
    }
  }
  return means;
}

Simulation simulate(const Design& design, Workers& workers) {
  const RowSource source(design);
  const double expected = source.stored_cells(workers);
  if (expected > kMostStoredCells) {
    throw InputError("the matrix would have about " + count_text(std::floor(expected)) +
                     " cells that are not zero, above the limit of " +
                     count_text(kMostStoredCells) + ": lower shape or means");
  }
  std::vector<int> start{0}, index, picked;
  std::vector<double> value;
  const auto room = static_cast<std::size_t>(expected + 6 * std::sqrt(expected));
  const bool pattern = design.cell == Cell::kBinary && design.missing == 0;
  index.reserve(room);
  value.reserve(pattern ? 0 : room);
  RowSource::Row cells;
  for (int row = 0; row < design.shape[kRows]; ++row) {
    workers.checkpoint();
    source.draw(row, cells, picked);
    for (const auto& [col, cell] : cells) {
      index.push_back(col);
      if (!pattern) value.push_back(std::isnan(cell) ? kMissing : cell);
    }
    start.push_back(length(index));
  }
  return {
      source.labels(), {std::move(start), std::move(index), std::move(value)}, source.effects()};
}

}  // namespace coblock
