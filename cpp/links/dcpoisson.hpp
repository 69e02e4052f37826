// Poisson counts where each node has its own activity, uniform on the simplex within its cluster
// and integrated out (Come, Jouvin, Latouche and Bouveyron, 2021).
#pragma once
#include "links/poisson.hpp"

namespace coblock::COBLOCK_ISA {

struct DcPoisson : Poisson {
  static constexpr const char* kName = "dcpoisson";
  static constexpr bool kAllowsMissing = false;
  static constexpr bool kHasClusterScore = true;

  DcPoisson(const Data& data, PriorReader& prior)
      : Poisson(data, prior),
        factorials_(1, moments_of(data).total + std::max(data.shape[kRows], data.shape[kCols])) {
    constant += log_factorials_of_totals(data);
  }

  COBLOCK_INLINE Lanes cluster_score(Lanes size, Lanes mass) const {
    return mass * log(size) - factorials_.between(size - 1.0, mass);
  }

  double activity(double node_mass, double size, double mass) const {
    return size * (node_mass + 1) / (size + mass);
  }

 private:
  Rises factorials_;
};

}  // namespace coblock::COBLOCK_ISA
