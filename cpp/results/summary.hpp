// The facts that a fit's summary tells.
#pragma once
#include "model/parts.hpp"

namespace coblock {

struct Members {
  std::vector<int> ordered;         // by cluster; within one, the most surely placed first
  std::vector<double> probability;  // of each node's own cluster
};

Members members_by_typicality(const Parts& parts, const JointPartition& partition, int axis,
                              Workers& workers);

double missing_cells(const Data& data);
double zero_cells(const Data& data);

// Whether counts have many clusters that differ mainly by their totals, where degree correction is
// possible and not in use.
bool differs_mostly_by_activity(const Problem& problem, const Partition& partition,
                                Workers& workers);

// The same for 0/1 data and for categories in their order, under a model without effects.
bool differs_mostly_by_level(const Problem& problem, const Partition& partition, Workers& workers);

}  // namespace coblock
