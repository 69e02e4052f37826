// Rows and columns of a dense matrix or a table that are no nodes: totals, and ids.
#pragma once
#include "input/table.hpp"

#include <optional>

namespace coblock {

// For each side, those of its first and last node that are the sum of the others.
std::array<std::vector<int>, 2> find_totals(const Cells& cells, Workers& workers);

// A leading column of distinct whole numbers whose name or size says that they name the rows.
std::optional<int> find_id_column(const Cells& cells, const std::vector<std::string>& names);

// The same by name alone, if the mixed model does not leave that column out anyway.
std::optional<int> find_id_column(const Table& table);

}  // namespace coblock
