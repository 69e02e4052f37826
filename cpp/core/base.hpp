// Every engine file includes this first, so that the floating-point rule covers all of its code.
#pragma once

// A fused multiply-add rounds once where a product and a sum round twice, which would make results
// depend on the processor. R allows no compiler flag for this, so the switch is in the source.
#if defined(__clang__)
#pragma clang fp contract(off)
#elif defined(__GNUC__)
#pragma GCC optimize("fp-contract=off")
#elif defined(_MSC_VER)
#pragma fp_contract(off)
#endif

#if defined(__FAST_MATH__)
#error "coblock needs IEEE arithmetic: build it without -ffast-math or -Ofast"
#endif

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

// Before a short loop of known length, which R's optimisation level would leave rolled.
#if defined(__GNUC__)
#define COBLOCK_UNROLL _Pragma("GCC unroll 16")
#else
#define COBLOCK_UNROLL
#endif

namespace coblock {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();

// Rows are side 0 and columns side 1; `1 - side` is the opposite one.
constexpr int kRows = 0;
constexpr int kCols = 1;

// The cluster of each node of one side, counting from 0.
using Labels = std::vector<int>;

// The user's input is wrong. The message is shown as it is, in both languages.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// The monitor asked to stop.
struct Interrupted : std::runtime_error {
  Interrupted() : std::runtime_error("interrupted") {}
};

// Starts to load memory that will soon be read.
inline void prefetch([[maybe_unused]] const void* address) {
#if defined(__GNUC__)
  __builtin_prefetch(address);
#endif
}

template <class Container>
int length(const Container& items) {
  return static_cast<int>(items.size());
}

}  // namespace coblock
