#include "stats/normal.hpp"

#include "core/math.hpp"
#include "stats/quantiles.hpp"

namespace coblock {
namespace {

// The upper quantile is nearly a straight line in the depth sqrt(-2 log tail), so cubics through
// its values and slopes at evenly spaced depths follow it closely.
class QuantileTable {
 public:
  QuantileTable() {
    for (int knot = 0; knot <= kSteps; ++knot) {
      const double depth = first_ + knot * kStep, tail = math::exp(-0.5 * depth * depth);
      z_[knot] = knot == 0 ? 0 : std::sqrt(2 * gamma_quantile(0.5, 2 * tail, true));
      rise_[knot] = kStep * depth * tail / normal_density(z_[knot]);
    }
  }

  double above(double tail) const {
    const double place = (depth_of(tail) - first_) / kStep;
    const int knot = std::clamp(static_cast<int>(place), 0, kSteps - 1);
    const double x = place - knot, gap = z_[knot + 1] - z_[knot];
    const double bend = (1 - x) * (rise_[knot] - gap) + x * (gap - rise_[knot + 1]);
    return z_[knot] + x * (gap + (1 - x) * bend);
  }

 private:
  static constexpr int kSteps = 1536;
  static constexpr double kStep = 1.0 / 256;

  static double depth_of(double tail) { return std::sqrt(-2 * math::log(tail)); }

  const double first_ = depth_of(0.5);
  std::array<double, kSteps + 1> z_, rise_;
};

}  // namespace

double normal_density(double z) { return math::exp(-0.5 * z * z - math::kHalfLog2Pi); }

// The series z + z^3 / 3 + z^5 / 15 + ... has terms of one sign.
double normal_share(double z) {
  constexpr double kFarOut = 9;
  if (!(std::abs(z) < kFarOut)) return z > 0;
  double sum = z;
  for (double n = 3, term = z; std::abs(term) > 1e-17 * std::abs(sum); n += 2) {
    sum += term *= z * z / n;
  }
  return std::clamp(0.5 + sum * normal_density(z), 0.0, 1.0);
}

double normal_quantile(double share) {
  static const QuantileTable table;
  return share < 0.5 ? -table.above(share) : table.above(1 - share);
}

}  // namespace coblock
