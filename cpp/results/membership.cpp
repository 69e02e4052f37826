#include "results/membership.hpp"

#include "model/choice.hpp"

namespace coblock {

Membership::Membership(const Problem& problem, const Partition& partition, int side,
                       Workers& workers)
    : partition_(partition), workers_(workers), clusters_(partition.count[side]) {
  profiles_.build(problem, partition, side, workers);
  mixture_.reset(profiles_, partition.labels[side]);
}

int Membership::grain() const {
  const int blocks_per_task = profiles_.curves() ? 10'000 : 200'000;
  return 1 + blocks_per_task / clusters_ / length(profiles_.unit());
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

void Membership::of_new(const Data& added, const Visit& visit) const {
  const Problem& problem = profiles_.problem();
  const Ties encoded = problem.ties_of_new(added, profiles_.side(), workers_);
  for (const double value : encoded.value) {
    if (std::abs(value) > 1e100) throw InputError("a new cell is too far from the fitted data");
  }
  Profiles newcomers;
  newcomers.build(problem, partition_, profiles_.side(), encoded, workers_);
  workers_.for_ranges(newcomers.nodes(), grain(), [&](int first, int end) {
    Mixture::Scratch scratch;
    for (int node = first; node < end; ++node) {
      visit({node, normalised(mixture_.gains(newcomers, node, scratch)), 0});
    }
  });
}

double Membership::activity(int node, int cluster) const {
  const Strip strip = mixture_.strip(cluster);
  const double mass = profiles_[node].mass, joins = cluster != mixture_.labels()[node];
  return profiles_.problem().link().activity(mass, strip.size + joins, strip.mass + joins * mass);
}

}  // namespace coblock
