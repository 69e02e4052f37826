// Ties that are present or absent, with a Beta(eta, eta) prior: two categories.
#pragma once
#include "links/categorical.hpp"

namespace coblock::COBLOCK_ISA {

struct Bernoulli : CategoryCounts<2> {
  static constexpr const char* kName = "bernoulli";
  static constexpr Cell kCell = Cell::kBinary;

  Bernoulli(const Data& data, PriorReader& prior)
      : CategoryCounts(data, 2, prior.shape("eta", 1)) {}

  COBLOCK_INLINE void tally(double value, double* stats) const { stats[1] += value; }

  Marginal posterior(const double* stats, int) const { return share_of(stats, 1); }
};

}  // namespace coblock::COBLOCK_ISA
