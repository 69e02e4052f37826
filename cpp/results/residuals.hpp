// How far the cells lie from what a fit says of them. docs/check.md has the formulas.
#pragma once
#include "model/problem.hpp"

namespace coblock {

struct Comparison {
  double observed = 0, expected = 0;
  double variance = 0;  // of their difference, if the model is true
};

struct Residuals {
  double cells = 0;  // that are observed
  Comparison spread, zeros;
  std::array<Comparison, 2> totals;  // only where the nodes have no effects of their own
};

// `by_activity` is as for CellLaws.
Residuals residuals_of(const Problem& problem, const Partition& partition, bool by_activity,
                       Workers& workers);

}  // namespace coblock
