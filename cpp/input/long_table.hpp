// Tables that hold one cell of a matrix in each row, such as user, item and rating.
#pragma once
#include "input/table.hpp"

#include <optional>

namespace coblock {

constexpr int kWidestLongTable = 24;  // columns

struct EdgeColumns {
  std::array<int, 2> ids{};
  std::vector<int> values;  // the columns that could hold them, the likeliest first
};

// The parts that the columns play, if the table shows that it is long. Less evidence will do for
// a `suspect` table, which is known not to be a plain matrix.
std::optional<EdgeColumns> find_long_table(const Table& table, bool suspect);

// The same for a table that is said to be an edge list.
EdgeColumns edge_columns(const Table& table);

}  // namespace coblock
