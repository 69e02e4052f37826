// All that is fitted together: one matrix, or the parts of a table or of several matrices.
#pragma once
#include "data/joint_partition.hpp"

namespace coblock {

constexpr const char* kMixed = "mixed";  // the model of every dataset that is not plain

// A matrix or a table as the user gave it.
struct Source {
  std::string name;  // empty for a table on its own
  int columns = 0;
  bool is_table = false, has_names = false;  // of its columns
};

struct PartData {
  Data data;
  std::string model_reason;
  bool absent_missing = false;

  std::string name = {};
  int source = 0;
  std::vector<int> columns = {};  // their positions, rising, among those of all sources in turn
  bool nominal = false;           // whether its numbers stand for categories, and have no mean
};

// The column label of a table's column that is in no part.
constexpr int kNoCluster = -1;

struct LeftOut {
  int column;
  std::string reason;
};

struct Dataset {
  std::array<int, 2> shape{};  // with the columns that are left out
  std::vector<PartData> parts;
  std::vector<Source> sources;
  std::vector<LeftOut> left_out;

  Dataset() = default;
  explicit Dataset(PartData matrix);

  // One matrix with one model. It has no sources.
  bool is_plain() const { return sources.empty(); }

  int first_column(int source) const;

  // For each column, its part and its place there; kNoCluster twice if it is left out.
  std::vector<std::pair<int, int>> places() const;

  // Column clusters are numbered on from part to part.
  Labels col_labels(const JointPartition& partition) const;

  // The canonical form of any integer labels. A column label that spans parts is one cluster in
  // each.
  JointPartition partition(const Labels& row_labels, const Labels& col_labels) const;
};

}  // namespace coblock
