// The criterion written straight from docs/models.md, with the C library's functions and nothing of
// the engine's.
#pragma once
#include "support/cases.hpp"

namespace coblock::test {

// Labels count from 0 and may have gaps. Every hyperparameter of the case must be set.
double reference_icl(const Case& example, const Labelling& labels);

// The posterior mean of one block: of its parameter, or of one category's probability.
double reference_mean(const Case& example, const Labelling& labels, int k, int g, double category);

// The softmax of the ICL with one node in each of the first `clusters` clusters.
std::vector<double> reference_probabilities(const Case& example, Labelling labels, int side,
                                            int node, int clusters);

Labelling moved(Labelling labels, int side, int node, int to);
Labelling merged(Labelling labels, int side, int kept, int absorbed);

// Every partition of so many nodes, once.
std::vector<Labels> all_partitions(int nodes);

// Within `relative` times the larger of 1 and the size of `expected`.
bool close(double found, double expected, double relative = 1e-9);

}  // namespace coblock::test
