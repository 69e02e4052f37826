#include "sampler/posterior.hpp"

#include "core/text.hpp"

namespace coblock {
namespace {

constexpr double kLargestRHat = 1.1;

template <class T>
void append(std::vector<T>& all, const std::vector<T>& more, std::size_t parts) {
  all.reserve(parts * more.size());
  all.insert(all.end(), more.begin(), more.end());
}

// Frees each chain as it goes.
ChainDraws joined(std::vector<ChainDraws> chains) {
  ChainDraws all = std::move(chains[0]);
  for (int number = 1; number < length(chains); ++number) {
    ChainDraws chain = std::move(chains[number]);
    append(all.icl, chain.icl, chains.size());
    for (const int side : {kRows, kCols}) {
      append(all.count[side], chain.count[side], chains.size());
      append(all.labels[side], chain.labels[side], chains.size());
      for (std::size_t pair = 0; pair < all.pair_counts[side].size(); ++pair) {
        all.pair_counts[side][pair] += chain.pair_counts[side][pair];
      }
    }
    for (auto& [count, best] : chain.best) {
      if (best.icl > all.best[count].icl) all.best[count] = std::move(best);
    }
    for (int kind = 0; kind < length(all.tallies); ++kind) all.tallies[kind] += chain.tallies[kind];
  }
  return all;
}

std::vector<PairProbability> pair_probabilities(const ChainDraws& draws) {
  std::map<std::array<int, 2>, double> visits;
  for (int draw = 0; draw < length(draws.icl); ++draw) {
    visits[{draws.count[kRows][draw], draws.count[kCols][draw]}] += 1;
  }
  std::vector<PairProbability> pairs;
  for (const auto& [count, times] : visits) pairs.push_back({count, times / length(draws.icl)});
  std::stable_sort(pairs.begin(), pairs.end(),
                   [](const auto& a, const auto& b) { return a.probability > b.probability; });
  return pairs;
}

// Even the best draw has some uncertain nodes in their second-best clusters, so greedy moves that
// keep K and G take it to the top of its hill.
Run climb_from(const BestDraw& draw, const Problem& problem, std::uint64_t seed, Workers& workers) {
  SearchOptions greedy;
  greedy.method = SearchOptions::Method::kA1;
  greedy.start = SearchOptions::Start::kLabels;
  greedy.start_labels = JointPartition(canonical(draw.labels));
  greedy.n_clusters = greedy.start_labels.count();
  greedy.runs = 100;  // so that it counts for a hundredth of the progress
  greedy.seed = seed;
  return search(Parts({problem}), greedy, 0, workers);
}

std::string disagreement(const std::array<Diagnosis, 3>& diagnoses, int chains) {
  const char* const names[] = {"the ICL", "the number of row clusters",
                               "the number of column clusters"};
  std::string found;
  for (int i = 0; i < length(diagnoses); ++i) {
    const double r_hat = diagnoses[i].r_hat;
    if (!(r_hat > kLargestRHat)) continue;
    found += found.empty() ? "" : ", ";
    found += r_hat < kInfinity ? number_text(std::ceil(r_hat * 100) / 100) : "infinite";
    found += std::string(" for ") + names[i];
  }
  if (found.empty()) return "";
  return std::string(chains > 1 ? "the chains" : "the two halves of the chain") +
         " disagree: R-hat is " + found + " (above " + number_text(kLargestRHat) +
         "), so the posterior is not reliable; raise iterations and burn_in";
}

}  // namespace

Posterior combine_chains(const Problem& problem, const SamplerOptions& options,
                         std::vector<ChainDraws> chains, Workers& workers) {
  Posterior posterior;
  posterior.draws = joined(std::move(chains));
  const ChainDraws& draws = posterior.draws;
  posterior.pairs = pair_probabilities(draws);
  posterior.best =
      climb_from(draws.best.at(posterior.pairs[0].count), problem, options.search.seed, workers);
  posterior.diagnoses[0] = diagnose(draws.icl, options.chains, problem.tolerance(), workers);
  for (const int side : {kRows, kCols}) {
    const std::vector<double> count(draws.count[side].begin(), draws.count[side].end());
    posterior.diagnoses[1 + side] = diagnose(count, options.chains, 0, workers);
  }
  posterior.warning = disagreement(posterior.diagnoses, options.chains);
  return posterior;
}

std::vector<double> co_membership_matrix(const ChainDraws& draws, int side, int nodes,
                                         Workers& workers) {
  const std::size_t width = nodes;
  const double all = length(draws.icl);
  std::vector<double> share(width * width, 1);
  const int* count = draws.pair_counts[side].data();
  for (std::size_t a = 0; a < width; ++a) {
    workers.checkpoint();
    for (std::size_t b = 0; b < a; ++b)
      share[a * width + b] = share[b * width + a] = *count++ / all;
  }
  return share;
}

}  // namespace coblock
