// Columns in units of their own. The cells that it sees are data/normal_scores.hpp's.
#pragma once
#include "links/gaussian.hpp"

namespace coblock::COBLOCK_ISA {

struct Ranks : Gaussian {
  static constexpr const char* kName = "ranks";
  static constexpr bool kByRank = true;

  // Means spread about as widely as the scores, and a block's variance is about a third of theirs.
  Ranks(const Data& data, PriorReader& prior)
      : Gaussian({moments_of(data).observed, 0, 0, 1}, true, prior, {0.3, 3}) {}
};

}  // namespace coblock::COBLOCK_ISA
