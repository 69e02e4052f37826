// The probability of each cluster for a node of one side, given all the other labels.
#pragma once
#include "model/mixture.hpp"

namespace coblock {

class Membership {
 public:
  Membership(const Problem& problem, const Partition& partition, int side, Workers& workers);
  Membership(const Membership&) = delete;

  struct Node {
    int position;                 // among those that were asked for
    const double* probabilities;  // one for each cluster
    double margin;  // the log odds of a fitted node's own cluster against the best other
  };

  // It is called from several threads.
  using Visit = std::function<void(const Node&)>;

  void of_fitted(const std::vector<int>& nodes, const Visit& visit) const;

  // Each row of `added` is a new node, placed on its own.
  void of_new(const Data& added, const Visit& visit) const;

  // What multiplies the block means of a fitted node, if it is in this cluster.
  double activity(int node, int cluster) const;

 private:
  int grain() const;
  const double* normalised(double* gains) const;

  const Partition& partition_;
  Workers& workers_;
  const int clusters_;
  Profiles profiles_;
  Mixture mixture_;
};

}  // namespace coblock
