#include "search/budget.hpp"

#include "search/tuning.hpp"

namespace coblock {
namespace {

double cost_of_round(const Problem& problem, std::array<int, 2> count) {
  using namespace tuning;
  const double ties = length(problem.ties(kRows).index), planes = problem.link().planes;
  if (problem.with_effects()) {
    double cost = kCostOfRound + kCostOfCurveTie * ties;
    for (const int side : {kRows, kCols}) {
      cost += (kCostOfCurve + kCostOfIntegral * std::min<double>(count[side], kIntegralsPerNode)) *
              problem.nodes(side) * (count[1 - side] + 2);
    }
    return cost;
  }
  double cost = kCostOfRound + kCostOfTie * ties;
  for (const int side : {kRows, kCols}) {
    const double nodes = problem.nodes(side), groups = count[1 - side];
    const double touched = std::min(ties / nodes, groups);
    if (is_worth_screening(count[side], problem.nodes(side))) {
      cost += nodes *
              (kCostOfListedNode + touched * (kCostOfListedEntry + kCostToScreen * count[side]));
      cost += kCostOfListedBlock * planes * count[side] * groups;
      continue;
    }
    const double to_leave = kCostToLeave * padded(count[1 - side]);
    const double to_join = kCostToJoin * touched * padded(count[side] + 1);
    cost += nodes * (kCostOfNode + planes * (to_leave + to_join));
  }
  return cost;
}

// Whether some large count is much of both its row's total and its column's.
bool has_binding_cell(const Problem& problem) {
  const Ties& rows = problem.data().rows;
  if (!problem.conjugate() || cell_kind(problem.data()) != Cell::kCount) return false;
  const auto for_each_count = [&](auto visit) {
    for (int row = 0; row < problem.nodes(kRows); ++row) {
      for (int tie = rows.start[row]; tie < rows.start[row + 1]; ++tie) {
        if (rows.value_at(tie) > 0) visit(row, rows.index[tie], rows.value_at(tie));
      }
    }
  };
  std::vector<double> row_total(problem.nodes(kRows)), col_total(problem.nodes(kCols));
  for_each_count([&](int row, int col, double y) { row_total[row] += y, col_total[col] += y; });
  bool found = false;
  for_each_count([&](int row, int col, double y) {
    found |= y >= std::max(tuning::kLargeCell,
                           tuning::kBindingShare * std::max(row_total[row], col_total[col]));
  });
  return found;
}

}  // namespace

Budget budget_for(const Parts& parts, const JointPartition& best, double effort) {
  using namespace tuning;
  const double clusters = 1.0 * best.count()[kRows] + best.count()[kCols];
  double round = 0;
  for (int p = 0; p < parts.size(); ++p) {
    round += cost_of_round(parts[p], {best.counts[kRows], best.counts[axis_of_part(p)]});
  }
  const double most_stages =
      std::max(kStagesAtAnyCost, kMostStagesCost / (kRoundsPerStage * round));
  const double stages = std::clamp(clusters / kClustersPerStage, kLeastStages, most_stages);
  const double cost = stages * kRoundsPerStage * round;
  const double wanted =
      std::clamp(cost * clusters * clusters / kSquaredClustersPerAttempt, kLeastCost, kMostCost);
  const double grown = math::exp(std::min(clusters, kManyClusters * 1.0) / kClustersPerKickGrowth);
  const double kicks =
      std::min(std::max(kFirstKicks, grown), kMostWalkCost / (kRoundsPerKick * round));
  const bool walks =
      kicks >= kLeastKicks && std::any_of(parts.begin(), parts.end(), has_binding_cell);
  const double attempts = effort * std::max(1.0, (walks ? kShareBesideWalk : 1) * wanted / cost);
  return {1 + static_cast<int>((stages - 1) * std::min(attempts, 1.0)), std::max(attempts, 1.0),
          cost < kCheapCost ? kAtOnce : 1,
          walks ? static_cast<int>(std::min(effort * kicks / kAtOnce, 1e9)) : 0};
}

}  // namespace coblock
