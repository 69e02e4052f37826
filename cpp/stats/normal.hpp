// The standard normal distribution.
#pragma once
#include "core/base.hpp"

namespace coblock {

double normal_density(double z);

// The probability below z, to about 1e-16.
double normal_share(double z);

// For shares from 1e-10 to 1 - 1e-10, to about 1e-12. Quick enough to call for every cell.
double normal_quantile(double share);

}  // namespace coblock
