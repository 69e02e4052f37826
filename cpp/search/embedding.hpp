// Coordinates for the nodes from the leading singular vectors of what a partition leaves
// unexplained.
#pragma once
#include "core/random.hpp"
#include "model/problem.hpp"

namespace coblock {

constexpr int kDimensions = 16;
struct alignas(64) Point : std::array<float, kDimensions> {};  // one cache line
using Points = std::vector<Point>;

// Subspace iteration from random vectors on the matrix with each cluster's mean taken out. For
// one block this is the usual spectral embedding with regularised degrees.
std::array<Points, 2> embed(const Problem& problem, const Partition& partition, int iterations,
                            Random& random, Workers& workers);

}  // namespace coblock
