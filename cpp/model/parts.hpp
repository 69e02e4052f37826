// Matrices that share their rows, and so their row clusters. One matrix is the case of one part.
#pragma once
#include "data/joint_partition.hpp"
#include "model/problem.hpp"

namespace coblock {

// For each part; null where its model has no effects.
using PartEstimates = std::vector<std::shared_ptr<const Estimates>>;

class Parts {
 public:
  // They have the same alpha and the same number of shared rows.
  explicit Parts(std::vector<Problem> parts);

  int size() const { return length(parts_); }
  const Problem& operator[](int part) const { return parts_[part]; }
  auto begin() const { return parts_.begin(); }
  auto end() const { return parts_.end(); }

  // Whether there is one part, which has all the rows.
  bool is_one_matrix() const { return size() == 1 && parts_[0].data().lacking_rows.empty(); }

  // On a side: the shared rows, or the columns of all parts.
  int nodes(int side) const;
  const LabelPrior& label_prior(int axis) const;
  JointPartition one_block() const;

  // The partition of a part's own nodes.
  Partition own(const JointPartition& partition, int part) const {
    return partition.of_part(part, parts_[part].data());
  }

  // These are Problem's, for all parts together.
  bool has_effects() const;
  bool follows_labels() const;
  PartEstimates estimates() const;
  Parts at(const PartEstimates& estimates) const;
  Parts at_labels(const JointPartition& partition, Workers& workers) const;
  double tolerance() const { return tolerance_; }
  double icl(const JointPartition& partition, Workers& workers) const;

  // What turns the ICL of a part's own nodes into that with the prior of all the shared rows.
  double lacking_rows_score(const JointPartition& partition, int part) const;

  // What turns the sum of the parts' own ICLs into the whole's, where the rows' prior counts once.
  double sharing_score(const JointPartition& partition) const;

 private:
  std::vector<Problem> parts_;
  LabelPrior row_prior_;
  double tolerance_ = 0;
};

}  // namespace coblock
