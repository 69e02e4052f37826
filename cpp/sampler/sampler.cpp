#include "sampler/sampler.hpp"

#include "sampler/co_membership.hpp"
#include "search/start.hpp"

namespace coblock {
namespace {

using Start = SearchOptions::Start;

// Above the streams of a search's runs.
constexpr std::uint64_t kFirstChainStream = std::uint64_t{1} << 48;

// A chain adds clusters by itself, and sheds them slowly from a start with hundreds.
constexpr int kMostRandomClusters = 20;

Partition first_partition(const Problem& problem, const SamplerOptions& options, Random& random,
                          Workers& workers) {
  if (options.search.start != Start::kRandom) {
    return starting_partition(Parts({problem}), options.search, random, workers).side_by_side();
  }
  Partition partition;
  for (const int side : {kRows, kCols}) {
    const int clusters = std::min({options.most[side], problem.nodes(side), kMostRandomClusters});
    Labels labels(problem.nodes(side));
    for (int& label : labels) label = random.below(clusters);
    partition.set(side, std::move(labels));
  }
  return partition;
}

class Recorder {
 public:
  Recorder(const Problem& problem, const SamplerOptions& options) : options_(options) {
    const std::size_t draws = options.draws();
    draws_.icl.reserve(draws);
    for (const int side : {kRows, kCols}) {
      draws_.count[side].reserve(draws);
      if (options.keep_labels) draws_.labels[side].reserve(draws * problem.nodes(side));
    }
  }

  void keep(ChainState& state) {
    const Partition& partition = state.partition();
    const double icl = state.icl();
    draws_.icl.push_back(icl);
    BestDraw& best = draws_.best[partition.count];
    if (icl > best.icl) best = {icl, partition.labels};
    const Partition ordered = options_.keep_labels ? canonical(partition.labels) : Partition{};
    for (const int side : {kRows, kCols}) {
      draws_.count[side].push_back(partition.count[side]);
      std::vector<int>& kept = draws_.labels[side];
      kept.insert(kept.end(), ordered.labels[side].begin(), ordered.labels[side].end());
      if (options_.co_membership) pairs_[side].add(partition.labels[side], state.workers());
    }
  }

  ChainDraws finish(const Tallies& tallies, Workers& workers) {
    draws_.tallies = tallies;
    for (const int side : {kRows, kCols}) {
      draws_.pair_counts[side] = pairs_[side].pair_counts(workers);
    }
    return std::move(draws_);
  }

 private:
  const SamplerOptions& options_;
  ChainDraws draws_;
  std::array<CoMembership, 2> pairs_;
};

}  // namespace

SamplerOptions with_start_found(const Problem& problem, SamplerOptions options, Workers& workers) {
  options.estimates = problem.estimates();
  if (options.search.start == Start::kLabels) {
    options.estimates =
        problem.at_labels(options.search.start_labels.side_by_side(), workers).estimates();
  } else if (options.search.start == Start::kAuto || problem.follows_labels()) {
    SearchOptions one_run = options.search;
    one_run.start = Start::kAuto;
    one_run.runs = 100;  // so that it counts for a hundredth of the progress
    Run optimum = search(Parts({problem}), one_run, 0, workers);
    options.estimates = optimum.estimates[0];
    if (options.search.start != Start::kAuto) return options;
    options.search.start_labels = std::move(optimum.partition);
    options.search.start = Start::kLabels;
  }
  return options;
}

ChainDraws run_chain(const Problem& unfitted, const SamplerOptions& options, int number,
                     Workers& workers) {
  const Problem problem = unfitted.at(options.estimates);
  Random random(options.search.seed, kFirstChainStream + number);
  ChainState state(problem, options.most, first_partition(problem, options, random, workers),
                   workers);
  Chain chain(state, options.moves, random);
  Recorder recorder(problem, options);
  const double share = 0.98 / options.chains / options.iterations;
  for (int done = 0; done < options.iterations; ++done) {
    if (done == options.burn_in) chain.tallies = {};
    workers.checkpoint();
    chain.iterate();
    workers.advance(share);
    const int since_burn_in = done + 1 - options.burn_in;
    if (since_burn_in > 0 && since_burn_in % options.thin == 0) recorder.keep(state);
  }
  return recorder.finish(chain.tallies, workers);
}

}  // namespace coblock
