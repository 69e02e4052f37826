#include "search/search.hpp"

#include "search/auto_search.hpp"
#include "search/paper_search.hpp"

namespace coblock {

Run search(const Problem& problem, const SearchOptions& options, int run_number, Workers& workers) {
  Random random(options.seed, run_number);
  const auto method = options.method == SearchOptions::Method::kAuto ? auto_search : paper_search;
  Run run = method(problem, options, random, workers);
  run.partition = canonical(run.partition.labels);
  run.icl = problem.icl(run.partition, workers);
  // The steps were scored in another order of summation, so the last is the result but for
  // rounding.
  while (!run.trace.empty() && run.trace.back().icl >= run.icl - problem.tolerance()) {
    run.trace.pop_back();
  }
  run.trace.push_back({run.icl, run.partition.count});
  return run;
}

}  // namespace coblock
