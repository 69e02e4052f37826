// Metropolis-Hastings moves that split one cluster or combine two, on one side.
#pragma once
#include "sampler/allocation.hpp"
#include "sampler/state.hpp"
#include "sampler/tally.hpp"

namespace coblock {

// One iteration's proposals, made on the side's mixture. Returns whether any was accepted.
bool split_and_combine(ChainState& state, int side, Allocation& allocation, Random& random,
                       Tally& tally);

}  // namespace coblock
