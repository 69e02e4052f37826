#include "core/math.hpp"
#include "core/random.hpp"
#include "stats/normal.hpp"
#include "stats/quantiles.hpp"

#include <doctest/doctest.h>

namespace coblock::test {
namespace {

using Long = long double;

double relative_error(double found, Long wanted, Long floor = 0) {
  return static_cast<double>(std::abs(found - wanted) / std::max(std::abs(wanted), floor));
}

double spread_over(double least, double most, Random& random) {
  return least * std::pow(most / least, random.uniform());
}

TEST_CASE("the normal distribution agrees with known values and with erfc") {
  CHECK(normal_quantile(0.5) == 0);
  CHECK(std::abs(normal_quantile(0.975) - 1.959963984540054) < 1e-11);
  CHECK(std::abs(normal_quantile(1e-10) + 6.361340902404056) < 1e-11);
  CHECK(relative_error(normal_density(1), 0.24197072451914337) < 1e-14);
  const auto share_below = [](Long z) { return std::erfc(-z / std::sqrt(2.0L)) / 2; };
  Random random(1);
  double share = 0, quantile = 0;
  for (int i = 0; i < 5'000; ++i) {
    const double z = 20 * random.uniform() - 10, tail = spread_over(1e-10, 0.5, random);
    share = std::max(share, relative_error(normal_share(z), share_below(z), 1));
    const double found = normal_quantile(tail);
    quantile =
        std::max(quantile, relative_error(tail, share_below(found), 1) / normal_density(found));
  }
  CHECK(share < 1e-14);
  CHECK(quantile < 1e-11);
}

TEST_CASE("log, exp and lgamma agree with long double") {
  Random random(1);
  double log = 0, log1p = 0, exp = 0, lgamma = 0;
  for (int i = 0; i < 20'000; ++i) {
    const double x = i % 2 ? spread_over(1e-150, 1e150, random) : spread_over(0.01, 100, random);
    const double t = 1400 * random.uniform() - 700;
    log = std::max(log, relative_error(math::log(x), std::log(Long{x})));
    log1p = std::max(log1p, relative_error(math::log1p(x), std::log1p(Long{x})));
    exp = std::max(exp, relative_error(math::exp(t), std::exp(Long{t})));
    lgamma = std::max(lgamma, relative_error(math::lgamma(x), std::lgamma(Long{x}), 10));
  }
  CHECK(log < 1e-15);
  CHECK(log1p < 1e-15);
  CHECK(exp < 1e-15);
  CHECK(lgamma < 5e-15);
  CHECK(math::log(0) == -kInfinity);
  CHECK(relative_error(math::log(5e-324), std::log(Long{5e-324})) < 1e-15);
  CHECK(math::exp(-kInfinity) == 0);
}

TEST_CASE("log_rise keeps its digits where two lgamma would cancel") {
  Random random(2);
  for (int i = 0; i < 500; ++i) {
    const double x = spread_over(1e-12, 1e15, random);
    const int steps = random.below(200);
    Long wanted = 0;
    for (int step = 0; step < steps; ++step) wanted += std::log(Long{x} + step);
    CHECK(relative_error(math::log_rise(x, steps), wanted, 10) < 1e-14);
  }
}

// With whole shapes, the upper tails of Gamma and Beta variables are finite sums.
Long poisson_below(int count, Long mean) {
  Long total = 0;
  for (int k = std::max(0, count - 6000); k < count; ++k) {
    total += std::exp(k * std::log(mean) - mean - std::lgamma(Long{1} + k));
  }
  return total;
}

Long binomial_below(int count, Long trials, Long p) {
  Long total = 0, log_mass = trials * std::log1p(-p);
  const Long odds = p / (1 - p);
  for (int k = 0; k < count; ++k) {
    if (log_mass > -50) total += std::exp(log_mass);
    log_mass += std::log((trials - k) / (k + 1) * odds);
  }
  return total;
}

TEST_CASE("Gamma and Beta quantiles leave the stated tail, for small and for huge shapes") {
  for (const int a : {1, 2, 30, 5000, 120'000}) {
    for (const double tail : {0.25, 0.0005}) {
      for (const bool upper : {false, true}) {
        CAPTURE(a);
        const auto tail_of = [&](Long above) { return upper ? above : 1 - above; };
        CHECK(relative_error(tail, tail_of(poisson_below(a, gamma_quantile(a, tail, upper)))) <
              1e-6);
        for (const double b : {1.0, 700.0, 3e5, 1e11}) {
          CAPTURE(b);
          const double x = beta_quantile(a, b, tail, upper);
          CHECK(relative_error(tail, tail_of(binomial_below(a, a + b - 1, x))) < 1e-6);
        }
      }
    }
  }
}

TEST_CASE("quantiles agree with their closed forms") {
  const double pi = std::acos(-1.0);
  for (const double p : {0.4, 0.025, 1e-9}) {
    CHECK(relative_error(student_quantile(1, p), 1 / std::tan(pi * p)) < 1e-10);
    CHECK(relative_error(student_quantile(2, p), (1 - 2 * p) / std::sqrt(2 * p * (1 - p))) < 1e-10);
    CHECK(relative_error(p, std::erfc(student_quantile(1e13, p) / std::sqrt(2.0)) / 2) < 1e-9);
    CHECK(relative_error(p, std::erf(std::sqrt(gamma_quantile(0.5, p, false)))) < 1e-10);
    CHECK(relative_error(beta_quantile(0.05, 1, p, false), std::pow(p, 20)) < 1e-10);
  }
  CHECK(gamma_quantile(1e-15, 0.025, true) == 0);
  CHECK(beta_quantile(1e-15, 1e-15, 0.025, true) == 1);
}

TEST_CASE("shuffles and bounded integers are uniform, and streams differ") {
  Random random(3);
  std::array<int, 9> orders{};
  for (int i = 0; i < 12'000; ++i) {
    std::vector<int> items{0, 1, 2};
    random.shuffle(items);
    ++orders[3 * items[0] + items[1]];
  }
  for (const int order : {1, 2, 3, 5, 6, 7}) CHECK(std::abs(orders[order] - 2000) < 170);
  CHECK(Random(1, 2).next() != Random(2, 1).next());
}

}  // namespace
}  // namespace coblock::test
