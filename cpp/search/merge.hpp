#pragma once
#include "model/mixture.hpp"

namespace coblock {

// Makes the best merge for as long as `wanted(its gain)`. Returns the number of merges.
int merge_clusters(Mixture& mixture, Workers& workers, const std::function<bool(double)>& wanted);

}  // namespace coblock
