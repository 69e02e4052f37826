#include "explore/directions.hpp"

#include "data/moments.hpp"
#include "results/block_statistics.hpp"

#include <numeric>

namespace coblock {
namespace {

// For each row cluster, one number for each coordinate.
using Departures = std::vector<std::vector<double>>;

class PartDepartures {
 public:
  PartDepartures(const Problem& problem, const Partition& partition, Workers& workers)
      : problem_(problem),
        partition_(partition),
        blocks_(problem, partition, workers),
        clusters_(partition.count[kRows]),
        groups_(partition.count[kCols]) {}

  void append_to(Departures& all) const {
    const Cell cell = cell_kind(problem_.data());
    if (cell == Cell::kCount) return append_counts(all);
    const double deviation = cell == Cell::kReal ? moments_of(problem_.data()).deviation : 1;
    const auto root = [](double share) { return 2 * std::sqrt(share); };
    for (int g = 0; g < groups_; ++g) {
      const auto append = [&](int category, auto transform) {
        const double weight = std::sqrt(cells(g) / problem_.nodes(kRows));
        const double centre = transform(average(g, category));
        for (int k = 0; k < clusters_; ++k) {
          all[k].push_back(weight * (transform(mean(k, g, category)) - centre));
        }
      };
      if (cell == Cell::kBinary || cell == Cell::kCategory) {
        for (int c = 0; c < problem_.link().marginals; ++c) append(c, root);
        if (cell == Cell::kBinary) append(0, [&](double share) { return root(1 - share); });
      } else if (deviation > 0) {
        append(0, [&](double x) { return x / deviation; });
      }
    }
  }

 private:
  double mean(int k, int g, int category = 0) const {
    return problem_.link().posterior(blocks_.at(k, g), category).mean();
  }

  double cells(int g) const {
    double cells = 0;
    for (int k = 0; k < clusters_; ++k) cells += blocks_.at(k, g)[0];
    return cells;
  }

  double average(int g, int category = 0) const {
    double sum = 0;
    for (int k = 0; k < clusters_; ++k) sum += blocks_.at(k, g)[0] * mean(k, g, category);
    return cells(g) > 0 ? sum / cells(g) : mean(0, g, category);
  }

  // The root of what an average row of each cluster would hold in each column cluster.
  void append_counts(Departures& all) const {
    const Ties& rows = problem_.data().rows;
    std::vector<double> usual(groups_), averages(groups_), own(groups_);
    for (int tie = 0; tie < length(rows.index); ++tie) {
      const double count = rows.value_at(tie) / problem_.nodes(kRows);
      if (count > 0) usual[partition_.labels[kCols][rows.index[tie]]] += count;
    }
    for (int g = 0; g < groups_; ++g) averages[g] = average(g);
    const double total = std::accumulate(usual.begin(), usual.end(), 0.0);
    const bool ignores_totals = problem_.link().has_cluster_score || problem_.with_effects();
    for (int k = 0; k < clusters_ && total > 0; ++k) {
      for (int g = 0; g < groups_; ++g) own[g] = usual[g] * mean(k, g) / averages[g];
      const double scale =
          ignores_totals ? total / std::accumulate(own.begin(), own.end(), 0.0) : 1;
      for (int g = 0; g < groups_; ++g) {
        all[k].push_back(2 * (std::sqrt(scale * own[g]) - std::sqrt(usual[g])));
      }
    }
  }

  const Problem& problem_;
  const Partition& partition_;
  const BlockStatistics blocks_;
  const int clusters_, groups_;
};

}  // namespace

std::vector<double> direction_products(const Parts& parts, const JointPartition& partition,
                                       Workers& workers) {
  const std::vector<int> sizes = partition.sizes(kRows);
  Departures departures(sizes.size());
  for (int p = 0; p < parts.size(); ++p) {
    const Partition own = parts.own(partition, p);
    PartDepartures(parts[p], own, workers).append_to(departures);
  }
  const auto product = [](const std::vector<double>& a, const std::vector<double>& b) {
    double sum = 0;
    for (std::size_t i = 0; i < a.size(); ++i) sum += a[i] * b[i];
    return sum;
  };
  for (int k = 0; k < length(sizes); ++k) {
    const double norm = std::sqrt(product(departures[k], departures[k]));
    for (double& x : departures[k]) x = norm > 0 && norm < kInfinity ? x / norm * sizes[k] : 0;
  }
  std::vector<double> products;
  for (const auto& a : departures) {
    for (const auto& b : departures) products.push_back(product(a, b));
  }
  return products;
}

}  // namespace coblock
