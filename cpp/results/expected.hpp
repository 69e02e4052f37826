#pragma once
#include "model/problem.hpp"

namespace coblock {

// How many numbers describe a cell: one, or a probability for each text category.
int expected_width(const Data& data);

// The posterior means of the cells (cells[kRows][i], cells[kCols][i]), averaged over the membership
// probabilities of their row and column, as [cell][width].
std::vector<double> expected_cells(const Problem& problem, const Partition& partition,
                                   const std::array<Array<int>, 2>& cells, Workers& workers);

}  // namespace coblock
