// From the columns of a table to its parts.
#pragma once
#include "input/column.hpp"

namespace coblock {

struct Table {
  int rows = 0;
  std::vector<Column> columns;
  NodeNames names;
};

// `models` has the user's choice, or "auto", for each column.
Dataset prepare_table(const Table& table, const std::vector<std::string>& models, Workers& workers);

// New rows for the parts of one of `fitted`'s sources, whose columns have `fitted_names`, if any.
std::vector<PartData> prepare_table_like(const Table& table, const Dataset& fitted, int source,
                                         const std::vector<std::string>& fitted_names,
                                         Workers& workers);

}  // namespace coblock
