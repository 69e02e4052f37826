#pragma once
#include "data/dataset.hpp"
#include "model/parts.hpp"

namespace coblock {

// How many numbers describe a cell: one, or a probability for each category that is no number.
int expected_width(const PartData& part);

// Takes a cell's position among those asked for, its part and its numbers, from several threads.
using CellVisit = std::function<void(int, int, const double*)>;

// The posterior means of the cells (cells[kRows][i], cells[kCols][i]), averaged over the membership
// probabilities of their row and column. Under the ranks model it is the value that has the mean
// score. The cells of a column that is left out are passed over.
void expected_cells(const Dataset& dataset, const Parts& parts, const JointPartition& partition,
                    const std::array<Array<int>, 2>& cells, Workers& workers,
                    const CellVisit& visit);

}  // namespace coblock
