// How much annealing a problem gets. It follows from sizes alone, never from a clock, so that the
// result does not depend on the machine.
#pragma once
#include "model/parts.hpp"

namespace coblock {

struct Budget {
  int stages;  // of one attempt
  double attempts;
  int at_once;     // Cheap attempts run side by side; a costly one has all the threads to itself.
  int walk_steps;  // of each walker
};

// For a search whose best partition so far is this.
Budget budget_for(const Parts& parts, const JointPartition& best, double effort);

}  // namespace coblock
