#pragma once
#include "model/mixture.hpp"

namespace coblock {

// Makes the best merge while it gains more than `least_gain`, or while there are more than `most`
// clusters. Returns the number of merges.
int merge_clusters(Mixture& mixture, double least_gain, Workers& workers,
                   int most = std::numeric_limits<int>::max());

}  // namespace coblock
