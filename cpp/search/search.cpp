#include "search/search.hpp"

#include "search/auto_search.hpp"
#include "search/paper_search.hpp"
#include "search/tuning.hpp"

namespace coblock {
namespace {

Run climb(const Parts& parts, const SearchOptions& options, Random& random, Workers& workers) {
  const auto method = options.method == SearchOptions::Method::kAuto ? auto_search : paper_search;
  Run run = method(parts, options, random, workers);
  run.partition.make_canonical();
  return run;
}

// Searches and estimates in turn, until the labels are a local optimum at their own estimates.
Run climb_and_estimate(const Parts& parts, SearchOptions options, Random& random,
                       Workers& workers) {
  using Depth = SearchOptions::Depth;
  const bool has_labels = options.start == SearchOptions::Start::kLabels;
  Parts current = has_labels ? parts.at_labels(options.start_labels, workers) : parts;
  // The paper's search has no steps to choose from, and always ends at a local optimum.
  if (options.method != SearchOptions::Method::kAuto) options.depth = Depth::kSettle;
  if (options.depth != Depth::kSettle) options.depth = Depth::kGrow;
  Run whole;
  double share_left = options.share;
  for (int round = 1; round <= tuning::kMostEstimates; ++round) {
    share_left -= options.share = share_left / 3;  // The number of rounds is not known ahead.
    const Run run = climb(current, options, random, workers);
    for (const Step& step : run.trace) {
      if (whole.trace.empty() || step.icl > whole.trace.back().icl) whole.trace.push_back(step);
    }
    bool grows = false;
    if (run.partition.labels != whole.partition.labels) {
      whole.partition = run.partition;
      Parts next = parts.at_labels(whole.partition, workers);
      if (options.depth == Depth::kGrow && round < tuning::kMostGrowingEstimates) {
        const double gain =
            next.icl(whole.partition, workers) - current.icl(whole.partition, workers);
        grows =
            gain > 1 + tuning::kClearEstimateGain * (whole.trace.back().icl - whole.trace[0].icl);
      }
      current = std::move(next);
    } else if (options.depth == Depth::kSettle) {
      break;
    }
    if (!grows) options.depth = options.depth == Depth::kGrow ? Depth::kImprove : Depth::kSettle;
    options.start = SearchOptions::Start::kLabels;
    options.start_labels = whole.partition;
  }
  workers.advance(share_left / options.runs);
  whole.estimates = current.estimates();
  return whole;
}

}  // namespace

Run search(const Parts& parts, const SearchOptions& options, int run_number, Workers& workers) {
  Random random(options.seed, run_number);
  Run run = parts.follows_labels() ? climb_and_estimate(parts, options, random, workers)
                                   : climb(parts, options, random, workers);
  if (run.estimates.empty()) run.estimates = parts.estimates();
  run.icl = parts.at(run.estimates).icl(run.partition, workers);
  // The steps were scored in another order of summation, so the last is the result but for
  // rounding.
  while (!run.trace.empty() && run.trace.back().icl >= run.icl - parts.tolerance()) {
    run.trace.pop_back();
  }
  run.trace.push_back({run.icl, run.partition.count()});
  return run;
}

}  // namespace coblock
