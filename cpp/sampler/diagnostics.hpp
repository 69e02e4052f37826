// Whether chains agree on a quantity, and how many independent draws they are worth.
#pragma once
#include "core/workers.hpp"

namespace coblock {

struct Diagnosis {
  double r_hat;  // infinite for chains that stay at different values
  double ess;    // at most the number of draws
};

// Split R-hat, and the effective sample size by Geyer's initial monotone sequence. `draws` holds
// `chains` equal runs, one after the other. Draws that span no more than `rounding` count as
// constant, which is full agreement. Both are NaN for chains of fewer than four draws.
Diagnosis diagnose(const std::vector<double>& draws, int chains, double rounding, Workers& workers);

}  // namespace coblock
