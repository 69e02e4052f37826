// One attempt to leave a local optimum.
#pragma once
#include "search/climber.hpp"

namespace coblock {

// The first three fall to zero over the stages.
struct Schedule {
  double heat;         // Raising it lets nodes wander further from their best cluster.
  double split_share;  // Raising it splits more clusters at each stage though that loses.
  double merge_share;  // Raising it merges more clusters at each stage if that loses little.
  int stages;          // Raising it cools more slowly.
};

// Each stage splits clusters, lets the nodes of both sides adapt, and merges. The result is within
// the limits and near a local optimum, which may be worse than the start.
void anneal(Climber& climber, const Schedule& schedule);

// Forces the cheapest merges, and lets the nodes adapt. Returns false, having changed nothing, if
// none is cheap.
bool merge_and_cool(Climber& climber);

}  // namespace coblock
