#include "support/reference.hpp"
#include "model/mixture.hpp"
#include "core/random.hpp"
#include "stats/nmi.hpp"

#include <doctest/doctest.h>

namespace coblock::test {
namespace {

double engine_icl(const Case& example, const Labelling& labels) {
  return run("icl", example.arguments(),
             {{"row_labels", labels[kRows]}, {"col_labels", labels[kCols]}})["icl"]
      .number;
}

TEST_CASE("the ICL equals the reference") {
  for (int seed = 0; seed < seeds(300); ++seed) {
    CAPTURE(seed);
    const Case example = random_case(seed, {30, 20});
    const Labelling labels = random_partition(example.shape, 12, seed).labels;
    CHECK(close(engine_icl(example, labels), reference_icl(example, labels), 1e-11));
  }
}

TEST_CASE("the ICL equals the reference in blocks beyond the tables") {
  for (int seed = 0; seed < seeds(5); ++seed) {
    Case example = planted_case(kModels[seed % 5], {500, 400}, {2, 2}, seed, 0.05);
    example.prior = random_case(seed, {1, 1}).prior;
    const Labelling labels = moved(one_block(example.shape).labels, kRows, 7, 1);
    CHECK(close(engine_icl(example, labels), reference_icl(example, labels), 1e-11));
  }
}

TEST_CASE("the ICL is a log probability: over all data and labels of one size it adds up to 1") {
  // Two rows in one cluster, and one column: the labels have probability 1.
  double total = 0;
  for (int cells = 0; cells < 60 * 60; ++cells) {
    const Case example{"dcpoisson",
                       {2, 1},
                       {1.0 * (cells / 60), 1.0 * (cells % 60)},
                       {{"delta", 2}, {"gamma", 3}}};
    if (cells / 60 + cells % 60 < 30) total += std::exp(engine_icl(example, {{{0, 0}, {0}}}));
  }
  CHECK(close(total, 1, 1e-9));
}

TEST_CASE("the ICL ignores the names of the clusters") {
  const Case example = random_case(3, {30, 20});
  const Labelling labels = random_partition(example.shape, 6, 1).labels;
  Labelling renamed = labels;
  for (Labels& side : renamed) {
    for (int& label : side) label = 1000 - 77 * label * label * label;
  }
  CHECK(engine_icl(example, renamed) == engine_icl(example, labels));
}

void check_gains(const Case& example, const Mixture& mixture, Labelling labels, int side) {
  labels[side] = mixture.labels();
  const double now = reference_icl(example, labels), slack = 1e-10 * (10 + std::abs(now));
  const auto agrees = [&](double gain, const Labelling& after) {
    return std::abs(gain - (reference_icl(example, after) - now)) < slack;
  };
  Mixture::Scratch scratch;
  for (int node = 0; node < example.shape[side]; ++node) {
    const double* const gains = mixture.gains(node, scratch);
    const bool alone = mixture.size(labels[side][node]) == 1;
    for (int k = 0; k < mixture.slots(); ++k) {
      const bool open = mixture.size(k) > 0 || (k == mixture.vacant() && !alone);
      CHECK((open ? agrees(gains[k], moved(labels, side, node, k)) : gains[k] == -kInfinity));
    }
  }
  for (int a = 0; a < mixture.slots(); ++a) {
    for (int b = 0; b < a && mixture.size(a) > 0; ++b) {
      if (mixture.size(b) > 0) CHECK(agrees(mixture.merge_gain(b, a), merged(labels, side, b, a)));
    }
  }
}

TEST_CASE("every cached gain is the difference of two full scores, also after moves and merges") {
  Monitor monitor;
  Workers workers(1, monitor);
  for (int seed = 0; seed < seeds(60); ++seed) {
    CAPTURE(seed);
    const Case example = random_case(seed, {14, 14});
    const Problem problem = example.problem();
    const Partition start = random_partition(example.shape, 14, seed);
    const int side = seed % 2;
    Profiles profiles;
    profiles.build(problem, start, side, workers);
    Mixture mixture;
    mixture.reset(profiles, start.labels[side]);
    check_gains(example, mixture, start.labels, side);

    Random random(seed);
    const auto any_node = [&] { return random.below(example.shape[side]); };
    for (int step = 0; step < 30; ++step) {
      const int node = any_node(), own = mixture.labels()[node],
                other = mixture.labels()[any_node()];
      if (step % 10 == 0 && own != other) mixture.merge(own, other);
      if (step % 10 > 0) mixture.move(node, step % 3 ? other : mixture.vacant());
    }
    check_gains(example, mixture, start.labels, side);
  }
}

TEST_CASE("so is every gain of a mixture that keeps no table") {
  Monitor monitor;
  Workers workers(1, monitor);
  for (int seed = 0; seed < seeds(60); ++seed) {
    CAPTURE(seed);
    const Case example = random_case(seed, {14, 14});
    const Problem problem = example.problem();
    const int side = seed % 2, nodes = example.shape[side];
    const Partition start = random_partition(example.shape, 7, seed);
    Profiles profiles;
    profiles.build(problem, start, side, workers);
    Mixture mixture;
    const auto count_score = [&](int count) { return profiles.label_prior().count_score(count); };
    mixture.reset(profiles, sequence(nodes), start.labels[side], count_score, nullptr,
                  Mixture::Form::kListed);
    Random random(seed);
    Mixture::Scratch scratch;
    Labelling labels = start.labels;
    for (int step = 0; step < 20; ++step) {
      const int node = random.below(nodes), to = labels[side][random.below(nodes)];
      if (to == labels[side][node]) continue;
      int slots[] = {to, 0};
      const double gain = mixture.listed_gains(node, slots, 1, scratch)[0];
      const double before = reference_icl(example, labels);
      labels = moved(labels, side, node, to);
      CHECK(close(before + gain, reference_icl(example, labels), 1e-10));
      mixture.move(node, to);
    }
  }
}

TEST_CASE("nmi is the mutual information over the larger entropy") {
  const auto nmi = [](Labels a, Labels b) {
    return run("nmi", record({{"a", a}, {"b", b}}))["nmi"].number;
  };
  CHECK(nmi({0, 0, 1, 1, 2}, {7, 7, -3, -3, 5}) == 1);
  CHECK(nmi({4, 4}, {9, 9}) == 1);
  CHECK(nmi({0, 0, 0}, {0, 1, 2}) == 0);
  CHECK(close(nmi({0, 0, 1, 1}, {0, 1, 0, 1}), 0, 1e-15));
  CHECK(close(nmi({0, 0, 1, 1}, {0, 0, 1, 2}), 2.0 / 3, 1e-15));
}

TEST_CASE("the adjusted Rand index counts the pairs that agree beyond chance") {
  CHECK(adjusted_rand_index({0, 0, 1, 2}, {5, 5, 3, 1}) == 1);
  CHECK(close(adjusted_rand_index({0, 0, 1, 1}, {0, 0, 1, 2}), 4.0 / 7, 1e-15));
  CHECK(close(adjusted_rand_index({0, 0, 1, 1}, {0, 1, 0, 1}), -0.5, 1e-15));
}

}  // namespace
}  // namespace coblock::test
