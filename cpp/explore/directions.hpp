// How each row cluster departs from the average row.
#pragma once
#include "model/parts.hpp"

namespace coblock {

// K x K: the cosine between two clusters' departures, times the product of their sizes. A
// departure lists the cluster's block means, on a scale where equal steps are equally unlikely.
std::vector<double> direction_products(const Parts& parts, const JointPartition& partition,
                                       Workers& workers);

}  // namespace coblock
