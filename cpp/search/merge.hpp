#pragma once
#include "search/screen.hpp"

namespace coblock {

// Makes the best merge within any of the mixtures for as long as `wanted(its gain, the clusters
// that they have in all)`. Returns the number of merges.
//
// In a mixture with no table it tries only the pairs that `screen` lets through, and may run out.
int merge_clusters(const std::vector<Mixture*>& mixtures, Workers& workers,
                   const std::function<bool(double, int)>& wanted, Screen* screen = nullptr);

}  // namespace coblock
