#include "results/tree.hpp"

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

Partition cut(const Partition& partition, const std::vector<Merge>& merges,
              std::array<int, 2> count) {
  std::array<Labels, 2> labels = partition.labels;
  for (const int side : {kRows, kCols}) {
    std::vector<int> parent = sequence(partition.count[side]);
    int left = partition.count[side];
    for (const Merge& merge : merges) {
      if (merge.side == side && left-- > count[side]) parent[merge.absorbed] = merge.kept;
    }
    for (int& above : parent) above = parent[above];  // A parent has the lower label, so is done.
    for (int& label : labels[side]) label = parent[label];
  }
  return canonical(labels);
}

std::vector<int> leaf_order(const Data& data, const Partition& partition,
                            const std::vector<Merge>& merges, int side) {
  std::vector<Branch> branches = leaves_of(data, partition, side);
  for (const Merge& merge : merges) {
    if (merge.side != side) continue;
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
