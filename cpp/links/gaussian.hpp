// Real values with a Normal-Gamma prior. Planes 1 and 2 are the sum and the sum of squares of the
// standardised values, so that no offset or unit costs precision.
#pragma once
#include "kernel/block_model.hpp"

namespace coblock::COBLOCK_ISA {

struct Gaussian : BlockModel<Gaussian> {
  static constexpr const char* kName = "gaussian";
  static constexpr Cell kCell = Cell::kReal;
  static constexpr int kFixedPlanes = 3;

  Gaussian(const Data& data, PriorReader& prior)
      : Gaussian(moments_of(data), data.background_missing, prior, {1, 1}) {}

  struct Defaults {
    double kappa, gamma;
  };

  Gaussian(const Moments& moments, bool stores_zeros, PriorReader& prior, Defaults defaults) {
    // Zeros that are not stored must stay zero. They are then most of the cells, so the mean is
    // small.
    centre_ = stores_zeros ? moments.mean : 0;
    scale_ = moments.deviation > 0 ? moments.deviation : 1;
    if (!(scale_ >= 1e-150 && scale_ <= 1e150)) {
      throw InputError("the standard deviation of y must be between 1e-150 and 1e+150: rescale y");
    }
    xi_ = (prior.finite("xi", moments.mean) - centre_) / scale_;
    kappa_ = prior.shape("kappa", defaults.kappa);
    gamma_ = prior.shape("gamma", defaults.gamma);
    delta_ = prior.positive("delta", scale_ * scale_) / (scale_ * scale_);
    if (!(std::abs(xi_) <= 1e100 && delta_ >= 1e-200 && delta_ <= 1e200)) {
      throw InputError("prior xi or delta is too far from the scale of y to compute with");
    }
    empty_term_ = 0.5 * gamma_ * math::log(delta_);
    fill_table(moments.observed);

    constexpr double kHalfLogPi = 0.57236494292470008707;
    planes = kFixedPlanes;
    constant = -moments.observed * (kHalfLogPi + math::log(scale_));
    magnitude = (moments.observed + gamma_) * (30 + std::abs(math::log(delta_)));
  }

  double encode(double value) const { return (value - centre_) / scale_; }

  COBLOCK_INLINE void tally(double value, double* stats) const {
    stats[1] += value;
    stats[2] += value * value;
  }

  template <class Block>
  COBLOCK_INLINE Lanes score(const Block& block) const {
    const Lanes cells = block.cells();
    const Lanes log_spread = log(spread(cells, block.stat(1), block.stat(2)));
    return cells_term(cells) + (empty_term_ - 0.5 * (cells + gamma_) * log_spread);
  }

  static constexpr bool kHasSlopes = true;
  COBLOCK_INLINE Lanes slope(const Blocks& grown, int plane) const {
    const Lanes cells = grown.cells(), mean = (grown.stat(1) + kappa_ * xi_) / (cells + kappa_);
    const Lanes precision = (cells + gamma_) / spread(cells, grown.stat(1), grown.stat(2));
    if (plane == 0) return 0.5 * (log(precision) - mean * mean * precision);
    return plane == 1 ? mean * precision : -0.5 * precision;
  }

  Marginal posterior(const double* stats, int) const {
    double lanes[kLanes];
    store(lanes, spread(splat(stats[0]), splat(stats[1]), splat(stats[2])));
    const double weight = stats[0] + kappa_, degrees = stats[0] + gamma_;
    return {Marginal::Kind::kStudent, centre_ + scale_ * ((stats[1] + kappa_ * xi_) / weight),
            scale_ * std::sqrt(lanes[0] / (weight * degrees)), degrees};
  }

 private:
  static constexpr int kDirect = 2 * kStirlingFrom;

  COBLOCK_INLINE Lanes spread(Lanes cells, Lanes sum, Lanes squares) const {
    const Lanes explained = sum * sum + (kappa_ * xi_) * (2.0 * sum - cells * xi_);
    const Lanes residual = max(squares - explained / (cells + kappa_), splat(0));
    // Rounding can leave sums behind in a block that has lost its last cell.
    return delta_ + (cells > 0.0 ? residual : splat(0));
  }

  // The part of the score that depends on the number of cells alone.
  COBLOCK_INLINE Lanes cells_term(Lanes cells) const {
    if (all_below(cells, table_size_)) return gather(table_.data(), cells);
    const Lanes near = gather(table_.data(), min(cells, splat(table_size_ - 1)));
    return cells < table_size_ ? near : large_cells_term(cells);
  }

  COBLOCK_INLINE Lanes large_cells_term(Lanes cells) const {
    const Lanes step = 0.5 * cells - double{kStirlingFrom};
    return first_rise_ + stirling_rise(splat(0.5 * gamma_ + kStirlingFrom), step) -
           0.5 * log(1.0 + cells / kappa_);
  }

  void fill_table(double observed) {
    first_rise_ = math::log_rise(0.5 * gamma_, kStirlingFrom);
    table_size_ = std::min(observed + kDirect, 131072.0);
    table_.resize(static_cast<std::size_t>(table_size_) + kLanes);
    for (int n = 0; n < length(table_); ++n) {
      table_[n] =
          n < kDirect ? math::log_rise(0.5 * gamma_, 0.5 * n) - 0.5 * math::log1p(n / kappa_) : n;
    }
    for (int n = kDirect; n < table_size_; n += kLanes) {
      store(&table_[n], large_cells_term(load(&table_[n])));
    }
  }

  double centre_, scale_, xi_, kappa_, gamma_, delta_, empty_term_, first_rise_, table_size_;
  std::vector<double> table_;
};

}  // namespace coblock::COBLOCK_ISA
