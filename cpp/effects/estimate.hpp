// Estimates of the effects, the shape and the coefficients: the mode of their posterior, found by
// Newton's steps on each kind in turn. docs/models.md says what follows the labels, and why.
#pragma once
#include "core/workers.hpp"
#include "data/partition.hpp"
#include "effects/observations.hpp"

namespace coblock {

// With t = 0 in every cell. Throws InputError for collinear covariates.
Parameters estimate_one_block(const Observations& cells, const EffectModel& model,
                              Workers& workers);

// Whether any estimate depends on the labels.
bool follows_labels(const Observations& cells, const EffectModel& model);

// For these labels, from the estimates of one block.
Parameters estimate_for(const Partition& partition, const Parameters& one_block,
                        const Observations& cells, const EffectModel& model, Workers& workers);

// The covariates whose coefficient the cells hardly bound.
std::vector<int> runaway_coefficients(const Observations& cells, const Parameters& fitted);

// The effects of new nodes of a side, which are the rows of `cells`, each on its own.
std::vector<double> effects_of_new(const Observations& cells, int side, const Parameters& fitted,
                                   const EffectModel& model, Workers& workers);

}  // namespace coblock
