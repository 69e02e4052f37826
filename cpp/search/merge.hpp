#pragma once
#include "model/mixture.hpp"

namespace coblock {

// Makes the best merge within any of the mixtures for as long as `wanted(its gain, the clusters
// that they have in all)`. Returns the number of merges.
int merge_clusters(const std::vector<Mixture*>& mixtures, Workers& workers,
                   const std::function<bool(double, int)>& wanted);

}  // namespace coblock
