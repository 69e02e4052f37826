// Quantiles of the distributions that block posteriors have. Each takes the probability `tail`, at
// most 1/2 for full precision, that lies below the quantile, or above it if `upper`.
#pragma once
#include "core/base.hpp"

namespace coblock {

double gamma_quantile(double shape, double tail, bool upper);  // at rate 1
double beta_quantile(double a, double b, double tail, bool upper);

// The positive one, for `tail` below 1/2.
double student_quantile(double degrees, double tail);

}  // namespace coblock
