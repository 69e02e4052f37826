// Whether clusters that the quick model found are more than noise.
//
// On recoded counts dcpoisson can take overdispersion, or large totals, for clusters. The models
// with effects do not, but searching under them is slow. Scoring one partition is not.
#pragma once
#include "core/workers.hpp"
#include "data/data.hpp"
#include "data/partition.hpp"

namespace coblock {

// Whether the model of `data`, which has no missing cell, prefers the partition to one block.
bool confirms(const Data& data, const Partition& partition, Workers& workers);

}  // namespace coblock
