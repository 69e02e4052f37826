// What the merges of a partition give: coarser partitions, and an order for its clusters.
#pragma once
#include "results/merge_path.hpp"

namespace coblock {

// Makes each side's first merges until `count` clusters are left, so all cuts are nested. The
// result is canonical.
JointPartition cut(const JointPartition& partition, const std::vector<Merge>& merges,
                   std::array<int, 2> count);

// One axis's clusters as the leaves of its tree. At each fork the branch with the larger cells, on
// average, comes first; for the rows, those of the first part.
std::vector<int> leaf_order(const Parts& parts, const JointPartition& partition,
                            const std::vector<Merge>& merges, int axis);

// Of an axis with very many clusters, the main level: for each cluster, one that stands for its
// branch there. With fewer, each stands for itself. `start` is the ICL before the merges.
std::vector<int> main_branches(const MergePath& path, double start, int axis, int clusters);

}  // namespace coblock
