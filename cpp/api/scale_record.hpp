// Colour scales as records.
#pragma once
#include "api/value.hpp"
#include "results/colour_scale.hpp"

namespace coblock {

// With what the key must say of the `values` that are painted.
Value scale_record(const ColourScale& scale, const std::vector<double>& values);

}  // namespace coblock
