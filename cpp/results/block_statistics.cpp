#include "results/block_statistics.hpp"

#include "data/wording.hpp"
#include "model/mixture.hpp"

namespace coblock {

void check_block_limit(std::array<int, 2> count, int numbers_per_block) {
  const double most = std::floor(kMostBlockStatistics / numbers_per_block);
  if (1.0 * count[kRows] * count[kCols] <= most) return;
  throw InputError(count_text(count[kRows]) + " x " + count_text(count[kCols]) +
                   " clusters make too many blocks: the limit for this model is " +
                   count_text(most));
}

BlockStatistics::BlockStatistics(const Problem& problem, const Partition& partition,
                                 Workers& workers)
    : groups_(partition.count[kCols]), planes_(problem.link().planes) {
  const auto [rows, cols] = partition.count;
  check_block_limit(partition.count, problem.link().planes);
  stats_.resize(rows * groups_ * planes_);
  const std::vector<double> unit = group_units(problem, partition, kRows);
  const auto members = members_of(partition.labels[kRows], rows);
  workers.for_ranges(rows, rows / 16 + 1, [&](int first, int end) {
    TallySheet sheet(groups_, planes_);
    std::vector<int> group(groups_ + 1);
    std::vector<double> entries((groups_ + 1) * planes_);
    for (int k = first; k < end; ++k) {
      for (int g = 0; g < partition.count[kCols]; ++g) at(k, g)[0] = length(members[k]) * unit[g];
      for (const int node : members[k]) {
        if (node % 256 == 0) workers.checkpoint();
        const int touched =
            problem.link().tally(problem.ties(kRows), node, partition.labels[kCols].data(), sheet,
                                 group.data(), entries.data());
        for (int e = 0; e < touched; ++e) {
          for (std::size_t p = 0; p < planes_; ++p) at(k, group[e])[p] += entries[e * planes_ + p];
        }
      }
    }
  });
  mass_ = {std::vector<double>(rows), std::vector<double>(cols)};
  for (int k = 0; k < rows && problem.link().has_cluster_score; ++k) {
    for (int g = 0; g < cols; ++g) {
      mass_[kRows][k] += at(k, g)[1];
      mass_[kCols][g] += at(k, g)[1];
    }
  }
}

}  // namespace coblock
