// Sparse entries in any order, with repeats, brought into compressed rows.
#pragma once
#include "input/cells.hpp"
#include "data/wording.hpp"

namespace coblock {

// What becomes of the values of a repeated pair. Missing ones are left out unless all are missing,
// except under kStoredSum, the rule of sparse matrices, where one makes the sum missing.
enum class Repeats { kSum, kMean, kMax, kMin, kOnce, kError, kStoredSum };

struct EdgeList {
  std::array<int, 2> shape{};
  std::array<Array<int>, 2> node;  // within the shape, and equally many on both sides
  CellValues values;
};

struct CombinedEdges {
  Ties rows;         // explicit zeros stay
  int repeated = 0;  // entries that joined an earlier one
};

// The order of the edges changes no bit of the result.
CombinedEdges combine_edges(const EdgeList& edges, Repeats repeats, const NodeNames& names,
                            Workers& workers);

}  // namespace coblock
