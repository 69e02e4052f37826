// Splits clusters in two, with the other side held fixed.
#pragma once
#include "core/random.hpp"
#include "search/limits.hpp"

namespace coblock {

// Works out a split of every cluster of a side, then makes the best ones: those that gain, and
// `forced` more, up to `most` clusters in all. `profiles` begins with those of the side's axes.
// Returns the number made.
int split_clusters(const std::vector<Profiles>& profiles, JointPartition& partition, int side,
                   int forced, int most, Random& random, Workers& workers);

}  // namespace coblock
