// The merges of a fit's hierarchy, whose column clusters are numbered on from part to part.
#pragma once
#include "api/fit_record.hpp"
#include "results/merge_path.hpp"

namespace coblock {

// `side`, `kept` and `absorbed`.
Value merges_record(const JointPartition& partition, const std::vector<Merge>& merges);

// Those of the `hierarchy` argument, which saves computing them again, or else the fit's.
std::vector<Merge> merges_of(const Request& request, const Fitted& fitted);

}  // namespace coblock
