// Ties that are present or absent, with a Beta(eta, eta) prior: two categories.
#pragma once
#include "links/categorical.hpp"

namespace coblock::COBLOCK_ISA {

struct Bernoulli : CategoryCounts<2> {
  static constexpr const char* kName = "bernoulli";
  static constexpr Cell kCell = Cell::kBinary;
  static constexpr int kCachedPlanes = 2;

  Bernoulli(const Data& data, PriorReader& prior)
      : CategoryCounts(data, 2, prior.shape("eta", 1)) {}

  COBLOCK_INLINE void tally(double value, double* stats) const { stats[1] += value; }

  // In a sparse network a node mostly has one tie in a group, so that gain is kept ready.
  COBLOCK_INLINE Lanes cached(const Blocks& grown, Lanes grown_score, int plane) const {
    if (plane == 0) return CategoryCounts::cached(grown, grown_score, plane);
    const Lanes zeros_left = max((grown.cells() - grown.stat(1)) - 1.0, splat(0));
    return log((grown.stat(1) + weight()) / (zeros_left + weight()));
  }

  // For an entry of one tie and no missing cell. The product and `&` avoid branches.
  COBLOCK_INLINE int ready_plane(const double* entry) const {
    constexpr int kGainOfOneTie = kFixedPlanes + 1;
    return kGainOfOneTie * (is_zero(entry[0]) & (entry[1] == 1));
  }

  Marginal posterior(const double* stats, int) const { return share_of(stats, 1); }
};

}  // namespace coblock::COBLOCK_ISA
