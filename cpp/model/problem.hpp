// Data, link model and priors together: all that the ICL of a partition depends on.
#pragma once
#include "core/workers.hpp"
#include "dispatch/registry.hpp"
#include "data/partition.hpp"

namespace coblock {

class Problem {
 public:
  // `data` is valid for its model. Throws InputError for a bad hyperparameter.
  Problem(const Data& data, const Prior& prior, double alpha, double beta);

  const Data& data() const { return data_; }
  const Link& link() const { return *link_; }
  const Prior& prior() const { return prior_; }  // with the defaults filled in
  int nodes(int side) const { return data_.shape[side]; }
  double concentration(int side) const { return concentration_[side]; }  // alpha or beta

  // The stored cells of each node of a side, encoded for the link model.
  const Ties& ties(int side) const { return ties_[side]; }
  Ties encoded(const Ties& raw) const;

  // A change of the ICL below this may be rounding error.
  double tolerance() const { return 1e-9 + 4e-15 * link_->magnitude; }

  // The log prior of one side's labels is count_score plus each cluster's size_score.
  double count_score(int side, int clusters) const;
  double size_score(int side, double size) const;

  // Exact, with every constant. Its last bits depend on how the clusters are numbered: what users
  // see comes from the canonical numbering.
  double icl(const Partition& partition, Workers& workers) const;

  // Calls visit(row cluster, its blocks) from several threads, so that the memory does not grow
  // with the number of blocks. They come as [plane][padded group], observed cells in plane 0.
  void for_each_strip(const Partition& partition, Workers& workers,
                      const std::function<void(int, const double*)>& visit) const;

  // The terms of the ICL that belong to one side alone, and to no block.
  double side_score(const Partition& partition, int side) const;

 private:
  Data data_;
  std::unique_ptr<Link> link_;
  Prior prior_;
  std::array<double, 2> concentration_;
  std::array<Ties, 2> ties_;
  std::array<std::vector<double>, 2> small_size_score_;
  std::array<std::vector<double>, 2> node_mass_;  // only where the model has cluster scores
};

// The units (see kernel/layout.hpp) of a side's groups, padded.
std::vector<double> group_units(const Problem& problem, const Partition& partition, int side);

}  // namespace coblock
