// Every node of one axis, summed by the clusters opposite. While those stay as they are, the ICL is
// a sum over this axis's clusters, and the search needs nothing more of the data.
#pragma once
#include "model/part_profiles.hpp"
#include "model/parts.hpp"

namespace coblock {

// Each build keeps the memory of the one before.
class Profiles {
 public:
  using Form = PartProfiles::Form;

  void build(const Parts& parts, const JointPartition& partition, int axis, Workers& workers);

  // For nodes that are not in the data, as the rows of `added`: one for each part that the axis
  // lies in.
  void build_new(const Parts& parts, const JointPartition& partition, int axis,
                 const std::vector<Data>& added, Workers& workers);

  // For one matrix, and perhaps for only some of its nodes.
  void build(const Problem& problem, const Partition& partition, int side, Workers& workers,
             Form form = Form::kSparse) {
    build(problem, partition, side, problem.ties(side), workers, form);
  }
  void build(const Problem& problem, const Partition& partition, int side, const Ties& ties,
             Workers& workers, Form form = Form::kSparse);

  // The rows lie in all parts, and columns in one.
  int parts() const { return length(parts_); }
  const PartProfiles& in(int part) const { return parts_[part]; }

  int nodes() const { return nodes_; }
  const LabelPrior& label_prior() const { return *label_prior_; }
  double tolerance() const { return tolerance_; }

  // The blocks of one cluster, padded, and whether any of them needs integrals.
  int blocks() const;
  bool has_effects() const;

  // Starts to load a node that will soon be read out of order.
  void prefetch(int node) const {
    for (const PartProfiles& part : parts_) part.prefetch(node);
  }

 private:
  void build(const Parts& parts, const JointPartition& partition, int axis,
             const std::vector<Data>* added, Workers& workers);

  std::vector<PartProfiles> parts_;
  const LabelPrior* label_prior_ = nullptr;
  int nodes_ = 0;
  double tolerance_ = 0;
};

}  // namespace coblock
