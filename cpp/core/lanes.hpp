// `Lanes` is COBLOCK_LANES doubles. Each lane does the IEEE operations that one double would, in
// the same order, so every width gives the same bits.
#pragma once
#include "core/base.hpp"

#if defined(_MSC_VER) && !defined(__clang__)
#define COBLOCK_INLINE __forceinline
#define COBLOCK_APART __declspec(noinline)
#define COBLOCK_USUALLY(condition) (condition)
#else
#define COBLOCK_INLINE inline __attribute__((always_inline))
// A long path that is inlined crowds the short one out of the registers.
#define COBLOCK_APART __attribute__((noinline))
#define COBLOCK_USUALLY(condition) __builtin_expect(condition, 1)
#endif

namespace coblock::COBLOCK_ISA {

constexpr int kLanes = COBLOCK_LANES;

#if COBLOCK_LANES == 1

using Lanes = double;
using LaneBits = std::uint64_t;
using Floats = float;
COBLOCK_INLINE Lanes splat(double x) { return x; }
COBLOCK_INLINE bool all_below(Lanes x, double bound) { return x < bound; }
COBLOCK_INLINE bool any_below(Lanes x, double bound) { return x < bound; }
COBLOCK_INLINE Lanes gather(const double* table, Lanes index) {
  return table[static_cast<int>(index)];
}

#elif COBLOCK_LANES == 4

using Lanes = double __attribute__((vector_size(32)));
using LaneBits = std::uint64_t __attribute__((vector_size(32)));
using Floats = float __attribute__((vector_size(32)));
COBLOCK_INLINE Lanes splat(double x) { return _mm256_set1_pd(x); }
COBLOCK_INLINE int lanes_below(Lanes x, double bound) {
  return _mm256_movemask_pd(_mm256_cmp_pd(x, splat(bound), _CMP_LT_OQ));
}
// Four loads: the gather instruction is slower than these on many processors that stop at AVX2.
COBLOCK_INLINE Lanes gather(const double* table, Lanes index) {
  const __m128i at = _mm256_cvttpd_epi32(index);
  const auto low = static_cast<std::uint64_t>(_mm_cvtsi128_si64(at));
  const auto high = static_cast<std::uint64_t>(_mm_extract_epi64(at, 1));
  return Lanes{table[low & 0xffffffff], table[low >> 32], table[high & 0xffffffff],
               table[high >> 32]};
}

#else

using Lanes = double __attribute__((vector_size(64)));
using LaneBits = std::uint64_t __attribute__((vector_size(64)));
using Floats = float __attribute__((vector_size(64)));
COBLOCK_INLINE Lanes splat(double x) { return _mm512_set1_pd(x); }
COBLOCK_INLINE int lanes_below(Lanes x, double bound) {
  return _mm512_cmp_pd_mask(x, splat(bound), _CMP_LT_OQ);
}
COBLOCK_INLINE Lanes gather(const double* table, Lanes index) {
  return _mm512_mask_i32gather_pd(splat(0), 0xff, _mm512_maskz_cvttpd_epi32(0xff, index), table, 8);
}

#endif

#if COBLOCK_LANES > 1
COBLOCK_INLINE bool all_below(Lanes x, double bound) {
  return lanes_below(x, bound) == (1 << kLanes) - 1;
}
COBLOCK_INLINE bool any_below(Lanes x, double bound) { return lanes_below(x, bound) != 0; }
#endif

COBLOCK_INLINE Lanes load(const double* from) {
  Lanes x;
  std::memcpy(&x, from, sizeof x);
  return x;
}

COBLOCK_INLINE void store(double* to, Lanes x) { std::memcpy(to, &x, sizeof x); }

// Lane l holds from[l][at].
COBLOCK_INLINE Lanes collect(const double* const* from, std::ptrdiff_t at) {
#if COBLOCK_LANES == 1
  return from[0][at];
#elif COBLOCK_LANES == 4
  return Lanes{from[0][at], from[1][at], from[2][at], from[3][at]};
#else
  return Lanes{from[0][at], from[1][at], from[2][at], from[3][at],
               from[4][at], from[5][at], from[6][at], from[7][at]};
#endif
}

// `Floats` fills the same register with single precision.
constexpr int kFloats = sizeof(Floats) / sizeof(float);

COBLOCK_INLINE Floats load(const float* from) {
  Floats x;
  std::memcpy(&x, from, sizeof x);
  return x;
}

COBLOCK_INLINE void store(float* to, Floats x) { std::memcpy(to, &x, sizeof x); }

COBLOCK_INLINE LaneBits to_bits(Lanes x) {
  LaneBits bits;
  std::memcpy(&bits, &x, sizeof x);
  return bits;
}

COBLOCK_INLINE Lanes from_bits(LaneBits bits) {
  Lanes x;
  std::memcpy(&x, &bits, sizeof x);
  return x;
}

// A test on the bits leaves the vector units free.
COBLOCK_INLINE bool is_zero(const double& x) {
  std::uint64_t bits;
  std::memcpy(&bits, &x, sizeof x);
  return bits << 1 == 0;
}

COBLOCK_INLINE Lanes min(Lanes a, Lanes b) { return a < b ? a : b; }
COBLOCK_INLINE Lanes max(Lanes a, Lanes b) { return a > b ? a : b; }

}  // namespace coblock::COBLOCK_ISA
