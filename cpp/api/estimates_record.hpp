// The estimates of a model with effects, as records.
#pragma once
#include "api/field.hpp"
#include "model/problem.hpp"

namespace coblock {

// Adds `estimates` to a record, unless there are none.
Value& add_estimates(Value& record, const Estimates* estimates);

// A record's `estimates`: null for a model without effects. Throws InputError if they do not suit
// the data.
std::shared_ptr<const Estimates> read_estimates(const Field& record, const Data& data);

// As users see them: see `parameters` in docs/api.md.
Value parameters_record(const Problem& problem);

// Adds a summary's lines on the size and the coefficients, where the model has them. `of_part`
// follows their names.
Value& add_estimate_facts(Value& facts, const Problem& problem, const std::string& of_part);

}  // namespace coblock
