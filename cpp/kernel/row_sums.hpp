// Weighted sums of a table's rows, in single precision, of which only the highest places matter.
#pragma once
#include "core/base.hpp"

namespace coblock {

struct RowSums {
  // The table is cut into slices this wide, so that one slice stays in the cache for all the sums.
  static constexpr int kSlice = 64;

  // Places this far apart compete, and only the best of them can be listed. That takes no branch.
  static constexpr int kHeats = 32;

  struct Term {
    int row;
    float weight;
  };

  const float* table;  // [slice][row][place in the slice]
  std::size_t rows;
  int slices;

  std::vector<Term> terms = {};
  std::vector<int> ends = {};    // of each sum's terms
  std::vector<int> barred = {};  // for each sum, a place that does not compete
};

}  // namespace coblock
