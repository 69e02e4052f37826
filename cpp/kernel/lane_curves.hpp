// The inner loops of curves.hpp, for every instruction set.
//
// A narrow peak is integrated by Laplace's method with its first correction, from the derivatives
// of the spline. A broad one is summed at the knots and halfway between them.
#pragma once
#include "core/math.hpp"
#include "core/spline.hpp"
#include "kernel/chunk_sum.hpp"
#include "kernel/curves.hpp"

namespace coblock::COBLOCK_ISA {

inline void add_scaled(double factor, const double* from, int count, double* to) {
  for (int i = 0; i < count; i += kLanes) store(to + i, load(to + i) + factor * load(from + i));
}

inline void correlate(const double* weights, int knots, const double* table, int points, int groups,
                      int width, double sign, double* planes) {
  for (int g = 0; g < groups; g += kLanes) {
    for (int p = 0; p < points; p += kChunk) {
      Lanes sum[kChunk];
      COBLOCK_UNROLL
      for (Lanes& part : sum) part = splat(0);
      for (int n = 0; n < knots; ++n) {
        const Lanes weight = load(weights + std::ptrdiff_t{n} * width + g);
        COBLOCK_UNROLL
        for (int i = 0; i < kChunk; ++i) sum[i] += weight * table[n + p + i];
      }
      COBLOCK_UNROLL
      for (int i = 0; i < kChunk; ++i) {
        double* const to = planes + std::ptrdiff_t{p + i} * width + g;
        store(to, load(to) + sign * sum[i]);
      }
    }
  }
}

// One block's log integrand, as the coefficients of its spline.
class LogIntegrand {
 public:
  COBLOCK_INLINE LogIntegrand(const CurveGrid& grid, const CurveBlocks& blocks, int block)
      : t_(grid.t.data()),
        prior_(grid.prior.data()),
        stride_(blocks.count),
        own_(blocks.stats + kFirstKnot * stride_ + block),
        other_(blocks.other + kFirstKnot * stride_ + block),
        sign_(blocks.sign),
        total_(own_[-stride_] + sign_ * other_[-stride_]) {}

  COBLOCK_INLINE double operator[](int knot) const {
    return (total_ * t_[knot] + prior_[knot]) -
           (own_[knot * stride_] + sign_ * other_[knot * stride_]);
  }

 private:
  const double *t_, *prior_;
  std::ptrdiff_t stride_;
  const double *own_, *other_;
  double sign_, total_;
};

class Integrator {
 public:
  explicit Integrator(const CurveGrid& grid)
      : grid_(grid), first_(spline::kBefore), last_(length(grid.t) - 1 - spline::kTaps / 2) {}

  // Each stage runs over a batch, since one block's steps would wait for each other.
  void run(const CurveBlocks& blocks, double* scores) {
    for (int start = 0; start < blocks.count; start += kBatch) {
      int count = 0;
      for (int block = start; block < std::min(start + kBatch, blocks.count); ++block) {
        scores[block] = 0;
        if (blocks.cells[block] == 0) continue;
        block_[count] = block;
        take_peak({grid_, blocks, block}, count++);
      }
      for (int i = count; i % kLanes != 0; ++i) {
        for (auto& tap : terms_) tap[i] = tap[0];
      }
      for (int i = 0; i < count; i += kLanes) to_polynomial(i);
      for (int steps = 0; steps < kHalleySteps; ++steps) {
        for (int i = 0; i < count; i += kLanes) approach_peak(i);
      }
      for (int i = 0; i < count; i += kLanes) laplace(i);
      for (int i = 0; i < count; ++i) {
        if (blocks.peaks) blocks.peaks[block_[i]] = interval_[i] + 0.5 + at_[i];
        const bool narrow = bend_[i] >= kNarrow && std::abs(at_[i]) < kFurthest;
        scores[block_[i]] = narrow ? score_[i] : summed({grid_, blocks, block_[i]}, interval_[i]);
      }
    }
  }

 private:
  static constexpr int kBatch = 32, kHalleySteps = 2;

  // The second derivative, in steps, up to which a sum at half steps has seven digits.
  static constexpr double kNarrow = 4.8;

  // A peak is this many steps from the middle of its interval only if it lies beyond the knots.
  static constexpr double kFurthest = 1.5;

  COBLOCK_INLINE void take_peak(const LogIntegrand& f, int i) {
    int knot = grid_.origin;
    double before = f[knot - 1], here = f[knot], after = f[knot + 1];
    while (after > here && knot < last_)
      before = std::exchange(here, std::exchange(after, f[++knot + 1]));
    while (before > here && knot > first_ + 1)
      after = std::exchange(here, std::exchange(before, f[--knot - 1]));
    interval_[i] = knot - (after < before);
    COBLOCK_UNROLL
    for (int tap = 0; tap < spline::kTaps; ++tap) {
      terms_[tap][i] = f[interval_[i] - spline::kBefore + tap];
    }
  }

  COBLOCK_INLINE void to_polynomial(int i) {
    constexpr int kHalf = spline::kTaps / 2;
    Lanes mirrored[2][kHalf];  // sums for the even powers, and differences for the odd
    COBLOCK_UNROLL
    for (int tap = 0; tap < kHalf; ++tap) {
      const Lanes left = load(terms_[tap] + i), right = load(terms_[spline::kTaps - 1 - tap] + i);
      mirrored[0][tap] = left + right;
      mirrored[1][tap] = left - right;
    }
    COBLOCK_UNROLL
    for (int power = 0; power < spline::kTaps; ++power) {
      const Lanes* const x = mirrored[power % 2];
      const auto& b = spline::kBasis;
      store(terms_[power] + i,
            (x[0] * b[0][power] + x[1] * b[1][power]) + (x[2] * b[2][power] + x[3] * b[3][power]));
    }
    store(at_ + i, splat(0));
  }

  // The first `kOrders` coefficients of the polynomial around the present point.
  template <int kOrders>
  COBLOCK_INLINE void expand(int i, Lanes* c) const {
    const Lanes at = load(at_ + i);
    COBLOCK_UNROLL
    for (int power = 0; power < spline::kTaps; ++power) c[power] = load(terms_[power] + i);
    COBLOCK_UNROLL
    for (int order = 0; order < kOrders; ++order) {
      COBLOCK_UNROLL
      for (int power = spline::kTaps - 2; power >= order; --power) c[power] += at * c[power + 1];
    }
  }

  COBLOCK_INLINE void approach_peak(int i) {
    Lanes c[spline::kTaps];
    expand<4>(i, c);
    const Lanes newton = 4.0 * c[2] * c[2];
    const Lanes divisor = max(newton - 3.0 * c[1] * c[3], 0.25 * newton + 1e-300);
    const Lanes next = load(at_ + i) - 2.0 * c[1] * c[2] / divisor;
    store(at_ + i, min(max(next, splat(-kFurthest)), splat(kFurthest)));
  }

  COBLOCK_INLINE void laplace(int i) {
    Lanes c[spline::kTaps];
    expand<5>(i, c);
    const Lanes bend = max(-2.0 * c[2], splat(1)), spread = 1.0 / bend;
    const Lanes top = c[0] + 0.5 * c[1] * c[1] * spread;
    const Lanes correction = spread * spread * (3.0 * c[4] + 7.5 * c[3] * c[3] * spread);
    const Lanes width = math::kHalfLog2Pi + 0.5 * log(spread * (grid_.step * grid_.step));
    store(bend_ + i, bend);
    store(score_ + i, top + (width + correction));
  }

  // The spline at the knot f[0], and halfway to the next.
  static COBLOCK_INLINE Lanes at_knot(const double* f) {
    return (2416.0 / 5040 * load(f) + 1191.0 / 5040 * (load(f - 1) + load(f + 1))) +
           (120.0 / 5040 * (load(f - 2) + load(f + 2)) + 1.0 / 5040 * (load(f - 3) + load(f + 3)));
  }

  static COBLOCK_INLINE Lanes halfway(const double* f) {
    const auto& b = spline::kBasis;
    return (b[3][0] * (load(f) + load(f + 1)) + b[2][0] * (load(f - 1) + load(f + 2))) +
           (b[1][0] * (load(f - 2) + load(f + 3)) + b[0][0] * (load(f - 3) + load(f + 4)));
  }

  static COBLOCK_INLINE double first_lane(Lanes x) {
    double lanes[kLanes];
    store(lanes, x);
    return lanes[0];
  }

  COBLOCK_APART double summed(const LogIntegrand& f, int interval) {
    constexpr int kRoom = 2 * kChunk;
    if (line_.empty()) line_.resize(2 * (grid_.t.size() + kRoom));
    double* const line = line_.data();
    double* const kept = line + grid_.t.size() + kRoom;  // 1 for the knots in the sum, else 0
    const double top = std::max(f[interval], f[interval + 1]);
    int low = interval, high = interval;
    line[interval] = f[interval] - top;
    while (low > first_ && (line[low - 1] = f[low - 1] - top) > -grid_.negligible) --low;
    while (high < last_ && (line[high + 1] = f[high + 1] - top) > -grid_.negligible) ++high;
    if (low > first_) --low;  // The half step after that knot may still count.
    for (int i = 1; i <= spline::kBefore; ++i) line[low - i] = f[low - i] - top;
    for (int i = 1; i <= spline::kTaps / 2; ++i) line[high + i] = f[high + i] - top;
    const int count = high + 1 - low;
    std::fill_n(kept, count, 1.0);
    std::fill_n(kept + count, kChunk, 0.0);

    ChunkSum sum;
    for (int i = 0; i < count; i += kLanes) {
      const Lanes terms = exp(min(at_knot(line + low + i), splat(kHighest))) +
                          exp(min(halfway(line + low + i), splat(kHighest)));
      sum.add(i, load(kept + i) * terms);
    }
    double total = sum.value();
    const auto ends = [&](int knot) {
      return std::pair(first_lane(at_knot(line + knot)), first_lane(halfway(line + knot)));
    };
    if (low == first_) total += tail(ends(low).first, ends(low).second, 0);
    if (high == last_) total += tail(ends(high).second, ends(high).first, 1);
    return top + first_lane(log(splat(std::max(total, 1e-300) * (0.5 * grid_.step))));
  }

  // The terms beyond the last one, where the log likelihood goes on in a straight line.
  double tail(double last, double before, int end) const {
    constexpr int kMostTerms = 1'000'000;
    const double least = math::exp(-grid_.negligible), bend = grid_.second_difference[end];
    const double shrink = math::exp(bend);
    double term = math::exp(std::min(last, kHighest)), sum = 0;
    double ratio = math::exp(std::min(last - before + bend, kHighest));
    for (int i = 0; i < kMostTerms && term > least * (1 - ratio) && term < 1e100; ++i) {
      sum += term *= ratio;
      ratio *= shrink;
    }
    return sum;
  }

  static constexpr double kHighest = 100;  // keeps exp finite, whatever the statistics

  const CurveGrid& grid_;
  const int first_, last_;               // of the intervals that have all their taps
  double terms_[spline::kTaps][kBatch];  // the spline's coefficients, then the polynomial's
  double at_[kBatch], bend_[kBatch], score_[kBatch];
  int block_[kBatch], interval_[kBatch];
  std::vector<double> line_;
};

inline void integrate(const CurveGrid& grid, const CurveBlocks& blocks, double* scores) {
  Integrator(grid).run(blocks, scores);
}

}  // namespace coblock::COBLOCK_ISA
