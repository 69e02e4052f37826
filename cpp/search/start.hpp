// Where a search begins.
#pragma once
#include "core/random.hpp"
#include "search/limits.hpp"

namespace coblock {

// The user's labels, or random or spectral ones with as many clusters as the options allow, or a
// few dozen where they set no limit. The result is within the limits.
JointPartition starting_partition(const Parts& parts, const SearchOptions& options, Random& random,
                                  Workers& workers);

// Makes a side's cheapest merges until it has at most so many clusters.
void merge_down_to(JointPartition& partition, int side, int most, const Parts& parts,
                   Workers& workers);

}  // namespace coblock
