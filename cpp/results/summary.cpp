#include "results/summary.hpp"

#include "core/math.hpp"
#include "results/block_statistics.hpp"
#include "results/membership.hpp"

#include <tuple>

namespace coblock {
namespace {

constexpr int kManyClusters = 10;  // on both sides together

// The weighted squares that are left of a K x G table once each row and column has had its mean
// taken out in turn, as a share of those about the overall mean.
double share_of_interaction(std::vector<double> x, const std::vector<double>& weight,
                            std::array<int, 2> count) {
  constexpr int kSweeps = 10;
  const auto centre = [&](int sets, auto set_of) {
    std::vector<double> sum(sets), total(sets);
    for (int i = 0; i < length(x); ++i) {
      sum[set_of(i)] += weight[i] * x[i];
      total[set_of(i)] += weight[i];
    }
    double squares = 0;
    for (int i = 0; i < length(x); ++i) {
      if (weight[i] > 0) x[i] -= sum[set_of(i)] / total[set_of(i)];
      squares += weight[i] * x[i] * x[i];
    }
    return squares;
  };
  const double all = centre(1, [](int) { return 0; });
  double left = all;
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    centre(count[kRows], [&](int i) { return i / count[kCols]; });
    left = centre(count[kCols], [&](int i) { return i % count[kCols]; });
  }
  return all > 0 ? left / all : 1;
}

}  // namespace

Members members_by_typicality(const Parts& parts, const JointPartition& partition, int axis,
                              Workers& workers) {
  const Labels& labels = partition.labels[axis];
  Members members{sequence(length(labels)), std::vector<double>(labels.size())};
  std::vector<double> margin(labels.size());  // tells apart the probabilities that round to 1
  const Membership membership(parts, partition, axis, workers);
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

double missing_cells(const Data& data) {
  if (data.background_missing) {
    return 1.0 * data.shape[kRows] * data.shape[kCols] - length(data.rows.index);
  }
  return static_cast<double>(std::count_if(data.rows.value.begin(), data.rows.value.end(),
                                           [](double value) { return std::isnan(value); }));
}

double zero_cells(const Data& data) {
  if (!data.background_missing) {
    return 1.0 * data.shape[kRows] * data.shape[kCols] - length(data.rows.index);
  }
  return static_cast<double>(std::count(data.rows.value.begin(), data.rows.value.end(), 0.0));
}

// The blocks' log likelihood ratio against one block is that of the clusters' totals plus that of
// the pattern of links given those totals.
bool differs_mostly_by_activity(const Problem& problem, const Partition& partition,
                                Workers& workers) {
  const auto [rows, cols] = partition.count;
  if (cell_kind(problem.data()) != Cell::kCount || problem.link().has_cluster_score ||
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

// By the log odds of each block's mean rank, as a share of the highest.
bool differs_mostly_by_level(const Problem& problem, const Partition& partition, Workers& workers) {
  const auto [rows, cols] = partition.count;
  const Cell cell = cell_kind(problem.data());
  const int levels = length(problem.data().categories);
  if (!(cell == Cell::kBinary || (cell == Cell::kCategory && levels > 1)) ||
      rows + cols < kManyClusters) {
    return false;
  }
  const BlockStatistics blocks(problem, partition, workers);
  std::vector<double> log_odds, weight;
  for (int k = 0; k < rows; ++k) {
    for (int g = 0; g < cols; ++g) {
      const auto mean = [&](int c) { return problem.link().posterior(blocks.at(k, g), c).mean(); };
      double share = cell == Cell::kBinary ? mean(0) : 0;
      for (int c = 1; c < levels; ++c) share += mean(c) * c / (levels - 1);
      const bool inside = share > 0 && share < 1;
      log_odds.push_back(inside ? math::log(share / (1 - share)) : 0);
      weight.push_back(inside ? blocks.at(k, g)[0] * share * (1 - share) : 0);
    }
  }
  return share_of_interaction(log_odds, weight, partition.count) < 0.5;
}

}  // namespace coblock
