// The gain of merging each two clusters of one side, and each cluster's best partner among those
// with a lower number. Gains leave out the count's part, which is the same for all pairs.
#pragma once
#include "core/base.hpp"

namespace coblock {

// Calls that name different clusters `a` may run on different threads.
class Partners {
 public:
  // `living` rises.
  explicit Partners(std::vector<int> living)
      : living_(std::move(living)), gain_(living_.back() + 1), partner_(gain_.size()) {
    for (const int a : living_) gain_[a].resize(a);
  }

  const std::vector<int>& living() const { return living_; }

  int position_of(int a) const {
    return static_cast<int>(std::lower_bound(living_.begin(), living_.end(), a) - living_.begin());
  }

  // Of `a` with each lower number. Call choose(a) after changing them.
  std::vector<double>& gains_of(int a) { return gain_[a]; }

  double& gain(int a, int b) { return gain_[std::max(a, b)][std::min(a, b)]; }

  void choose(int a) {
    int best = living_[0];
    for (int i = 1; living_[i - 1] < a && living_[i] < a; ++i) {
      if (gain_[a][living_[i]] > gain_[a][best]) best = living_[i];
    }
    partner_[a] = best;
  }

  struct Pair {
    int kept, absorbed;
    double gain;
  };

  // The first of the best, with `closing` added to its gain. There are two clusters or more.
  Pair best(double closing) const {
    Pair pair{};
    for (int i = 1; i < length(living_); ++i) {
      const int a = living_[i];
      const double gain = gain_[a][partner_[a]] + closing;
      if (i == 1 || gain > pair.gain) pair = {partner_[a], a, gain};
    }
    return pair;
  }

  // After a merge: retire the absorbed cluster, revise every other, then choose for the kept one.
  void retire(int absorbed) { living_.erase(living_.begin() + position_of(absorbed)); }

  void revise(int a, int kept, int absorbed, double gain_with_kept) {
    gain(a, kept) = gain_with_kept;
    if (a < kept) return;
    const int former = partner_[a];
    if (former == kept || former == absorbed || gain_with_kept >= gain_[a][former]) choose(a);
  }

 private:
  std::vector<int> living_;
  std::vector<std::vector<double>> gain_;
  std::vector<int> partner_;
};

}  // namespace coblock
