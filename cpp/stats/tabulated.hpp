// A distribution that is known on a fine grid.
#pragma once
#include "core/base.hpp"

namespace coblock {

struct Tabulated {
  // `at` rises. Each point's probability is spread halfway to its neighbours; they add up to 1.
  std::vector<double> at, probability;

  double mean() const;
  double quantile(double share_below) const;

  // At most `count` points and their probabilities, with the same first 2 * count - 1 moments
  // (Gauss's rule).
  std::vector<std::pair<double, double>> condensed(int count) const;
};

}  // namespace coblock
