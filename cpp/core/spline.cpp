#include "core/spline.hpp"

namespace coblock::spline {
namespace {

using Series = std::array<double, kSharpeningReach + 1>;

// With q a quarter of the second difference, the inverse of a stencil's smoothing is
// (asinh(sqrt q) / sqrt q)^8. These are the terms of that series.
constexpr Series make_series() {
  Series ratio{1}, power{1};
  for (int j = 1; j <= kSharpeningReach; ++j) {
    ratio[j] = -ratio[j - 1] * (2 * j - 1) * (2 * j - 1) / (2 * j * (2 * j + 1));
  }
  for (int times = 0; times < kTaps; ++times) {
    for (int j = kSharpeningReach; j > 0; --j) {
      for (int i = 1; i <= j; ++i) power[j] += ratio[i] * power[j - i];
    }
  }
  return power;
}

constexpr Series kSeries = make_series();

}  // namespace

Knots sharpened(const Knots& knots) {
  const int count = length(knots.values) + 2 * kSharpeningReach;
  std::vector<double> given(count), sum(count + 2), next(count + 2);
  std::copy(knots.values.begin(), knots.values.end(), given.begin() + kSharpeningReach);
  for (int j = kSharpeningReach; j >= 0; --j, sum.swap(next)) {
    for (int i = 0; i < count; ++i) {
      next[i + 1] =
          kSeries[j] * given[i] + 0.25 * ((sum[i] - sum[i + 1]) + (sum[i + 2] - sum[i + 1]));
    }
  }
  Knots result;
  result.first = knots.first - kSharpeningReach;
  result.values.assign(sum.begin() + 1, sum.end() - 1);
  return result;
}

Knots table_of(const std::function<double(double)>& f, double step, int first, int end,
               int stencils) {
  Knots wide(first - stencils * kSharpeningReach, end + stencils * kSharpeningReach);
  for (int knot = wide.first; knot < wide.end(); ++knot) wide[knot] = f(knot * step);
  for (int times = 0; times < stencils; ++times) wide = sharpened(wide);
  Knots table(first, end);
  for (int knot = first; knot < end; ++knot) table[knot] = wide[knot];
  return table;
}

}  // namespace coblock::spline
