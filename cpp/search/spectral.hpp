// Cuts clusters where the leading singular vectors show structure. Unlike any move on one side,
// this finds a row cluster and a column cluster that only gain when both are split.
#pragma once
#include "core/random.hpp"
#include "model/parts.hpp"

namespace coblock {

// Divides the clusters by k-means, the larger ones into more parts, towards `count` in all.
void split_spectrally(const Parts& parts, JointPartition& partition, std::array<int, 2> count,
                      Random& random, Workers& workers);

}  // namespace coblock
