// Warnings about a frame that may not be the matrix that its user takes it for.
#pragma once
#include "input/table.hpp"

#include <optional>

namespace coblock {

// Each is a sentence about `subject`, or empty if there is no doubt.
std::string doubt_about_layout(const Table& table, const std::string& subject, bool in_r);
std::string doubt_about_ids(const NodeNames& names, std::optional<int> col,
                            const std::string& subject, bool in_r);

// Of the row names only those at the two ends are read, so the others may be left out.
std::string doubt_about_margins(const Input& matrix, const std::string& subject, Workers& workers);

// "'rating'", or "column 3" if the columns have no names.
std::string column_label(const NodeNames& names, int col);

}  // namespace coblock
