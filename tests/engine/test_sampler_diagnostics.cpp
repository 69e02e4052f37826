#include "core/random.hpp"
#include "sampler/diagnostics.hpp"

#include <doctest/doctest.h>

namespace coblock::test {
namespace {

Diagnosis diagnosis_of(const std::vector<double>& draws, int chains, double rounding = 0) {
  Monitor monitor;
  Workers workers(1, monitor);
  return diagnose(draws, chains, rounding, workers);
}

std::vector<double> autoregressive(int count, double correlation, double centre) {
  Random random(3);
  std::vector<double> draws;
  for (double x = 0; length(draws) < count; draws.push_back(centre + x)) {
    x = correlation * x + (random.uniform() - 0.5);
  }
  return draws;
}

TEST_CASE("the sampler's effective size of an autoregressive chain is what theory says") {
  for (const int count : {12000, 100000}) {
    for (const double correlation : {0.0, 0.5, 0.9}) {
      const Diagnosis found = diagnosis_of(autoregressive(count, correlation, -1e9), 4);
      const double expected = count * (1 - correlation) / (1 + correlation);
      CHECK(std::abs(found.ess / expected - 1) < 0.2);
      CHECK(found.r_hat < 1.02);
    }
  }
}

TEST_CASE("the sampler's R-hat compares the halves of the chains") {
  // Halves with means 1, 2, 5, 8 (variance 10) and variance 2 each: sqrt((2 / 2 + 10) / 2).
  CHECK(diagnosis_of({0, 2, 1, 3, 4, 6, 7, 9}, 2).r_hat == doctest::Approx(std::sqrt(5.5)));

  std::vector<double> drifted = autoregressive(4000, 0, 0);
  for (int i = 2000; i < 4000; ++i) drifted[i] += 1;
  for (const int chains : {1, 2}) {
    CHECK(diagnosis_of(drifted, chains).r_hat > 1.5);
    CHECK(diagnosis_of(drifted, chains).ess < 10);
  }
}

TEST_CASE("the sampler's constant chains agree fully or not at all, and short ones tell nothing") {
  const Diagnosis jitter = diagnosis_of({5, 5, 5, 5, 5 + 1e-12, 5 + 1e-12, 5, 5}, 2, 1e-9);
  CHECK(jitter.r_hat == 1);
  CHECK(jitter.ess == 8);
  CHECK(diagnosis_of({5, 5, 5, 5, 6, 6, 6, 6}, 2).r_hat == kInfinity);
  CHECK(std::isnan(diagnosis_of({1, 2, 3, 4, 5, 6}, 2).r_hat));
}

}  // namespace
}  // namespace coblock::test
