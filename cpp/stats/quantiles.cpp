// The work is done on the log of a Gamma variable and the logit of a Beta one. Their densities are
// log-concave, so Newton's method on the log of a tail converges from any start.
#include "stats/quantiles.hpp"

#include "core/math.hpp"

namespace coblock {
namespace {

// From this shape on, continued fractions are slow and four cumulants are exact enough.
constexpr double kLargeShape = 1e5;

struct Point {
  double log_density;
  double log_tail;  // of whichever tail is quick to compute there
  bool upper;
};

template <class At>
double solve(At at, double start, double tail, bool upper) {
  double t = start;
  double low = -750, high = 750;  // Beyond these the variable is not a double.
  const double target = math::log(tail);
  for (int round = 0; round < 200; ++round) {
    const Point point = at(t);
    const double log_tail = point.upper == upper
                                ? point.log_tail
                                : math::log1p(-math::exp(std::min(point.log_tail, 0.0)));
    const double excess = upper ? target - log_tail : log_tail - target;
    (excess > 0 ? high : low) = t;
    double step = excess / math::exp(point.log_density - log_tail);
    if (std::abs(excess) < 1e-8) return std::isfinite(step) ? t - step : t;
    // Far out in a Gamma variable's upper tail, Newton's steps are short: do not jump there.
    if (upper) step = std::max(step, -2 - 0.5 * std::abs(t - start));
    t = t - step > low && t - step < high ? t - step : 0.5 * (low + high);
    if (high - low < 1e-13) break;
  }
  return t;
}

// first + a(1) / (b(1) + a(2) / (b(2) + ...)) by Lentz's method; term(n) gives a(n) and b(n).
template <class Term>
double continued_fraction(double first, Term term) {
  const auto nonzero = [](double x) { return std::abs(x) < 1e-300 ? 1e-300 : x; };
  double value = nonzero(first), above = value, below = 0;
  for (int n = 1; n < 100'000; ++n) {
    const auto [a, b] = term(n);
    above = nonzero(b + a / above);
    below = 1 / nonzero(b + a * below);
    value *= above * below;
    if (std::abs(above * below - 1) < 1e-15) break;
  }
  return value;
}

double log_gamma_quantile(double shape, double tail, bool upper);

// The cumulants of the log of a Gamma variable with a large shape, or of a difference of two.
struct Cumulants {
  double mean = 0, second = 0, third = 0, fourth = 0;

  Cumulants& add(double shape, double sign) {
    const double r = 1 / shape;
    mean += sign * (math::log(shape) - r * (0.5 + r / 12));
    second += r * (1 + 0.5 * r);
    third -= sign * r * r * (1 + r);
    fourth += 2 * r * r * r;
    return *this;
  }

  // The Cornish-Fisher expansion.
  double quantile(double tail, bool upper) const {
    const double distance = std::sqrt(2 * math::exp(log_gamma_quantile(0.5, 2 * tail, true)));
    const double z = upper ? distance : -distance, sd = std::sqrt(second);
    const double skew = third / (second * sd), kurtosis = fourth / (second * second);
    return mean + sd * (z + skew * (z * z - 1) / 6 + kurtosis * z * (z * z - 3) / 24 -
                        skew * skew * z * (2 * z * z - 5) / 36);
  }
};

double log_gamma_quantile(double shape, double tail, bool upper) {
  if (shape >= kLargeShape) return Cumulants().add(shape, 1).quantile(tail, upper);
  const double log_gamma = math::lgamma(shape);
  const auto at = [&](double t) -> Point {
    const double x = math::exp(t), log_density = shape * t - x - log_gamma;
    if (x >= shape + 1) {
      const double fraction = continued_fraction(x + 1 - shape, [&](double n) {
        return std::pair(n * (shape - n), x + 2 * n + 1 - shape);
      });
      return {log_density, log_density - math::log(fraction), true};
    }
    double sum = 1;
    for (double n = 1, term = 1; term > 1e-17 * sum; n += 1) sum += term *= x / (shape + n);
    return {log_density, log_density + math::log(sum / shape), false};
  };
  return solve(at, math::log(shape), tail, upper);
}

double log_logistic(double t) { return std::min(t, 0.0) - math::log1p(math::exp(-std::abs(t))); }

// The density of the logit over the probability below x.
double beta_hazard(double a, double b, double x) {
  return a * continued_fraction(1, [&](int n) {
           const double m = n / 2;
           const double top = n % 2 ? -(a + m) * (a + b + m) : m * (b - m);
           return std::pair(top * x / ((a + (n - 1)) * (a + n)), 1.0);
         });
}

double logit_beta_quantile(double a, double b, double tail, bool upper) {
  if (a > b) return -logit_beta_quantile(b, a, tail, !upper);
  if (a >= kLargeShape) return Cumulants().add(a, 1).add(b, -1).quantile(tail, upper);
  if (b > 1e5 * (a + 10)) {
    // Here 1 - x has too few digits, and -log(1 - x) is as good as Gamma distributed.
    const double log_u = log_gamma_quantile(a, tail, upper) - math::log(b + 0.5 * (a - 1));
    return log_u + 0.5 * math::exp(log_u);
  }
  const double log_beta = math::lgamma(a) - math::log_rise(b, a);
  const auto at = [&](double t) -> Point {
    const double log_x = log_logistic(t), log_rest = log_logistic(-t);
    const double log_density = a * log_x + b * log_rest - log_beta, x = math::exp(log_x);
    const bool above = x * (a + b + 2) > a + 1;
    const double hazard = above ? beta_hazard(b, a, math::exp(log_rest)) : beta_hazard(a, b, x);
    return {log_density, log_density - math::log(hazard), above};
  };
  return solve(at, math::log(a / b), tail, upper);
}

}  // namespace

double gamma_quantile(double shape, double tail, bool upper) {
  return math::exp(log_gamma_quantile(shape, tail, upper));
}

double beta_quantile(double a, double b, double tail, bool upper) {
  return math::exp(log_logistic(logit_beta_quantile(a, b, tail, upper)));
}

// t^2 / degrees has the odds of a Beta(1/2, degrees / 2) variable.
double student_quantile(double degrees, double tail) {
  const double logit = logit_beta_quantile(0.5, 0.5 * degrees, 2 * tail, true);
  return std::sqrt(degrees) * math::exp(0.5 * logit);
}

}  // namespace coblock
