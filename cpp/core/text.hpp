#pragma once
#include "core/base.hpp"

namespace coblock {

// A number as a message shows it: the fewest digits that tell it apart, in any locale.
std::string number_text(double x);

}  // namespace coblock
