// The categories of a matrix, ordered by number or by code point.
#pragma once
#include "input/survey.hpp"

namespace coblock {

// The distinct observed values, rising, and 0 if `with_zero`.
std::vector<double> numeric_categories(const Cells& cells, bool with_zero, Cell cell,
                                       Workers& workers);

// The distinct texts among the `levels` that the cells index, rising.
std::vector<std::string> text_categories(const Cells& cells, const std::vector<std::string>& levels,
                                         Cell cell, Workers& workers);

// The cells with each index into `levels` replaced by its text's rank among `categories`. Throws
// InputError for a text that is not among them.
Cells ranked_text(Cells cells, const std::vector<std::string>& levels,
                  const std::vector<std::string>& categories, const NodeNames& names,
                  Workers& workers);

// Throws InputError for a cell whose value is not among `categories`.
void check_categories(const Cells& cells, const std::vector<double>& categories,
                      const NodeNames& names, Workers& workers);

}  // namespace coblock
