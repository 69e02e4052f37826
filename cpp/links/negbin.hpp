// Negative binomial counts with mean m = exp(x) and variance m + m^2 / size. A block's factor
// exp(t) has a Gamma(delta, gamma) prior.
#pragma once
#include "core/math.hpp"
#include "kernel/family.hpp"
#include "stats/draws.hpp"

namespace coblock {

class NegBin final : public EffectModel {
 public:
  static constexpr const char* kName = "negbin";
  static constexpr Cell kCell = Cell::kCount;

  NegBin(const Data&, PriorReader& prior)
      : delta_(prior.between("delta", 1, 1e-3, 1e6)),
        gamma_(prior.between("gamma", 1, 1e-6, 1e6)),
        fixed_size_(prior.if_given("size", kLeastSize, kMostSize)) {
    weight_per_unit = 1;
    shape_name = "size";
    shape_is_number = true;
    shape_follows_labels = !fixed_size_;
    set_size(fixed_size_.value_or(1));
  }

  std::unique_ptr<EffectModel> copy() const override { return std::make_unique<NegBin>(*this); }
  double encode(double value) const override { return value; }

  double cumulant(double x) const override {
    const double log_odds = x - log_size_;
    return std::max(log_odds, 0.0) + math::log1p(math::exp(-std::abs(log_odds)));
  }

  Slopes cumulant_slopes(double x) const override {
    const double odds = math::exp(-std::abs(x - log_size_)), larger = 1 / (1 + odds);
    return {x > log_size_ ? larger : odds * larger, odds * larger * larger};
  }

  double cell_constant(double y) const override {
    return (math::log_rise(size(), y) - y * log_size_) - math::log_rise(1, y);
  }

  double log_prior(double t) const override {
    return prior_constant_ + delta_ * t - gamma_ * math::exp(t);
  }

  Slopes prior_slopes(double t) const override {
    const double pull = gamma_ * math::exp(t);
    return {delta_ - pull, -pull};
  }

  double knot_step() const override { return 0.7; }

  // The lowest is a block of zeros where all counts were expected. The effects follow the totals,
  // so no block holds much more than the root of the total times what it should.
  std::array<double, 2> reach(double, double total, bool exact) const override {
    const double highest = std::max(exact ? total + delta_ : delta_ + 1, std::sqrt(total * gamma_));
    return {math::log(delta_ / (total + gamma_)) - (exact ? 15 : 6),
            math::log((highest + 1) / gamma_) + (exact ? 4 : 3)};
  }

  std::vector<double> shape() const override { return {size()}; }

  void set_shape(const std::vector<double>& shape) override {
    if (shape.size() != 1 || !(shape[0] >= kLeastSize && shape[0] <= kMostSize) ||
        shape[0] != fixed_size_.value_or(shape[0])) {
      throw InputError("its size is out of range or not that of its prior");
    }
    set_size(shape[0]);
  }

  // Newton's steps on log size, with derivatives from three nearby values.
  void improve_shape(const Evidence& evidence) override {
    constexpr double kNearby = 0.05, kLongestStep = 1.5, kLeastGain = 1e-4, kMostEstimate = 1e6;
    constexpr int kMostSteps = 4;
    for (int steps = 0; !fixed_size_ && steps < kMostSteps; ++steps) {
      const double start = size();
      const auto at = [&](double change) {
        set_size(start * math::exp(change));
        return log_likelihood(evidence);
      };
      const double below = at(-kNearby), above = at(kNearby), here = at(0);
      const double slope = (above - below) / (2 * kNearby);
      const double bend = (2 * here - above - below) / (kNearby * kNearby);
      const double step = slope / std::max(bend, std::abs(slope) / kLongestStep);
      if (!(slope * step > kLeastGain)) return;
      set_size(std::clamp(start * math::exp(step), kLeastSize, kMostEstimate));
    }
  }

  double block_parameter(double t) const override { return math::exp(t); }

  void add_outcome(double u, double factor, double share, double* mean) const override {
    *mean += share * factor * math::exp(u);
  }

  CellLaw law(double x) const override {
    const double mean = math::exp(x);
    return {mean, mean + mean * mean / size(), math::exp(-size() * cumulant(x))};
  }

  double draw_nonzero(double x, Random& random) const override {
    return draw_positive_negbin(math::exp(x), size(), random);
  }

 private:
  static constexpr double kLeastSize = 1e-4, kMostSize = 1e12;

  double size() const { return weight_of_zero; }

  void set_size(double size) {
    weight_of_zero = size;
    log_size_ = math::log(size);
  }

  double delta_, gamma_;
  std::optional<double> fixed_size_;
  double log_size_ = 0, prior_constant_ = delta_ * math::log(gamma_) - math::lgamma(delta_);
};

}  // namespace coblock
