// The pieces of messages, summaries and labels.
#pragma once
#include "core/base.hpp"

namespace coblock {

// "1,234,567"
std::string count_text(double count);

// A number's text with commas between its thousands.
std::string with_commas(std::string number);

// "1 row", "1,200 rows"
std::string counted(double count, const std::string& noun);

// "3 x 1,200"
std::string size_text(std::array<int, 2> clusters);

// "a, b, c"
std::string joined(const std::vector<std::string>& texts);

// On one line, with nothing in it that a terminal would obey.
std::string printable(const std::string& text);

// The same, cut short.
std::string short_name(const std::string& name);

// The short names of the categories: the texts, or where there are none the numbers.
std::vector<std::string> category_labels(const std::vector<double>& numbers,
                                         const std::vector<std::string>& texts);

// In quotes, on one short line, with nothing in it that a terminal would obey.
std::string in_quotes(const std::string& text);

// "'a', 'b' or 'c'"
std::string one_of(const std::vector<std::string>& choices);

// "'a', 'b', 'c', 'd', 'e' and 12 more"
std::string some_of(const std::vector<std::string>& names);

// "row" or "column"
const char* side_noun(int side);

// What the bindings' languages write differently.
struct Language {
  int first;           // the number of the first node or cluster
  const char* equals;  // between an argument and its value
  const char* nan;
  const char* infinity;

  // model="poisson"
  std::string argument(const std::string& name, const std::string& text) const {
    return name + equals + '"' + text + '"';
  }
};
constexpr Language kPython{0, "=", "nan", "inf"}, kR{1, " = ", "NaN", "Inf"};

// The optional names of a matrix's rows and columns.
struct NodeNames {
  std::array<std::vector<std::string>, 2> of;
  std::vector<int> table_columns = {};  // for a part of a table, where its columns stand there

  // "row 3, column 4 (counting from 1)", with the names that are known.
  std::string place(int row, int col) const;
};

}  // namespace coblock
