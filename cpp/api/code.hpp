// Values and calls as source code, in Python or in R.
#pragma once
#include "api/value.hpp"
#include "data/wording.hpp"

namespace coblock {

// Numbers stand for a pair with 0 for a free side, and a list of one text for a variable's name.
std::string code_of(const Value& value, const Language& language);

// function(y, name = value, ...), from a record of the arguments.
std::string code_of_call(const std::string& function, const Value& arguments,
                         const Language& language);

}  // namespace coblock
