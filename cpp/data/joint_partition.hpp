// A co-clustering of matrices that share their rows.
#pragma once
#include "data/data.hpp"
#include "data/partition.hpp"

namespace coblock {

// An axis is a set of nodes with clusters of its own: kRows, or the columns of one part. With one
// part the axes are the two sides.
constexpr int axis_of_part(int part) { return kCols + part; }
constexpr int part_of_axis(int axis) { return axis - kCols; }
constexpr int side_of_axis(int axis) { return axis == kRows ? kRows : kCols; }

struct JointPartition {
  std::vector<Labels> labels;  // for each axis, as in Partition
  std::vector<int> counts;

  JointPartition() = default;
  explicit JointPartition(Partition one);

  // One cluster on each axis.
  explicit JointPartition(const std::vector<int>& nodes);

  int axes() const { return length(labels); }
  std::vector<int> axes_of(int side) const;
  std::vector<int> sizes(int axis) const { return sizes_of(labels[axis], counts[axis]); }

  // The columns' is that of all parts together.
  std::array<int, 2> count() const;

  // Takes labels from 0 with gaps.
  void set(int axis, Labels new_labels) {
    counts[axis] = close_gaps(labels[axis] = std::move(new_labels));
  }

  // The parts stand side by side, and their clusters are numbered on from one to the next.
  Partition side_by_side() const;
  int first_cluster(int axis) const;

  // The reverse, from labels with gaps. A cluster that spans parts becomes one in each.
  void set_side(int side, Labels new_labels);

  // For the nodes that the part's data has.
  Partition of_part(int part, const Data& data) const;

  // Numbers the clusters of each axis by falling size.
  void make_canonical();
};

}  // namespace coblock
