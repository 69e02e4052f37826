// From a matrix as the user holds it to the canonical one.
#pragma once
#include "input/cells.hpp"
#include "data/wording.hpp"

namespace coblock {

struct Input {
  Cells cells;
  bool absent_missing = false;  // what the cells that are not listed hold: missing, or else zero
  bool text = false;            // whether the values index `levels`
  bool factors = false;         // whether the numbers came from categorical columns
  std::vector<std::string> levels;
  NodeNames names;
};

struct Prepared {
  Data data;
  std::string model_reason;
};

// `model` may be "auto". Throws InputError for values that the model cannot take.
Prepared prepare(const Input& input, const std::string& model, Workers& workers);

// New nodes, with the model, background and categories of the fitted data.
Data prepare_like(const Input& input, const Data& fitted, Workers& workers);

// Throws InputError unless data from outside is safe to compute with. Its indices are valid.
void check_prepared(const Data& data, Workers& workers);

}  // namespace coblock
