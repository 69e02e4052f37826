// What covariates must satisfy.
#pragma once
#include "input/prepare.hpp"
#include "kernel/family.hpp"

namespace coblock {

// A covariate with its rows and columns in y's order: by name on a side where both have names, and
// else by position. It may have further named nodes, and a sparse one may lack some. Throws
// InputError if they do not match.
Input aligned_with(const Input& y, const std::string& name, Input covariate, Workers& workers);

// Then y's zeros differ too, and are better stored than worked out from the effects.
bool cover_most_cells(const std::vector<Covariate>& covariates, double cells);

// Throws InputError unless the model takes covariates, their names differ, and each is known at
// every observed cell. They have the data's shape.
void check_covariates(const Data& data, const Family& family, const NodeNames& names);

// The covariates of new nodes. Throws InputError unless they have the names of the fitted ones.
std::vector<Covariate> in_order_of(const std::vector<Covariate>& fitted,
                                   std::vector<Covariate> given);

}  // namespace coblock
