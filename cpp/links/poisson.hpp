// Counts with a Gamma(delta, gamma) prior on the rate. Plane 1 is their sum.
#pragma once
#include "kernel/block_model.hpp"

namespace coblock::COBLOCK_ISA {

struct Poisson : BlockModel<Poisson> {
  static constexpr const char* kName = "poisson";
  static constexpr Cell kCell = Cell::kCount;
  static constexpr int kFixedPlanes = 2;

  // The cached planes follow the statistics: log(cells + rate), the rise of the block's sum, and
  // the whole gain of a node that adds a count of 1, 2, ... kReadySums.
  static constexpr int kLogCells = kFixedPlanes, kRise = kLogCells + 1, kReadySums = 5;
  static constexpr int kCachedPlanes = 2 + kReadySums;

  Poisson(const Data& data, PriorReader& prior) : Poisson(data, prior, moments_of(data)) {}

  COBLOCK_INLINE void tally(double value, double* stats) const { stats[1] += value; }

  template <class Block>
  COBLOCK_INLINE Lanes score(const Block& block) const {
    const Lanes sum = block.stat(1);
    return rises_.at(sum) + (empty_term_ - (sum + shape_) * log(block.cells() + rate_));
  }

  COBLOCK_INLINE Lanes cached(const Blocks& grown, Lanes, int plane) const {
    const Lanes log_cells = log(grown.cells() + rate_), rise = rises_.at(grown.stat(1));
    if (plane < 2) return plane == 0 ? log_cells : rise;
    const double sum = plane - 1;
    return (rises_.at(grown.stat(1) + sum) - rise) - sum * log_cells;
  }

  // The gain of a small sum lies that many planes after kRise, and holds only if the node misses no
  // cell (entry[0] is 0). The cap keeps the cast in range; the product and `&` avoid branches.
  COBLOCK_INLINE int ready_plane(const double* entry) const {
    const int sum = static_cast<int>(std::min(entry[1], kReadySums + 1.0));
    return (kRise + sum) * (is_zero(entry[0]) & (sum > 0) & (sum <= kReadySums));
  }

  COBLOCK_INLINE void add_tie_gain(LogSum& gain, const Blocks& grown, const double* entry) const {
    const Lanes sum = grown.stat(1) + entry[1], log_cells = grown.stat(kLogCells);
    Lanes term = (rises_.at(sum) - grown.stat(kRise)) - entry[1] * log_cells;
    if (!COBLOCK_USUALLY(is_zero(entry[0]))) {
      term -= (sum + shape_) * (log((grown.cells() + entry[0]) + rate_) - log_cells);
    }
    gain.add(term);
  }

  template <class Block>
  COBLOCK_INLINE void add_plain_gain(LogSum& gain, const Block& grown, const double* entry) const {
    if (!COBLOCK_USUALLY(is_zero(entry[0]))) return BlockModel::add_plain_gain(gain, grown, entry);
    const Lanes sum = grown.stat(1), cells = grown.cells() + rate_;
    if (entry[1] == 1 && rate_is_modest_) return gain.add_ratio(sum + shape_, cells);
    gain.add((rises_.at(sum + entry[1]) - rises_.at(sum)) - entry[1] * log(cells));
  }

  static constexpr bool kHasSlopes = true;
  COBLOCK_INLINE Lanes slope(const Blocks& grown, int plane) const {
    const Lanes rate = (grown.stat(1) + shape_) / (grown.cells() + rate_);
    return plane == 0 ? -rate : log(rate);
  }

  Marginal posterior(const double* stats, int) const {
    return {Marginal::Kind::kGamma, stats[1] + shape_, stats[0] + rate_};
  }

 private:
  Poisson(const Data& data, PriorReader& prior, const Moments& moments)
      : shape_(prior.shape("delta", 1)),
        rate_(prior.positive("gamma", moments.mean > 0 ? shape_ / moments.mean : shape_)),
        empty_term_(shape_ * math::log(rate_)),
        rises_(shape_, moments.total) {
    planes = kFixedPlanes;
    constant = -log_factorials_of_cells(data);
    magnitude = (moments.total + shape_ * (data.shape[kRows] + 1.0 * data.shape[kCols])) *
                (30 + std::abs(math::log(rate_)));
  }

  double shape_, rate_, empty_term_;
  Rises rises_;
  bool rate_is_modest_ = rate_ >= 1e-15 && rate_ <= 1e18;  // as LogSum's factors must be
};

}  // namespace coblock::COBLOCK_ISA
