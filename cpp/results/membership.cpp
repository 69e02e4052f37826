#include "results/membership.hpp"

#include "model/choice.hpp"

namespace coblock {

Membership::Membership(const Parts& parts, const JointPartition& partition, int axis,
                       Workers& workers)
    : parts_(parts),
      partition_(partition),
      workers_(workers),
      axis_(axis),
      clusters_(partition.counts[axis]) {
  profiles_.build(parts, partition, axis, workers);
  mixture_.reset(profiles_, partition.labels[axis]);
}

int Membership::grain() const {
  const int blocks_per_task = profiles_.has_effects() ? 10'000 : 200'000;
  return 1 + blocks_per_task / clusters_ / profiles_.blocks();
}

// Over the fitted clusters: a node does not open a new one.
const double* Membership::normalised(double* gains) const {
  std::fill(gains + clusters_, gains + padded(clusters_), -kInfinity);
  const double total = to_weights(gains, clusters_);
  for (int k = 0; k < clusters_; ++k) gains[k] /= total;
  return gains;
}

void Membership::of_fitted(const std::vector<int>& nodes, const Visit& visit) const {
  workers_.for_ranges(length(nodes), grain(), [&](int first, int end) {
    Mixture::Scratch scratch;
    for (int position = first; position < end; ++position) {
      const int node = nodes[position];
      double* const gains = mixture_.gains(node, scratch);
      double margin = kInfinity;
      for (int k = 0; k < clusters_; ++k) {
        if (k != mixture_.labels()[node]) margin = std::min(margin, -gains[k]);
      }
      visit({position, normalised(gains), margin});
    }
  });
}

void Membership::of_new(const std::vector<Data>& added, const Visit& visit) const {
  Profiles newcomers;
  newcomers.build_new(parts_, partition_, axis_, added, workers_);
  workers_.for_ranges(newcomers.nodes(), grain(), [&](int first, int end) {
    Mixture::Scratch scratch;
    for (int node = first; node < end; ++node) {
      visit({node, normalised(mixture_.gains(newcomers, node, scratch)), 0});
    }
  });
}

double Membership::activity(int part, int node, int cluster) const {
  const PartProfiles& nodes = profiles_.in(part);
  if (!nodes.has(node)) return 1;
  const Strip strip = mixture_.in(part).strip(cluster);
  const double mass = nodes[node].mass, joins = cluster != mixture_.labels()[node];
  return nodes.problem().link().activity(mass, strip.size + joins, strip.mass + joins * mass);
}

}  // namespace coblock
