// Differences of lgamma at whole steps from a hyperparameter: the core of every count model.
#pragma once
#include "core/math.hpp"
#include "core/lane_math.hpp"

namespace coblock::COBLOCK_ISA {

// Small counts come from a table. Each lane chooses for itself, so its neighbours change no bit.
class Rises {
 public:
  Rises(double offset, double largest_count)
      : offset_(offset),
        size_(std::min(std::max(largest_count + 1, 2.0 * kStirlingFrom), kMostEntries)),
        table_(static_cast<std::size_t>(size_) + kLanes) {
    math::Sum logs;
    for (int count = 1; count <= kStirlingFrom; ++count) {
      logs.add(math::log(offset + (count - 1)));
      table_[count] = logs.value();
    }
    for (int count = kStirlingFrom + 1; count < length(table_); ++count) table_[count] = count;
    for (int count = kStirlingFrom + 1; count < size_; count += kLanes) {
      store(&table_[count], beyond_table(load(&table_[count])));
    }
  }

  double offset() const { return offset_; }
  double table_size() const { return size_; }

  // lgamma(offset + count) - lgamma(offset)
  COBLOCK_INLINE Lanes at(Lanes count) const {
    return COBLOCK_USUALLY(all_below(count, size_)) ? tabled(count) : large_at(count);
  }

  // The same for counts that are known to be in the table.
  COBLOCK_INLINE Lanes tabled(Lanes count) const { return gather(table_.data(), count); }

  // at(count + step) - at(count)
  COBLOCK_INLINE Lanes between(Lanes count, Lanes step) const {
    const Lanes end = count + step;
    return all_below(end, size_) ? tabled(end) - tabled(count) : large_between(count, end);
  }

 private:
  static constexpr double kMostEntries = 1 << 17;

  COBLOCK_APART Lanes large_at(Lanes count) const {
    const Lanes far = beyond_table(count);
    return any_below(count, size_) ? (count < size_ ? clamped(count) : far) : far;
  }

  COBLOCK_APART Lanes large_between(Lanes count, Lanes end) const {
    const Lanes from = max(count, splat(kStirlingFrom));
    Lanes far = stirling_rise(from + offset_, end - from);
    if (!any_below(count, size_)) return far;
    const Lanes start = clamped(count);
    far = count < from ? far + (table_[kStirlingFrom] - start) : far;
    return end < size_ ? clamped(end) - start : far;
  }

  COBLOCK_INLINE Lanes clamped(Lanes count) const {
    return gather(table_.data(), min(count, splat(size_ - 1)));
  }

  COBLOCK_INLINE Lanes beyond_table(Lanes count) const {
    return table_[kStirlingFrom] +
           stirling_rise(splat(offset_ + kStirlingFrom), count - double{kStirlingFrom});
  }

  double offset_, size_;
  std::vector<double> table_;
};

// A running sum of logs. A rise of a few steps is a short product, so all the short ones of a node
// share one logarithm, however large their blocks.
class LogSum {
 public:
  COBLOCK_INLINE LogSum() : sum_(splat(0)), above_(splat(1)), below_(splat(1)) {}

  COBLOCK_INLINE void add(Lanes term) { sum_ += term; }

  // Adds rises.at(count + step) - rises.at(count), for a step of either sign.
  COBLOCK_INLINE void add_rise(const Rises& rises, Lanes count, double step) {
    if (step > kLongestProduct) {
      sum_ += rises.between(count, splat(step));
    } else if (step < -kLongestProduct) {
      sum_ -= rises.between(count + step, splat(-step));
    } else if (step > 0) {
      multiply(above_, count + rises.offset(), static_cast<int>(step));
    } else if (step < 0) {
      multiply(below_, (count + step) + rises.offset(), static_cast<int>(-step));
    }
  }

  // Adds log(above / below).
  COBLOCK_INLINE void add_ratio(Lanes above, Lanes below) {
    if (factors_++ == kMostFactors) rescale(), factors_ = 1;
    above_ *= above;
    below_ *= below;
  }

  COBLOCK_INLINE Lanes value() {
    if (factors_ == 0) return sum_;
    rescale();
    return sum_ + log(above_ / below_);
  }

 private:
  static constexpr int kLongestProduct = 8;
  static constexpr int kMostFactors = 16;  // Each lies in [1e-15, 1e19], so none overflows.

  COBLOCK_INLINE void multiply(Lanes& product, Lanes first, int factors) {
    if (factors_ + factors > kMostFactors) rescale();
    factors_ += factors;
    product *= first;
    for (int i = 1; i < factors; ++i) product *= (first += 1.0);
  }

  COBLOCK_INLINE void rescale() {
    sum_ += (take_exponent(above_) - take_exponent(below_)) * kLog2;
    factors_ = 0;
  }

  Lanes sum_, above_, below_;
  int factors_ = 0;
};

}  // namespace coblock::COBLOCK_ISA
