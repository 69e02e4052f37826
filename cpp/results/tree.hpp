// What the merges of a partition give: coarser partitions, and an order for its clusters.
#pragma once
#include "results/merge_path.hpp"

namespace coblock {

// Makes each side's first merges until `count` clusters are left, so all cuts are nested. The
// result is canonical.
Partition cut(const Partition& partition, const std::vector<Merge>& merges,
              std::array<int, 2> count);

// One side's clusters as the leaves of its tree. At each fork the branch with the larger cells, on
// average, comes first.
std::vector<int> leaf_order(const Data& data, const Partition& partition,
                            const std::vector<Merge>& merges, int side);

}  // namespace coblock
