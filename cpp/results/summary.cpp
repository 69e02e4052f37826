#include "results/summary.hpp"

#include "core/math.hpp"
#include "results/block_statistics.hpp"
#include "results/membership.hpp"

#include <tuple>

namespace coblock {

Members members_by_typicality(const Problem& problem, const Partition& partition, int side,
                              Workers& workers) {
  const Labels& labels = partition.labels[side];
  Members members{sequence(length(labels)), std::vector<double>(labels.size())};
  std::vector<double> margin(labels.size());  // tells apart the probabilities that round to 1
  const Membership membership(problem, partition, side, workers);
  membership.of_fitted(members.ordered, [&](const Membership::Node& node) {
    members.probability[node.position] = node.probabilities[labels[node.position]];
    margin[node.position] = node.margin;
  });
  const auto key = [&](int node) {
    return std::tuple(labels[node], -members.probability[node], -margin[node]);
  };
  std::stable_sort(members.ordered.begin(), members.ordered.end(),
                   [&](int a, int b) { return key(a) < key(b); });
  return members;
}

std::vector<int> typical_members(const Members& members, const std::vector<int>& sizes) {
  std::vector<int> typical;
  auto first = members.ordered.begin();
  for (const int size : sizes) {
    typical.insert(typical.end(), first, first + std::min(size, kTypicalMembers));
    first += size;
  }
  return typical;
}

double missing_cells(const Data& data) {
  if (data.background_missing) {
    return 1.0 * data.shape[kRows] * data.shape[kCols] - length(data.rows.index);
  }
  return static_cast<double>(std::count_if(data.rows.value.begin(), data.rows.value.end(),
                                           [](double value) { return std::isnan(value); }));
}

// The blocks' log likelihood ratio against one block is that of the clusters' totals plus that of
// the pattern of links given those totals.
bool differs_mostly_by_activity(const Problem& problem, const Partition& partition,
                                Workers& workers) {
  constexpr int kManyClusters = 10;  // on both sides together
  const auto [rows, cols] = partition.count;
  if (find_family(problem.data().model)->cell != Cell::kCount || problem.link().has_cluster_score ||
      problem.with_effects() || rows + cols < kManyClusters || missing_cells(problem.data()) > 0) {
    return false;
  }
  const BlockStatistics blocks(problem, partition, workers);
  std::vector<double> row_total(rows), col_total(cols);
  double total = 0;
  for (int k = 0; k < rows; ++k) {
    for (int g = 0; g < cols; ++g) {
      for (double* sum : {&row_total[k], &col_total[g], &total}) *sum += blocks.at(k, g)[1];
    }
  }
  const double mean = total / problem.nodes(kRows) / problem.nodes(kCols);
  double of_blocks = 0, of_pattern = 0;
  for (int k = 0; k < rows; ++k) {
    for (int g = 0; g < cols; ++g) {
      const double cells = blocks.at(k, g)[0], count = blocks.at(k, g)[1];
      if (count == 0) continue;
      of_blocks += count * math::log(count / (cells * mean));
      of_pattern += count * math::log(count * total / (row_total[k] * col_total[g]));
    }
  }
  return of_pattern < 0.5 * of_blocks;
}

}  // namespace coblock
