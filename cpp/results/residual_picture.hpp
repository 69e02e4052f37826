// The reordered matrix against what its row and column effects and its covariates predict, with the
// blocks left out.
#pragma once
#include "model/problem.hpp"
#include "results/picture.hpp"

namespace coblock {

// Row by row, from each pixel's observed cells; NaN if there are none. For counts it is
// (total + d) / (predicted total + d), where d is the predicted variance over the predicted total.
// For levels it is the mean rank less the predicted one. Throws InputError for a model without
// effects.
std::vector<double> draw_residuals(const Problem& problem, const PictureFrame& frame,
                                   Workers& workers);

// Whether draw_residuals takes it.
bool has_residuals(const Problem& problem);

// Throws InputError with the models that have residuals, and then `instead`.
[[noreturn]] void refuse_residuals(const std::string& instead);

}  // namespace coblock
