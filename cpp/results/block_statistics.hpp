// The statistics of every block of a partition.
#pragma once
#include "model/problem.hpp"

namespace coblock {

// Throws InputError if these clusters make too many blocks to hold.
void check_block_limit(std::array<int, 2> count, int numbers_per_block);

class BlockStatistics {
 public:
  BlockStatistics(const Problem& problem, const Partition& partition, Workers& workers);

  // One block, as [plane] with the observed cells in plane 0.
  const double* at(int k, int g) const { return &stats_[(k * groups_ + g) * planes_]; }
  double* at(int k, int g) { return &stats_[(k * groups_ + g) * planes_]; }

  // The block of `cluster` on `side` and `group` on the other.
  double* seen_from(int side, int cluster, int group) {
    return side == kRows ? at(cluster, group) : at(group, cluster);
  }

  // Of one cluster's nodes together, as Profile::mass.
  double mass(int side, int cluster) const { return mass_[side][cluster]; }

 private:
  std::size_t groups_, planes_;
  std::vector<double> stats_;
  std::array<std::vector<double>, 2> mass_;
};

}  // namespace coblock
