// Blocks whose log likelihood is kept as a curve in t, for the models with effects.
//
// Plane 0 counts cells and plane 1 sums y. The planes from kFirstKnot on are the spline of the sum
// of weight(y) cumulant(u + t) over the cells. All of them add up when blocks are joined.
#pragma once
#include "kernel/layout.hpp"

namespace coblock {

constexpr int kFirstKnot = 2;

struct CurveGrid {
  double step = 0;
  std::vector<double> t, prior;  // at each knot, of which there are a multiple of kChunk
  int origin = 0;                // the knot where the search for a peak starts

  // Of the log prior at both ends, for a half step.
  std::array<double, 2> second_difference{};

  // The integral ends where the log of the integrand has fallen by this.
  double negligible = 0;
};

// Blocks as [plane][block], to which sign * other is added.
struct CurveBlocks {
  const double* stats;
  const double* other;
  double sign;
  int count;                // a multiple of kChunk
  const double* cells;      // observed, in each; plane 0 is not read
  double* peaks = nullptr;  // if given, gets the place of each filled block's peak, in knots
};

struct CurveLoops {
  // to[i] += factor * from[i], for a multiple of kChunk.
  void (*add_scaled)(double factor, const double* from, int count, double* to);

  // planes[p][g] += sign * (the sum over n < knots of weights[n][g] * table[n + p]) for p < points,
  // a multiple of kChunk. Lines are `width` long, and zero from `groups` on.
  void (*correlate)(const double* weights, int knots, const double* table, int points, int groups,
                    int width, double sign, double* planes);

  // The log of the integral of prior x likelihood over t, for each block; 0 for an empty one.
  void (*integrate)(const CurveGrid& grid, const CurveBlocks& blocks, double* scores);
};

}  // namespace coblock
