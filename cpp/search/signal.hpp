// The matrix of real numbers that spectral splits look at.
#pragma once
#include "core/random.hpp"
#include "model/parts.hpp"

namespace coblock {

// One side's nodes. A cell that is not stored stands as 0.
struct SignalTies {
  Array<int> start, index;
  std::vector<float> value;  // One serves when all are the same.

  float at(int tie) const { return value[value.size() > 1 ? tie : 0]; }
};

// Several parts stand side by side, each scaled to a variance of 1. Each time about half of them
// are blanked at random, so that a large part of noise does not always drown the others.
std::array<SignalTies, 2> signal_of(const Parts& parts, Random& random, Workers& workers);

}  // namespace coblock
