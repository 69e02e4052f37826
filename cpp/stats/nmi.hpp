#pragma once
#include "core/base.hpp"

namespace coblock {

// The mutual information of two labellings of the same nodes over the larger of their entropies:
// 1 when they are the same partition, also of a single cluster. Labels are any integers.
double normalised_mutual_information(const Labels& a, const Labels& b);

// The share of pairs of nodes on which two labellings agree: 1 for all, and near 0 for as many as
// chance would give.
double adjusted_rand_index(const Labels& a, const Labels& b);

}  // namespace coblock
