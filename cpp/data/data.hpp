// The canonical matrix: equal cells give an equal Data, however the user stored them.
#pragma once
#include "core/array.hpp"

namespace coblock {

// Compressed rows (or columns), with indices rising within each.
struct Ties {
  Array<int> start;     // one more than there are nodes
  Array<int> index;     // the node on the opposite side
  Array<double> value;  // empty when every value is 1; NaN is a missing cell

  // Under a model with effects: each node's own, and what covariates add to each tie, if any do.
  Array<double> effect = {}, offset = {};

  // Under the ranks model: that of each tie's score among the cells that share its value.
  Array<double> variance = {};

  double value_at(std::size_t tie) const { return value.empty() ? 1.0 : value[tie]; }

  // The cell of a node and an opposite one, or `background` if it is not stored.
  double cell(int node, int opposite, double background) const {
    const int* const end = index.begin() + start[node + 1];
    const int* const found = std::lower_bound(index.begin() + start[node], end, opposite);
    return found != end && *found == opposite ? value_at(found - index.begin()) : background;
  }
};

// The same cells by the nodes of the other side, without effects.
Ties transposed(const Ties& ties, int opposite_nodes);

// Those of some nodes, in the order given.
Ties ties_of(const Ties& all, const std::vector<int>& nodes);

// A predictor for each cell. NaN is unknown.
struct Covariate {
  std::string name;
  Ties rows;
  bool background_missing = false;  // only where most cells are, and so most of y's

  double cell(int row, int col) const {
    return rows.cell(row, col, background_missing ? kMissing : 0);
  }
};

constexpr int kLacking = -1;

struct Data {
  std::array<int, 2> shape{};
  std::string model;

  // What a cell that is not stored holds: missing, or else zero. No stored cell equals it.
  bool background_missing = false;
  Ties rows;

  // Categories and ordered levels: the values that occur, rising. Text is stored as its rank.
  std::vector<double> categories;
  std::vector<std::string> category_names;  // the text of each category; empty for numbers

  std::vector<Covariate> covariates;

  // Above 0 if the cells are the user's after the log recoding, with this unit.
  double recoding_unit = 0;

  // Where it shares its rows with other matrices: the positions, rising, of the shared rows that it
  // does not have. Its shape and its cells leave them out.
  Array<int> lacking_rows;

  int shared_rows() const { return shape[kRows] + length(lacking_rows); }

  // For each shared row, its number here or kLacking.
  std::vector<int> own_rows() const;

  double cell(int row, int col) const {
    return rows.cell(row, col, background_missing ? kMissing : 0);
  }
};

}  // namespace coblock
