#include "support/reference.hpp"
#include "stats/draws.hpp"

#include <doctest/doctest.h>

namespace coblock::test {
namespace {

bool all_close(const double* found, const std::vector<double>& wanted) {
  return std::equal(wanted.begin(), wanted.end(), found,
                    [](double a, double b) { return close(a, b, 1e-7); });
}

TEST_CASE("probabilities are the softmax of full ICL differences, and order the summary") {
  for (int seed = 0; seed < seeds(50); ++seed) {
    CAPTURE(seed);
    const Case example = random_case(seed, {14, 14});
    const Partition partition = random_partition(example.shape, 10, seed);
    const int side = seed % 2, clusters = partition.count[side];
    const Labels& labels = partition.labels[side];
    const Value at = fitted_at(example, partition), summary = run("summary", at);
    const auto table = doubles(run("probabilities", at, {{"side", side}})["probabilities"]);
    const Value& members = summary[side == kRows ? "rows" : "cols"];
    std::vector<std::pair<int, double>> ranked;
    for (const int node : ints(members["members"])) {
      CHECK(all_close(&table[node * clusters],
                      reference_probabilities(example, partition.labels, side, node, clusters)));
      CHECK(members["probability"].numbers[node] == table[node * clusters + labels[node]]);
      ranked.emplace_back(labels[node], -table[node * clusters + labels[node]]);
    }
    CHECK(length(ranked) == example.shape[side]);
    CHECK(std::is_sorted(ranked.begin(), ranked.end()));
    CHECK(close(summary["icl_one_block"].number,
                reference_icl(example, one_block(example.shape).labels)));
    CHECK(summary["n_missing"].number == std::count_if(example.cells.begin(), example.cells.end(),
                                                       [](double y) { return std::isnan(y); }));
  }
}

TEST_CASE("a new row gets the probabilities that it would have in the matrix") {
  for (int seed = 0; seed < seeds(50); ++seed) {
    CAPTURE(seed);
    const Case example = random_case(seed, {14, 14});
    const Partition partition = random_partition(example.shape, 10, seed);
    const Value at = fitted_at(example, partition);
    Case row{example.model, {1, example.shape[kCols]}, {}}, grown = example;
    Random random(seed);
    // Counts go far beyond the fitted ones, and so beyond every table.
    const double scale =
        example.model == "poisson" || example.model == "dcpoisson" ? 1 + seed % 2 * 999 : 1;
    for (int col = 0; col < row.shape[kCols]; ++col)
      row.cells.push_back(scale * example.cells[random.below(length(example.cells))]);
    grown.cells.insert(grown.cells.end(), row.cells.begin(), row.cells.end());
    Labelling labels = partition.labels;
    labels[kRows].push_back(0);
    const int node = grown.shape[kRows]++;
    const auto wanted = reference_probabilities(grown, labels, kRows, node, partition.count[kRows]);
    const Value found =
        run("predict", at,
            {{"side", kRows}, {"new", run("prepare", row.input(), {{"like", at["data"]}})}});
    CHECK(all_close(found["probabilities"].numbers.data(), wanted));
    CHECK(close(wanted[ints(found["labels"])[0]], *std::max_element(wanted.begin(), wanted.end()),
                1e-7));
  }
}

// The posterior mean of a node's activity, were it in cluster k.
double activity(const Case& example, const Labelling& labels, int side, int node, int k) {
  if (example.model != "dcpoisson") return 1;
  const Labels after = moved(labels, side, node, k)[side];
  double degree = 0, mass = 0;
  for (int cell = 0; cell < length(example.cells); ++cell) {
    const int owner = side == kRows ? cell / example.shape[kCols] : cell % example.shape[kCols];
    if (owner == node) degree += example.cells[cell];
    if (after[owner] == k) mass += example.cells[cell];
  }
  const auto size = static_cast<double>(std::count(after.begin(), after.end(), k));
  return size * (degree + 1) / (size + mass);
}

TEST_CASE("blocks hold the posterior means, and expected averages them over the memberships") {
  for (int seed = 0; seed < seeds(50); ++seed) {
    CAPTURE(seed);
    const Case example = random_case(seed, {10, 10});
    const Partition partition = random_partition(example.shape, 4, seed);
    const Labelling& labels = partition.labels;
    const Value at = fitted_at(example, partition), blocks = run("blocks", at);
    const int row = seed % example.shape[kRows], col = seed % example.shape[kCols];
    const auto p = reference_probabilities(example, labels, kRows, row, partition.count[kRows]);
    const auto q = reference_probabilities(example, labels, kCols, col, partition.count[kCols]);
    double wanted = 0;
    for (int line = 0; line < length(blocks["mean"].numbers); ++line) {
      const int k = ints(blocks["row_cluster"])[line], g = ints(blocks["col_cluster"])[line];
      const double value =
          blocks["category"].is_null() ? 1 : example.categories()[ints(blocks["category"])[line]];
      const double mean = reference_mean(example, labels, k, g, value);
      CHECK(close(blocks["mean"].numbers[line], mean));
      CHECK(blocks["lower"].numbers[line] <= blocks["upper"].numbers[line]);
      wanted += p[k] * q[g] * value * mean * activity(example, labels, kRows, row, k) *
                activity(example, labels, kCols, col, g);
    }
    const Value found = run(
        "expected", at, {{"rows", std::vector<int>{0, row}}, {"cols", std::vector<int>{0, col}}});
    CHECK(close(found["expected"].numbers[1], wanted, 1e-7));
  }
}

TEST_CASE("text categories are expected with a probability each") {
  const Case example = planted_case("categorical", {9, 8}, {2, 2}, 1, 0.2);
  const Value cell =
      with(fitted_at(example, random_partition(example.shape, 3, 4)), {{"rows", 5}, {"cols", 2}});
  const Value text =
      run("prepare", example.input(), {{"levels", std::vector<std::string>{"a", "b", "c"}}});
  const std::vector<double> shares = doubles(run("expected", cell, {{"data", text}})["expected"]);
  REQUIRE(length(shares) == 3);
  CHECK(close(shares[0] + shares[1] + shares[2], 1));
  CHECK(close(shares[1] + 2 * shares[2], doubles(run("expected", cell)["expected"])[0]));
}

// Blocks of 2 x 2 cells whose parameters come from the prior, so coverage is exact in expectation.
double coverage(const std::string& model, const Prior& prior, double level) {
  constexpr int kSide = 50;
  Random random(7);
  Case example{model, {2 * kSide, 2 * kSide}, std::vector<double>(4 * kSide * kSide), prior};
  std::vector<double> truth;
  for (int block = 0; block < kSide * kSide; ++block) {
    const double sd = 1 / std::sqrt(draw_exponential(random));  // gamma = delta = 2
    const double mean = model == "bernoulli" ? random.uniform()
                        : model == "poisson" ? 2 * draw_exponential(random)
                                             : 3 + sd * draw_normal(random);
    truth.push_back(mean);
    for (int cell = 0; cell < 4; ++cell) {
      const int row = block / kSide * 2 + cell / 2, col = block % kSide * 2 + cell % 2;
      example.cells[row * 2 * kSide + col] = model == "bernoulli" ? random.uniform() < mean
                                             : model == "poisson" ? draw_poisson(mean, random)
                                                                  : mean + sd * draw_normal(random);
    }
  }
  Labels labels = sequence(2 * kSide);
  for (int& label : labels) label /= 2;
  const Value blocks =
      run("blocks", fitted_at(example, canonical({labels, labels})), {{"level", level}});
  double covered = 0;
  for (int b = 0; b < length(truth); ++b)
    covered += blocks["lower"].numbers[b] <= truth[b] && truth[b] <= blocks["upper"].numbers[b];
  return covered / length(truth);
}

TEST_CASE("intervals cover at their stated rate") {
  for (const double level : {0.5, 0.95}) {
    const double slack = 3.5 * std::sqrt(level * (1 - level) / 2500);
    CHECK(close(coverage("bernoulli", {{"eta", 1}}, level), level, slack));
    CHECK(close(coverage("poisson", {{"delta", 1}, {"gamma", 0.5}}, level), level, slack));
    CHECK(close(coverage("gaussian", {{"xi", 3}, {"kappa", 1}, {"gamma", 2}, {"delta", 2}}, level),
                level, slack));
  }
}

TEST_CASE("the summary notices clusters that differ only by activity") {
  for (const bool by_activity : {true, false}) {
    std::vector<double> means;
    for (int block = 0; block < 36; ++block) {
      means.push_back(by_activity ? (1 + block / 6) * (1 + block % 6) : block % 7 ? 1 : 9);
    }
    const Value drawn = run("simulate", record({{"shape", pair_of(30, 30)},
                                                {"model", "poisson"},
                                                {"seed", 1},
                                                {"means", means},
                                                {"means_shape", pair_of(6, 6)}}));
    const Value at = fitted_at(from_simulation("poisson", drawn), canonical(labels_of(drawn)));
    CHECK(run("describe", at, {{"summary", run("summary", at)}})["notes"].items.size() ==
          (by_activity ? 1 : 0));
  }
}

}  // namespace
}  // namespace coblock::test
