// B-splines of degree 7 on evenly spaced knots, which lie at the whole multiples of a step.
//
// A smooth f is close to the sum over the knots n of weight_n(x) * sharpened(f at the knots)[n].
// Read from right to left, this lets points be shared among knots and then summed for any f.
#pragma once
#include "core/base.hpp"

#include <functional>

namespace coblock::spline {

// A point between knots n and n + 1 touches the knots from n - kBefore on.
constexpr int kTaps = 8, kBefore = 3;

// [tap][power] of the weights as polynomials in the distance from the middle of the interval.
using Basis = std::array<std::array<double, kTaps>, kTaps>;

constexpr Basis make_basis() {
  Basis basis{};
  for (int tap = 0; tap < kTaps; ++tap) {
    double choose = 1;
    for (int j = 0; j < kTaps - tap; choose *= -(kTaps - j) / (j + 1.0), ++j) {
      std::array<double, kTaps> power{1};  // of (distance + shift), raised seven times
      const double shift = kTaps - 0.5 - tap - j;
      for (int degree = 1; degree < kTaps; ++degree) {
        for (int k = degree; k >= 0; --k) power[k] = power[k] * shift + (k > 0 ? power[k - 1] : 0);
      }
      const auto whole = static_cast<double>(static_cast<int>(choose + (choose > 0 ? 0.5 : -0.5)));
      for (int k = 0; k < kTaps; ++k) basis[tap][k] += whole * power[k];
    }
    for (int k = 0; k < kTaps; ++k) basis[tap][k] /= 5040;
  }
  return basis;
}

constexpr Basis kBasis = make_basis();

inline int first_knot(double x_in_steps) {
  return static_cast<int>(std::floor(x_in_steps)) - kBefore;
}

// The knots that a point touches, and its weights there.
struct Stencil {
  explicit Stencil(double x_in_steps) : first(first_knot(x_in_steps)) {
    const double s = x_in_steps - (first + kBefore + 0.5), s2 = s * s;
    COBLOCK_UNROLL
    for (int tap = 0; tap < kTaps / 2; ++tap) {  // The last four mirror the first four.
      const auto& b = kBasis[tap];
      const double even = b[0] + s2 * (b[2] + s2 * (b[4] + s2 * b[6]));
      const double odd = s * (b[1] + s2 * (b[3] + s2 * (b[5] + s2 * b[7])));
      weight[tap] = even + odd;
      weight[kTaps - 1 - tap] = even - odd;
    }
  }

  int first;
  std::array<double, kTaps> weight;
};

// Numbers at consecutive knots.
struct Knots {
  int first = 0;
  std::vector<double> values;

  Knots() = default;
  Knots(int from, int end) : first(from), values(std::max(0, end - from)) {}

  // All that the points from `least` to `most` touch.
  static Knots around(double least, double most) {
    return {first_knot(least), first_knot(most) + kTaps};
  }

  int end() const { return first + length(values); }
  double& operator[](int knot) { return values[knot - first]; }
  const double& operator[](int knot) const { return values[knot - first]; }

  void share(const Stencil& point, double amount) {
    double* const to = &(*this)[point.first];
    for (int tap = 0; tap < kTaps; ++tap) to[tap] += amount * point.weight[tap];
  }

  double at(const Stencil& point) const {
    const double* const from = &(*this)[point.first];
    double sum = 0;
    for (int tap = 0; tap < kTaps; ++tap) sum += from[tap] * point.weight[tap];
    return sum;
  }
};

// How far sharpening reads on either side.
constexpr int kSharpeningReach = 20;

// Undoes the smoothing of one stencil. Values beyond the ends count as 0, and the result reaches
// kSharpeningReach further.
Knots sharpened(const Knots& knots);

// f at the knots from `first` up to `end`, sharpened for `stencils` stencils. An entry does not
// depend on the range that was asked for.
Knots table_of(const std::function<double(double)>& f, double step, int first, int end,
               int stencils);

}  // namespace coblock::spline
