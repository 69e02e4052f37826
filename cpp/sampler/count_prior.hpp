// The prior of one side's number of occupied clusters, with the empty ones summed out.
//
// The model has K labelled clusters, some perhaps empty, and K ~ Poisson(1) on 1 .. most. A
// partition into t groups arises from K! / (K - t)! labellings, and an empty cluster changes the
// ICL only through the count score. So the partition's log weight is its ICL with the count score
// replaced by the log of the sum over K = t .. most of exp(count_score(K)) / (K - t)!.
#pragma once
#include "model/problem.hpp"

namespace coblock {

class CountPrior {
 public:
  // `most` may exceed the number of nodes.
  CountPrior(const Problem& problem, int side, int most)
      : problem_(problem), side_(side), most_(most) {}

  // Up to a constant, and minus infinity above `most`. Remembers its answers.
  double score(int occupied);

  double open_gain(int occupied) { return score(occupied + 1) - score(occupied); }

 private:
  const Problem& problem_;
  int side_, most_;
  std::vector<double> known_;  // NaN until asked for
};

}  // namespace coblock
