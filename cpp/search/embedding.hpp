// Coordinates for the nodes from the leading singular vectors of what a partition leaves
// unexplained.
#pragma once
#include "core/random.hpp"
#include "model/parts.hpp"

namespace coblock {

constexpr int kDimensions = 16;
struct alignas(64) Point : std::array<float, kDimensions> {};  // one cache line
using Points = std::vector<Point>;

// Subspace iteration from random vectors on the matrix with each cluster's mean taken out. For
// one block this is the usual spectral embedding with regularised degrees. The columns of several
// parts stand side by side.
std::array<Points, 2> embed(const Parts& parts, const JointPartition& partition, int iterations,
                            Random& random, Workers& workers);

}  // namespace coblock
