// The probability of each cluster for a node of one axis, given all the other labels.
#pragma once
#include "model/mixture.hpp"

namespace coblock {

class Membership {
 public:
  Membership(const Parts& parts, const JointPartition& partition, int axis, Workers& workers);
  Membership(const Membership&) = delete;

  struct Node {
    int position;                 // among those that were asked for
    const double* probabilities;  // one for each cluster
    double margin;  // the log odds of a fitted node's own cluster against the best other
  };

  // It is called from several threads.
  using Visit = std::function<void(const Node&)>;

  void of_fitted(const std::vector<int>& nodes, const Visit& visit) const;

  // Each new node is placed on its own. See Profiles::build_new.
  void of_new(const std::vector<Data>& added, const Visit& visit) const;

  // What multiplies the block means of a fitted node, if it is in this cluster. `part` counts
  // among those that the axis lies in.
  double activity(int part, int node, int cluster) const;

 private:
  int grain() const;
  const double* normalised(double* gains) const;

  const Parts& parts_;
  const JointPartition& partition_;
  Workers& workers_;
  const int axis_, clusters_;
  Profiles profiles_;
  Mixture mixture_;
};

}  // namespace coblock
