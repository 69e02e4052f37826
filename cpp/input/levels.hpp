// The order of the levels of the ordinal model, where the user's columns bring their own.
#pragma once
#include "input/prepare.hpp"

namespace coblock {

// The one order that all of `orders` are parts of. Throws InputError if there is none, or several.
std::vector<std::string> common_order(std::vector<std::vector<std::string>> orders);

// The same cells with each number as its text.
Input numbers_as_text(Input input, Workers& workers);

}  // namespace coblock
