// The list of link models with row and column effects. All instruction sets share them.
#pragma once
#include "links/negbin.hpp"
#include "links/ordinal.hpp"

namespace coblock {

inline std::vector<Family> effect_families() {
  return {effect_family<NegBin>(), effect_family<Ordinal>()};
}

}  // namespace coblock
