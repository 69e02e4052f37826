#include "stats/draws.hpp"

#include "core/math.hpp"

namespace coblock {
namespace {

// Transformed rejection (Hoermann, 1993), for means from 10.
double draw_large_poisson(double mean, Random& random) {
  const double b = 0.931 + 2.53 * std::sqrt(mean), a = -0.059 + 0.02483 * b;
  const double scale = 1.1239 + 1.1328 / (b - 3.4), squeeze = 0.9277 - 3.6224 / (b - 2);
  for (;;) {
    const double u = random.uniform() - 0.5, v = random.uniform(), edge = 0.5 - std::abs(u);
    if (edge == 0) continue;
    const double count = std::floor((2 * a / edge + b) * u + mean + 0.43);
    if (edge >= 0.07 && v <= squeeze) return count;
    if (count < 0) continue;
    const double log_mass = count * math::log(mean) - mean - math::lgamma(count + 1);
    if (math::log(v * scale / (a / (edge * edge) + b)) <= log_mass) return count;
  }
}

// Marsaglia and Tsang (2000), for shapes from 1. The scale is 1.
double draw_gamma(double shape, Random& random) {
  const double d = shape - 1.0 / 3, c = 1 / std::sqrt(9 * d);
  for (;;) {
    const double z = draw_normal(random), root = 1 + c * z, v = root * root * root;
    if (v > 0 && -draw_exponential(random) < 0.5 * z * z + d * (1 - v + math::log(v))) return d * v;
  }
}

// exp(x) - 1, also near 0, where dividing by the log cancels the rounding of exp (Kahan).
double exp_less_one(double x) {
  const double grown = math::exp(x);
  if (std::abs(x) > 1) return grown - 1;
  return grown == 1 ? x : (grown - 1) * x / math::log(grown);
}

}  // namespace

double draw_exponential(Random& random) {
  for (;;) {
    const double u = random.uniform();
    if (u > 0) return -math::log(u);
  }
}

// Marsaglia's polar method.
double draw_normal(Random& random) {
  for (;;) {
    const double x = 2 * random.uniform() - 1, y = 2 * random.uniform() - 1, r = x * x + y * y;
    if (r > 0 && r < 1) return x * std::sqrt(-2 * math::log(r) / r);
  }
}

double draw_poisson(double mean, Random& random) {
  if (mean >= 10) return draw_large_poisson(mean, random);
  double count = 0, mass = math::exp(-mean);
  for (double left = random.uniform() - mass; left >= 0 && mass > 1e-18; left -= mass) {
    mass *= mean / (count += 1);
  }
  return count;
}

// The count is that of the events in a unit of time, at a Gamma rate. This draws the time of the
// first event, given that there is one, then the rate given that time, then the later events.
double draw_positive_negbin(double mean, double size, Random& random) {
  const double scale = mean / size, of_any = -exp_less_one(-size * math::log1p(scale));
  const double first = exp_less_one(-math::log1p(-random.uniform() * of_any) / size) / scale;
  const double rate = draw_gamma(size + 1, random) / (1 / scale + first);
  return 1 + draw_poisson(rate * std::max(0.0, 1 - first), random);
}

double draw_failures(double probability, Random& random) {
  return probability < 1 ? std::floor(draw_exponential(random) / -math::log1p(-probability)) : 0;
}

int draw_position(const std::vector<double>& cumulative, Random& random) {
  const double point = random.uniform() * cumulative.back();
  return static_cast<int>(std::upper_bound(cumulative.begin(), cumulative.end() - 1, point) -
                          cumulative.begin());
}

// The gaps between picks are geometric.
void draw_subset(int count, double probability, Random& random, std::vector<int>& picked) {
  picked.clear();
  if (probability <= 0) return;
  const double rate = probability < 1 ? -math::log1p(-probability) : kInfinity;
  for (double at = -1; (at += 1 + std::floor(draw_exponential(random) / rate)) < count;) {
    picked.push_back(static_cast<int>(at));
  }
}

}  // namespace coblock
