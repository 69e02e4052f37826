// A column of a table as a binding hands it over, and what the mixed model makes of it.
#pragma once
#include "input/prepare.hpp"

namespace coblock {

struct Column {
  CellValues values;
  std::shared_ptr<const std::vector<std::string>>
      levels;                      // the texts that the values index, if any
  bool factor = false;             // whether its numbers came from a categorical column
  std::vector<std::string> order;  // as one of Input::orders
  bool ordered = false;
  std::string unusable;  // what it holds in place of values, such as "dates"
};

// Those of a dense matrix.
std::vector<Column> columns_of(const Input& matrix, Workers& workers);

// Columns that agree in all of this share a part.
struct ColumnUse {
  std::string model;  // empty if it is left out
  std::string reason;
  std::vector<std::string> categories = {};
  bool text = false, nominal = false;
  bool alone = false;  // whether it shares a part with none
};

// `asked` is the model that the user named for it, or "auto".
ColumnUse use_of(const Column& column, int rows, const std::string& asked);

}  // namespace coblock
