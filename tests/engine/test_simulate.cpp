#include "support/reference.hpp"

#include <doctest/doctest.h>

namespace coblock::test {
namespace {

struct Tally {
  double cells = 0, observed = 0, sum = 0, squares = 0;
};

// Draws 2 x 2 blocks and tallies each.
std::array<Tally, 4> tallies(const std::string& model, const Fields& design) {
  const Value drawn = run("simulate",
                          record({{"shape", pair_of(200, 160)},
                                  {"model", model},
                                  {"seed", 3},
                                  {"means_shape", pair_of(2, 2)}}),
                          design);
  const Case example = from_simulation(model, drawn);
  const Labelling labels = labels_of(drawn);
  std::array<Tally, 4> blocks;
  for (int cell = 0; cell < length(example.cells); ++cell) {
    Tally& block = blocks[2 * labels[kRows][cell / 160] + labels[kCols][cell % 160]];
    const double y = example.cells[cell];
    block.cells += 1;
    if (std::isnan(y)) continue;
    block.observed += 1;
    block.sum += y;
    block.squares += y * y;
  }
  return blocks;
}

void check_moments(const Tally& block, double mean, double variance) {
  const double found = block.sum / block.observed;
  CHECK(std::abs(found - mean) <= 4 * std::sqrt(variance / block.observed));
  CHECK(std::abs(block.squares / block.observed - found * found - variance) <= 0.15 * variance);
}

TEST_CASE("simulated blocks have the mean and the variance of their model") {
  const std::vector<double> shares{0, 0.1, 0.6, 1}, rates{0.2, 3, 12, 5000};
  const std::vector<double> probabilities{1, 0, 0, 0.2, 0.3, 0.5, 0, 0.5, 0.5, 0.8, 0, 0.2};
  const auto binary = tallies("bernoulli", {{"means", shares}, {"missing", 0.25}});
  const auto counts = tallies("poisson", {{"means", rates}, {"missing", 0.1}});
  const auto corrected = tallies("dcpoisson", {{"means", rates}});
  const auto reals = tallies("gaussian", {{"means", rates}, {"sd", 3}});
  const auto categories = tallies(
      "categorical", {{"means", probabilities}, {"means_shape", std::vector<int>{2, 2, 3}}});
  for (int b = 0; b < 4; ++b) {
    CAPTURE(b);
    check_moments(binary[b], shares[b], shares[b] * (1 - shares[b]));
    CHECK(close(binary[b].observed / binary[b].cells, 0.75, 0.02));
    check_moments(counts[b], rates[b], rates[b]);
    check_moments(reals[b], rates[b], 9);
    const double one = probabilities[3 * b + 1], two = probabilities[3 * b + 2];
    check_moments(categories[b], one + 2 * two, one + 4 * two - std::pow(one + 2 * two, 2));
    // Activities keep a block's mean, and spread its cells: E(y^2) is about rate + 4 rate^2.
    const Tally& block = corrected[b];
    CHECK(std::abs(block.sum / block.cells - rates[b]) < 4 * std::sqrt(rates[b] / block.cells));
    CHECK(block.squares / block.cells > rates[b] + 2 * rates[b] * rates[b]);
  }
}

TEST_CASE("cluster sizes follow the weights, and none is empty") {
  const Value drawn =
      run("simulate", record({{"shape", pair_of(40, 3)},
                              {"seed", 1},
                              {"row_weights", std::vector<double>{3, 1}},
                              {"col_weights", std::vector<double>{1e-9, 1, 1e-9}}}));
  const Partition partition = canonical(labels_of(drawn));
  CHECK(partition.sizes(kRows) == std::vector<int>{30, 10});
  CHECK(partition.sizes(kCols) == std::vector<int>{1, 1, 1});
}

TEST_CASE("ten billion sparse cells are drawn and scored at the cost of their ties") {
  const Value drawn = run("simulate", record({{"shape", pair_of(1e5, 1e5)},
                                              {"seed", 1},
                                              {"means", 1e-6},
                                              {"means_shape", pair_of(1, 1)}}));
  const long double ties = length(drawn["indices"].integers), cells = 1e10;
  CHECK(std::abs(ties - 1e4) < 400);
  const Value data = run("prepare", drawn, {{"layout", "csr"}});
  long double wanted = -std::log(cells + 1);  // less the log of (cells choose ties)
  for (long double i = 0; i < ties; ++i) wanted -= std::log((cells - i) / (i + 1));
  CHECK(
      close(run("icl", drawn, {{"data", data}})["icl"].number, static_cast<double>(wanted), 1e-12));
}

}  // namespace
}  // namespace coblock::test
