// The pieces of messages about the user's input.
#pragma once
#include "core/base.hpp"

namespace coblock {

// "1,234,567"
std::string count_text(double count);

// In quotes, on one short line, with nothing in it that a terminal would obey.
std::string in_quotes(const std::string& text);

// "'a', 'b' or 'c'"
std::string one_of(const std::vector<std::string>& choices);

// "row" or "column"
const char* side_noun(int side);

// The optional names of a matrix's rows and columns.
struct NodeNames {
  std::array<std::vector<std::string>, 2> of;

  // "row 3, column 4 (counting from 1)", with the names that are known.
  std::string place(int row, int col) const;
};

}  // namespace coblock
