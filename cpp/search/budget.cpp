#include "search/budget.hpp"

namespace coblock {
namespace {

// Of sweeping both sides, in units of roughly a nanosecond.
double cost_of_round(const Problem& problem, std::array<int, 2> count) {
  const double ties = length(problem.ties(kRows).index), planes = problem.link().planes;
  double cost = 15000 + 8 * ties;
  for (const int side : {kRows, kCols}) {
    const double nodes = problem.nodes(side), groups = count[1 - side];
    const double touched = std::min(ties / nodes, groups);
    cost += nodes *
            (80 + planes * (4 * padded(count[1 - side]) + 0.4 * touched * padded(count[side] + 1)));
  }
  return cost;
}

}  // namespace

Budget budget_for(const Problem& problem, std::array<int, 2> count, double effort) {
  constexpr double kRoundsPerStage = 5, kLeastCost = 2e7, kMostCost = 5e8,
                   kCheapCost = kMostCost / 8;
  const double clusters = 1.0 * count[kRows] + count[kCols];
  const double stages = std::clamp(clusters / 50.0, 5.0, 12.0);
  const double cost = stages * kRoundsPerStage * cost_of_round(problem, count);
  // The local optima multiply with the clusters.
  const double wanted = std::clamp(cost * clusters * clusters / 6.0, kLeastCost, kMostCost);
  const double attempts = effort * std::max(1.0, wanted / cost);
  return {1 + static_cast<int>((stages - 1) * std::min(attempts, 1.0)), std::max(attempts, 1.0),
          cost < kCheapCost ? 4 : 1};
}

}  // namespace coblock
