#include "core/math.hpp"

#define COBLOCK_LANES 1
#define COBLOCK_ISA scalar
#include "core/lane_math.hpp"

namespace coblock::math {

double log(double x) {
  if (x >= std::numeric_limits<double>::min() && x < kInfinity) return scalar::log(x);
  if (x == 0) return -kInfinity;
  if (x > 0 && x < kInfinity) return scalar::log(x * 0x1p64) - 64 * scalar::kLog2;
  return x > 0 ? x : kMissing;
}

double log1p(double x) {
  const double rounded = 1 + x;
  if (!(rounded > 0 && rounded < kInfinity)) return log(rounded);
  return log(rounded) + (x - (rounded - 1)) / rounded;
}

double exp(double x) {
  if (std::isnan(x)) return x;
  return x > 709 ? kInfinity : scalar::exp(x);
}

double log_rise(double x, double step) {
  if (step == 0) return 0;
  double logs = 0, product = 1;
  for (; x < scalar::kStirlingFrom; x += 1) {
    if (product < 1e-100) logs += log(std::exchange(product, 1));
    product *= x / (x + step);
  }
  return (logs + log(product)) + scalar::stirling_rise(x, step);
}

double lgamma(double x) {
  double product = 1;
  for (; x < scalar::kStirlingFrom; x += 1) product *= x;
  return (x - 0.5) * log(x) - x + kHalfLog2Pi + scalar::stirling_tail(1 / x) - log(product);
}

}  // namespace coblock::math
