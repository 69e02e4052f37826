#pragma once
#include "core/base.hpp"

namespace coblock {

// The mutual information of two labellings of the same nodes over the larger of their entropies:
// 1 when they are the same partition, also of a single cluster. Labels are any integers.
double normalised_mutual_information(const Labels& a, const Labels& b);

}  // namespace coblock
