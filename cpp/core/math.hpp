// The engine's own special functions. Those of the C library differ between platforms in their last
// bits, and one different bit can change a search. (std::sqrt and std::floor are exact everywhere.)
#pragma once
#include "core/base.hpp"

namespace coblock::math {

constexpr double kHalfLog2Pi = 0.91893853320467274178;

double log(double x);  // -infinity at 0
double log1p(double x);
double exp(double x);     // 0 below -708
double lgamma(double x);  // for x > 0

// lgamma(x + step) - lgamma(x), for x > 0 and step >= 0, without the cancellation of the two.
double log_rise(double x, double step);

// A sum that carries its rounding error along (Neumaier), for totals over millions of terms.
class Sum {
 public:
  void add(double x) {
    const double next = total_ + x;
    error_ += std::abs(total_) >= std::abs(x) ? (total_ - next) + x : (x - next) + total_;
    total_ = next;
  }
  double value() const { return total_ + error_; }

 private:
  double total_ = 0, error_ = 0;
};

}  // namespace coblock::math
