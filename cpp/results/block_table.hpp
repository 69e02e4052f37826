// The table of a fit's blocks.
#pragma once
#include "data/dataset.hpp"
#include "model/parts.hpp"

namespace coblock {

// A line for each block, part by part and row by row. A block with categories has a line for each.
// One of the ranks model has a line for each of its columns, in that column's units.
struct BlockLines {
  static constexpr int kNone = -1;

  std::vector<int> part, row_cluster, col_cluster, n_rows, n_cols;
  std::vector<int> category;  // its rank within the part, or kNone
  std::vector<int> column;    // the position of the line's only column, or kNone
  std::vector<double> observed, mean, lower, upper;
};

// The intervals are central, and hold the share `level` of the posterior.
BlockLines block_lines(const Dataset& dataset, const Parts& parts, const JointPartition& partition,
                       double level, Workers& workers);

}  // namespace coblock
