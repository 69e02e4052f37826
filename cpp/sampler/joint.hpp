// Metropolis-Hastings moves that split a row cluster and a column cluster at once, or combine two
// of each. Where two row clusters differ only on two column clusters, as along a diagonal, neither
// split gains before the other is made, and one-sided moves seldom cross that valley.
#pragma once
#include "sampler/allocation.hpp"
#include "sampler/state.hpp"
#include "sampler/tally.hpp"

namespace coblock {

// One iteration's proposals.
void split_and_combine_jointly(ChainState& state, Allocation& allocation, Random& random,
                               Tally& tally);

}  // namespace coblock
