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
  problem.for_each_strip(partition, workers, [&](int k, const double* strip) {
    const int groups = partition.count[kCols];
    for (int g = 0; g < groups; ++g) {
      for (std::size_t p = 0; p < planes_; ++p) at(k, g)[p] = strip[p * padded(groups) + g];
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
