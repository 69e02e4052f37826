// The canonical matrix: equal cells give an equal Data, however the user stored them.
#pragma once
#include "core/array.hpp"

namespace coblock {

// Compressed rows (or columns), with indices rising within each.
struct Ties {
  Array<int> start;     // one more than there are nodes
  Array<int> index;     // the node on the opposite side
  Array<double> value;  // empty when every value is 1; NaN is a missing cell

  double value_at(std::size_t tie) const { return value.empty() ? 1.0 : value[tie]; }
};

struct Data {
  std::array<int, 2> shape{};
  std::string model;

  // What a cell that is not stored holds: missing, or else zero. No stored cell equals it.
  bool background_missing = false;
  Ties rows;

  // Categorical data only: the values that occur, rising. Text is stored as its rank 0, 1, ...
  std::vector<double> categories;
  std::vector<std::string> category_names;  // the text of each category; empty for numbers
};

}  // namespace coblock
