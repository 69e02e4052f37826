#pragma once
#include "data/data.hpp"

namespace coblock {

// Whether the columns of a table clearly do not share one scale, or one set of categories.
bool has_unlike_columns(const Data& data);

}  // namespace coblock
