// One pass over a matrix's values: which models they allow, and where they break the others.
#pragma once
#include "input/cells.hpp"
#include "data/wording.hpp"
#include "dispatch/registry.hpp"

namespace coblock {

// The first cell of some kind, row by row, however the matrix is stored.
struct FirstCell {
  static constexpr int kNone = std::numeric_limits<int>::max();
  int row = kNone, col = kNone;
  double value = 0;

  explicit operator bool() const { return row != kNone; }

  void note(int at_row, int at_col, double found) {
    if (at_row < row || (at_row == row && at_col < col)) *this = {at_row, at_col, found};
  }
};

struct Survey {
  double missing = 0, zeros = 0, ones = 0;  // among the listed cells
  double total = 0;                         // of the counts
  FirstCell observed, not_binary, not_count, too_large, huge_count;
};

Survey survey_of(const Cells& cells, Workers& workers);

struct ModelChoice {
  const Family* family;
  std::string reason;
};

// Throws InputError, with the names of all models, if there is none of this name.
const Family& family_named(const std::string& model, bool allow_auto = false);

ModelChoice choose_model(const std::string& model, const Survey& survey, bool text, bool factors);

// Throws InputError, with the cell, if the model cannot take a value.
void check_values(const Family& family, const Survey& survey, const NodeNames& names);

}  // namespace coblock
