// The posterior of each block's parameter.
#pragma once
#include "results/block_statistics.hpp"

namespace coblock {

// Per block, row by row, and within it per category where there are categories.
struct BlockPosteriors {
  std::vector<double> mean, lower, upper;
};

// The intervals are central, and hold the share `level` of the posterior.
BlockPosteriors block_posteriors(const Problem& problem, const BlockStatistics& blocks,
                                 std::array<int, 2> count, double level, Workers& workers);

}  // namespace coblock
