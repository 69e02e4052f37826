#include "data/joint_partition.hpp"

namespace coblock {

JointPartition::JointPartition(Partition one) : counts{one.count[kRows], one.count[kCols]} {
  for (Labels& side : one.labels) labels.push_back(std::move(side));
}

JointPartition::JointPartition(const std::vector<int>& nodes) : counts(nodes.size(), 1) {
  for (const int size : nodes) labels.emplace_back(size);
}

std::vector<int> JointPartition::axes_of(int side) const {
  std::vector<int> found = sequence(side == kRows ? 1 : axes() - 1);
  for (int& axis : found) axis += side;
  return found;
}

std::array<int, 2> JointPartition::count() const { return {counts[kRows], first_cluster(axes())}; }

int JointPartition::first_cluster(int axis) const {
  int first = 0;
  for (int before = kCols; before < axis; ++before) first += counts[before];
  return first;
}

Partition JointPartition::side_by_side() const {
  Partition whole{{labels[kRows], {}}, count()};
  for (const int axis : axes_of(kCols)) {
    const int first = first_cluster(axis);
    for (const int label : labels[axis]) whole.labels[kCols].push_back(first + label);
  }
  return whole;
}

void JointPartition::set_side(int side, Labels new_labels) {
  if (side == kRows) return set(kRows, std::move(new_labels));
  auto next = new_labels.begin();
  for (const int axis : axes_of(kCols)) {
    const auto first = std::exchange(next, next + length(labels[axis]));
    set(axis, {first, next});
  }
}

Partition JointPartition::of_part(int part, const Data& data) const {
  const int axis = axis_of_part(part);
  Partition own{{labels[kRows], labels[axis]}, {counts[kRows], counts[axis]}};
  if (data.lacking_rows.empty()) return own;
  Labels& rows = own.labels[kRows];
  for (const int row : data.lacking_rows) rows[row] = kLacking;
  rows.erase(std::remove(rows.begin(), rows.end(), kLacking), rows.end());
  return own;
}

void JointPartition::make_canonical() {
  for (int axis = 0; axis < axes(); ++axis) set(axis, by_falling_size(labels[axis]));
}

}  // namespace coblock
