// Splits clusters in two, with the other side held fixed.
#pragma once
#include "core/random.hpp"
#include "search/limits.hpp"

namespace coblock {

// Works out a split of every cluster on the profiles' side, then makes the best ones: those that
// gain, and `forced` more, up to `most` clusters in all. Returns the number made.
int split_clusters(const Profiles& profiles, Partition& partition, int forced, int most,
                   Random& random, Workers& workers);

}  // namespace coblock
