#include "data/moments.hpp"

#include "core/math.hpp"

namespace coblock {
namespace {

class LogFactorials {
 public:
  LogFactorials() {
    for (int n = 2; n < length(small_); ++n) small_[n] = math::lgamma(n + 1);
  }
  void add(double n) {
    sum_.add(n < length(small_) ? small_[static_cast<int>(n)] : math::lgamma(n + 1));
  }
  double value() const { return sum_.value(); }

 private:
  std::array<double, 256> small_{};
  math::Sum sum_;
};

}  // namespace

Moments moments_of(const Data& data) {
  const Ties& ties = data.rows;
  const double cells = static_cast<double>(data.shape[kRows]) * data.shape[kCols];
  const double zeros = data.background_missing ? 0 : cells - static_cast<double>(ties.index.size());
  double least = zeros > 0 ? 0 : kInfinity, most = -least;
  Moments moments;
  moments.observed = zeros;
  math::Sum total;
  for (std::size_t tie = 0; tie < ties.index.size(); ++tie) {
    const double value = ties.value_at(tie);
    if (std::isnan(value)) continue;
    moments.observed += 1;
    total.add(value);
    least = std::min(least, value);
    most = std::max(most, value);
  }
  if (moments.observed == 0) return moments;
  moments.total = total.value();
  moments.mean = least == most ? least + 0.0 : moments.total / moments.observed;
  if (least == most) return moments;

  // In units of the range, so that no square overflows or vanishes.
  const double range = most - least;
  const auto square = [&](double value) {
    const double distance = (value - moments.mean) / range;
    return distance * distance;
  };
  math::Sum squares;
  if (zeros > 0) squares.add(zeros * square(0));
  for (std::size_t tie = 0; tie < ties.index.size(); ++tie) {
    if (!std::isnan(ties.value_at(tie))) squares.add(square(ties.value_at(tie)));
  }
  moments.deviation = range * std::sqrt(squares.value() / moments.observed);
  return moments;
}

double log_factorials_of_cells(const Data& data) {
  LogFactorials sum;
  for (const double value : data.rows.value) {
    if (value > 1) sum.add(value);
  }
  return sum.value();
}

double log_factorials_of_totals(const Data& data) {
  LogFactorials sum;
  std::vector<double> col_totals(data.shape[kCols]);
  for (int row = 0; row < data.shape[kRows]; ++row) {
    double total = 0;
    for (int tie = data.rows.start[row]; tie < data.rows.start[row + 1]; ++tie) {
      total += data.rows.value_at(tie);
      col_totals[data.rows.index[tie]] += data.rows.value_at(tie);
    }
    sum.add(total);
  }
  for (const double total : col_totals) sum.add(total);
  return sum.value();
}

}  // namespace coblock
