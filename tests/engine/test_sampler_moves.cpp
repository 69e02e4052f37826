// Each kind of move against enumeration, partition by partition. tests/python/test_sampler_exact.py
// does the same for (K, G) under every model, with more chains than the sanitizers have time for.
#include "sampler/chain.hpp"
#include "support/reference.hpp"

#include <doctest/doctest.h>

#include <map>

namespace coblock::test {
namespace {

using Distribution = std::map<Labels, double>;

Labels by_first_member(Labels labels) {
  std::map<int, int> names;
  for (int& label : labels) label = names.try_emplace(label, length(names)).first->second;
  return labels;
}

int count_of(const Labels& labels) { return 1 + *std::max_element(labels.begin(), labels.end()); }

double log_label_prior(const Labels& labels, int clusters, double a) {
  double total = std::lgamma(a * clusters) - std::lgamma(length(labels) + a * clusters);
  for (int k = 0; k < clusters; ++k) {
    total += std::lgamma(std::count(labels.begin(), labels.end(), k) + a) - std::lgamma(a);
  }
  return total;
}

// For each partition, the prior of all its labellings with 1 .. most clusters, empty ones included,
// over the ICL's own term for its labels.
Distribution prior_beyond_icl(int nodes, int most, double a) {
  Distribution weight;
  for (int clusters = 1; clusters <= most; ++clusters) {
    for (int code = 0; code < std::lround(std::pow(clusters, nodes)); ++code) {
      Labels labels;
      for (int rest = code; length(labels) < nodes; rest /= clusters) {
        labels.push_back(rest % clusters);
      }
      const Labels partition = by_first_member(labels);
      weight[partition] +=
          std::exp(log_label_prior(labels, clusters, a) - std::lgamma(clusters + 1) -
                   log_label_prior(partition, count_of(partition), a));
    }
  }
  return weight;
}

double total_variation(const Distribution& a, Distribution b) {
  double sum_a = 0, sum_b = 0, distance = 0;
  for (const auto& entry : a) sum_a += entry.second;
  for (const auto& entry : b) sum_b += entry.second;
  for (const auto& entry : a) b[entry.first] -= entry.second * sum_b / sum_a;
  for (const auto& entry : b) distance += std::abs(entry.second) / sum_b / 2;
  return distance;
}

// The larger distance of the two sides' partitions from their exact posterior. Chains start at
// 2 x 1, so joint moves alone keep to K = G + 1.
double distance_from_exact(const Case& example, Moves moves, int iterations) {
  constexpr int kMost = 3;
  const bool joint_only = !moves.gibbs && !moves.split_combine;
  std::array<Distribution, 2> exact, drawn;
  const Distribution cols = prior_beyond_icl(example.shape[kCols], kMost, example.beta);
  for (const auto& row : prior_beyond_icl(example.shape[kRows], kMost, example.alpha)) {
    for (const auto& col : cols) {
      if (joint_only && count_of(row.first) != count_of(col.first) + 1) continue;
      const double weight =
          std::exp(reference_icl(example, {row.first, col.first})) * row.second * col.second;
      exact[kRows][row.first] += weight;
      exact[kCols][col.first] += weight;
    }
  }

  const Problem problem = example.problem();
  Monitor monitor;
  Workers workers(1, monitor);
  ChainState state(problem, {kMost, kMost}, canonical({Labels{0, 1, 0, 1}, Labels(3)}), workers);
  Chain chain(state, moves, Random(1));
  const int thin = iterations / 15000;
  for (int done = 1; done <= iterations; ++done) {
    chain.iterate();
    if (done % thin > 0) continue;
    for (const int side : {kRows, kCols}) {
      drawn[side][by_first_member(state.partition().labels[side])] += 1;
    }
  }
  return std::max(total_variation(exact[kRows], drawn[kRows]),
                  total_variation(exact[kCols], drawn[kCols]));
}

Case counts() {
  const std::vector<double> cells{7, 3, 1, 4, kMissing, 0, 0, 1, 2, kMissing, 0, 0};
  return {"poisson", {4, 3}, cells, {{"delta", 0.8}, {"gamma", 0.6}}, 0.7, 2};
}

TEST_CASE("the sampler sums out empty clusters as enumeration does") {
  const Problem problem = counts().problem();
  for (const int most : {1, 2, 4, 7}) {
    CountPrior prior(problem, kRows, most);
    for (const auto& entry : prior_beyond_icl(4, most, counts().alpha)) {
      const int occupied = count_of(entry.first);
      CHECK(close(prior.score(occupied) - problem.label_prior(kRows).count_score(occupied),
                  std::log(entry.second)));
    }
    CHECK(prior.score(most + 1) == -kInfinity);
  }
}

TEST_CASE("the sampler's Gibbs steps alone draw from the posterior") {
  CHECK(distance_from_exact(counts(), {true, false, false}, 15000) < 0.03);
}

TEST_CASE("the sampler's splits and combines alone draw from the posterior") {
  CHECK(distance_from_exact(counts(), {false, true, false}, 300000) < 0.03);
}

TEST_CASE("the sampler's joint moves alone draw from the posterior, given K - G") {
  CHECK(distance_from_exact(counts(), {false, false, true}, 900000) < 0.03);
}

}  // namespace
}  // namespace coblock::test
