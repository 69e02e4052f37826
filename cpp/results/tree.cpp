#include "results/tree.hpp"

#include "results/elbow.hpp"

namespace coblock {
namespace {

struct Branch {
  std::vector<int> leaves;
  double total = 0, observed = 0;

  double mean() const { return observed > 0 ? total / observed : -kInfinity; }
};

std::vector<Branch> leaves_of(const Data& data, const Partition& partition, int side) {
  std::vector<Branch> branches;
  const double unit = data.background_missing ? 0 : data.shape[1 - side];
  for (const int size : partition.sizes(side)) {
    branches.push_back({{length(branches)}, 0, size * unit});
  }
  for (int row = 0; row < data.shape[kRows]; ++row) {
    for (int tie = data.rows.start[row]; tie < data.rows.start[row + 1]; ++tie) {
      Branch& branch = branches[partition.labels[side][side == kRows ? row : data.rows.index[tie]]];
      const double value = data.rows.value_at(tie);
      branch.observed += std::isnan(value) ? -1 : data.background_missing;
      if (!std::isnan(value)) branch.total += value;
    }
  }
  return branches;
}

}  // namespace

JointPartition cut(const JointPartition& partition, const std::vector<Merge>& merges,
                   std::array<int, 2> count) {
  std::vector<std::vector<int>> parents;
  for (const int clusters : partition.counts) parents.push_back(sequence(clusters));
  std::array<int, 2> left = partition.count();
  for (const Merge& merge : merges) {
    const int side = side_of_axis(merge.axis);
    if (left[side]-- > count[side]) parents[merge.axis][merge.absorbed] = merge.kept;
  }
  JointPartition coarse = partition;
  for (int axis = 0; axis < partition.axes(); ++axis) {
    std::vector<int>& parent = parents[axis];
    for (int& above : parent) above = parent[above];  // A parent has the lower label, so is done.
    for (int& label : coarse.labels[axis]) label = parent[label];
  }
  coarse.make_canonical();
  return coarse;
}

std::vector<int> main_branches(const MergePath& path, double start, int axis, int clusters) {
  constexpr int kMostLines = 64, kLeastBranches = 3, kMostBranches = 20;
  std::vector<int> parent = sequence(clusters);
  if (clusters <= kMostLines) return parent;
  std::vector<Merge> merges;
  std::vector<double> explained{0};
  for (int i = length(path.merges) - 1; i >= 0; --i) {
    if (path.merges[i].axis != axis) continue;
    merges.push_back(path.merges[i]);
    explained.push_back(explained.back() +
                        std::max(0.0, (i > 0 ? path.icl[i - 1] : start) - path.icl[i]));
  }
  for (int i = elbow(explained, kLeastBranches, kMostBranches) - 1; i < length(merges); ++i) {
    parent[merges[i].absorbed] = merges[i].kept;
  }
  for (int& above : parent) above = parent[above];
  return parent;
}

std::vector<int> leaf_order(const Parts& parts, const JointPartition& partition,
                            const std::vector<Merge>& merges, int axis) {
  const int part = axis == kRows ? 0 : part_of_axis(axis);
  std::vector<Branch> branches =
      leaves_of(parts[part].data(), parts.own(partition, part), side_of_axis(axis));
  for (const Merge& merge : merges) {
    if (merge.axis != axis) continue;
    Branch& kept = branches[merge.kept];
    const Branch absorbed = std::move(branches[merge.absorbed]);
    const auto at = absorbed.mean() > kept.mean() ? kept.leaves.begin() : kept.leaves.end();
    kept.leaves.insert(at, absorbed.leaves.begin(), absorbed.leaves.end());
    kept.total += absorbed.total;
    kept.observed += absorbed.observed;
  }
  return branches[0].leaves;
}

}  // namespace coblock
