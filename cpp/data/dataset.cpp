#include "data/dataset.hpp"

namespace coblock {

Dataset::Dataset(PartData matrix) : shape{matrix.data.shared_rows(), matrix.data.shape[kCols]} {
  matrix.columns = sequence(shape[kCols]);
  parts.push_back(std::move(matrix));
}

int Dataset::first_column(int source) const {
  int first = 0;
  for (int before = 0; before < source; ++before) first += sources[before].columns;
  return first;
}

std::vector<std::pair<int, int>> Dataset::places() const {
  std::vector<std::pair<int, int>> place(shape[kCols], {kNoCluster, kNoCluster});
  for (int p = 0; p < length(parts); ++p) {
    for (int j = 0; j < length(parts[p].columns); ++j) place[parts[p].columns[j]] = {p, j};
  }
  return place;
}

Labels Dataset::col_labels(const JointPartition& partition) const {
  Labels labels(shape[kCols], kNoCluster);
  for (int p = 0; p < length(parts); ++p) {
    const int axis = axis_of_part(p), first = partition.first_cluster(axis);
    for (int j = 0; j < length(parts[p].columns); ++j) {
      labels[parts[p].columns[j]] = first + partition.labels[axis][j];
    }
  }
  return labels;
}

JointPartition Dataset::partition(const Labels& row_labels, const Labels& col_labels) const {
  JointPartition joint(std::vector<int>(1 + parts.size()));
  joint.labels[kRows] = row_labels;
  for (int p = 0; p < length(parts); ++p) {
    for (const int col : parts[p].columns) joint.labels[axis_of_part(p)].push_back(col_labels[col]);
  }
  joint.make_canonical();
  return joint;
}

}  // namespace coblock
