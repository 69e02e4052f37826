// Special functions without branches, for any number of lanes. core/math.hpp has the checked forms.
#pragma once
#include "core/lanes.hpp"

namespace coblock::COBLOCK_ISA {

constexpr double kLog2 = 0.69314718055994530942;
// log 2 in two parts, the first short enough that its product with an exponent is exact.
constexpr double kLog2High = 0x1.62e42feep-1;
constexpr double kLog2Low = 0x1.a39ef35793c76p-33;

// Returns e and leaves x / 2^e, which lies in [sqrt(1/2), sqrt(2)). For positive normal x.
COBLOCK_INLINE Lanes take_exponent(Lanes& x) {
  constexpr std::uint64_t kOne = 0x3ff0000000000000, kRootHalf = 0x3fe6a09e667f3bcd;
  constexpr std::uint64_t kFraction = 0x000fffffffffffff, kTwoTo52 = 0x4330000000000000;
  const LaneBits shifted = to_bits(x) + (kOne - kRootHalf);
  x = from_bits((shifted & kFraction) + kRootHalf);
  return from_bits((shifted >> 52) | kTwoTo52) - (0x1p52 + 1023);
}

// For positive normal x, from the series log x = 2 atanh((x - 1) / (x + 1)).
COBLOCK_INLINE Lanes log(Lanes x) {
  const Lanes exponent = take_exponent(x);
  const Lanes f = x - 1.0, s = f / (x + 1.0), s2 = s * s, s4 = s2 * s2, s8 = s4 * s4;
  const Lanes low = (2.0 / 3 + s2 * (2.0 / 5)) + s4 * (2.0 / 7 + s2 * (2.0 / 9));
  const Lanes high = (2.0 / 11 + s2 * (2.0 / 13)) + s4 * (2.0 / 15 + s2 * (2.0 / 17));
  const Lanes series = s2 * (low + s8 * (high + s8 * (2.0 / 19)));
  return exponent * kLog2 + (f - s * (f - series));
}

// For x up to 709; 0 below -708.
COBLOCK_INLINE Lanes exp(Lanes x) {
  constexpr double kRounder = 0x1.8p52;  // Adding it leaves a whole number in the lowest bits.
  const Lanes clamped = max(x, splat(-708));
  const Lanes shifted = clamped * (1 / kLog2) + kRounder, whole = shifted - kRounder;
  const Lanes r = (clamped - whole * kLog2High) - whole * kLog2Low, r2 = r * r, r4 = r2 * r2;
  const Lanes low = (1.0 / 2 + r * (1.0 / 6)) + r2 * (1.0 / 24 + r * (1.0 / 120));
  const Lanes middle = (1.0 / 720 + r * (1.0 / 5040)) + r2 * (1.0 / 40320 + r * (1.0 / 362880));
  const Lanes high =
      (1.0 / 3628800 + r * (1.0 / 39916800)) + r2 * (1.0 / 479001600 + r * (1.0 / 6227020800));
  const Lanes series = 1.0 + (r + r2 * (low + r4 * (middle + r4 * high)));
  return x < -708.0 ? splat(0) : series * from_bits((to_bits(shifted) + 1023) << 52);
}

// From here up, Stirling's series below is exact to the last bit.
constexpr int kStirlingFrom = 16;

// What Stirling's formula leaves of lgamma(x), given 1 / x.
COBLOCK_INLINE Lanes stirling_tail(Lanes inverse) {
  const Lanes z = inverse * inverse;
  return inverse *
         (1.0 / 12 - z * (1.0 / 360 - z * (1.0 / 1260 - z * (1.0 / 1680 - z * (1.0 / 1188)))));
}

// lgamma(x + step) - lgamma(x) for x >= kStirlingFrom, arranged so that no large terms cancel.
COBLOCK_INLINE Lanes stirling_rise(Lanes x, Lanes step) {
  const Lanes end = x + step, per_x = 1.0 / x, per_end = 1.0 / end;
  const Lanes growth = step * per_x, ratio = 1.0 + growth;
  const Lanes log_ratio = log(ratio) + (growth - (ratio - 1.0)) * (x * per_end);
  return (x - 0.5) * log_ratio + step * (log(end) - 1.0) +
         (stirling_tail(per_end) - stirling_tail(per_x));
}

}  // namespace coblock::COBLOCK_ISA
