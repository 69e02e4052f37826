// Every command once, for the tests that apply to all of them.
#pragma once
#include "support/part_cases.hpp"

namespace coblock::test {

struct Stop {
  std::string command;
  Value arguments;
};

// The calls of a whole analysis of this case, each with valid arguments.
std::vector<Stop> tour(const Case& example);

// The same for a table or several matrices. `input` is for prepare.
std::vector<Stop> tour_of_parts(const Value& input);

}  // namespace coblock::test
