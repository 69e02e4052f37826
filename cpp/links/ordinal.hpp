// Ordered levels 0 .. C - 1, where level c has a probability in proportion to
// exp(log_weights[c] + c x): Andrich's rating-scale model. A block's t is Normal(0, sd^2).
//
// y counts levels from that of the value 0, which changes no probability.
#pragma once
#include "core/math.hpp"
#include "data/limits.hpp"
#include "kernel/family.hpp"
#include "stats/draws.hpp"

namespace coblock {

class Ordinal final : public EffectModel {
 public:
  static constexpr const char* kName = "ordinal";
  static constexpr Cell kCell = Cell::kLevel;

  Ordinal(const Data& data, PriorReader& prior)
      : values_(data.categories), sd_(prior.between("sd", 1, 1e-3, 100)) {
    has_zero_ = std::binary_search(values_.begin(), values_.end(), 0.0);
    origin_ = has_zero_ ? rank_of(0) : 0;
    shape_name = "log_weights";
    set_shape(std::vector<double>(values_.size()));
  }

  std::unique_ptr<EffectModel> copy() const override { return std::make_unique<Ordinal>(*this); }
  double encode(double value) const override { return rank_of(value) - origin_; }

  double cumulant(double x) const override {
    Terms terms;
    return math::log(fill(x, terms)) + x * ((x > 0 ? levels() - 1 : 0) - origin_);
  }

  Slopes cumulant_slopes(double x) const override {
    const CellLaw cell = law(x);
    return {cell.mean, cell.variance};
  }

  double cell_constant(double y) const override {
    return log_weights_[static_cast<int>(y) + origin_];
  }

  double log_prior(double t) const override {
    return -0.5 * (t / sd_) * (t / sd_) - math::log(sd_) - math::kHalfLog2Pi;
  }

  Slopes prior_slopes(double t) const override { return {-t / (sd_ * sd_), -1 / (sd_ * sd_)}; }

  // The cumulant turns fastest where a cell varies most, which is where two levels are level.
  double knot_step() const override {
    double variance = 0.25;
    for (int c = 1; c < levels(); ++c) {
      for (int lower = 0; lower < c; ++lower) {
        const double crossing = (log_weights_[lower] - log_weights_[c]) / (c - lower);
        variance = std::max(variance, law(crossing).variance);
      }
    }
    return 0.35 / std::sqrt(variance);
  }

  // The furthest is a block of all cells at the lowest or the highest level.
  std::array<double, 2> reach(double cells, double, bool exact) const override {
    const double furthest = std::max(5.0, math::log(cells * sd_ * sd_) + 1) + (exact ? 4 : 0);
    const double wide_prior = exact && sd_ > 1 ? 8 : 0;
    return {-furthest - wide_prior, furthest + wide_prior};
  }

  std::vector<double> shape() const override { return log_weights_; }

  void set_shape(const std::vector<double>& shape) override {
    const auto usable = [](double x) { return std::abs(x) <= kLargestLogWeight; };
    if (length(shape) != levels() || !std::all_of(shape.begin(), shape.end(), usable)) {
      throw InputError("its log_weights are out of range or not one for each level");
    }
    log_weights_ = shape;
    for (int c = 0; c < levels(); ++c) weights_[c] = math::exp(shape[c]);
  }

  // Scales each weight by how often its level occurs over how often it should.
  void improve_shape(const Evidence& evidence) override {
    constexpr int kRounds = 8;
    constexpr double kLargestFactor = 20;
    for (int round = 0; round < kRounds; ++round) {
      Terms observed{}, expected{}, terms;
      for (const auto& [y, cells] : evidence.frequencies) {
        observed[static_cast<int>(y) + origin_] = cells;
      }
      for (int i = 0; i < length(evidence.at); ++i) {
        const double scale = evidence.cells[i] / fill(evidence.at[i], terms);
        for (int c = 0; c < levels(); ++c) expected[c] += scale * terms[c];
      }
      std::vector<double> next = log_weights_;
      for (int c = 0; c < levels(); ++c) {
        const double factor = observed[c] / std::max(expected[c], 1e-300);
        next[c] += math::log(std::clamp(factor, 1 / kLargestFactor, kLargestFactor));
      }
      for (int c = levels() - 1; c >= 0; --c) {
        next[c] = std::clamp(next[c] - next[0], -kLargestLogWeight, kLargestLogWeight);
      }
      set_shape(next);
    }
  }

  double block_parameter(double t) const override { return t; }

  void add_outcome(double u, double t, double share, double* probabilities) const override {
    Terms terms;
    const double scale = share / fill(u + t, terms);
    for (int c = 0; c < levels(); ++c) probabilities[c] += scale * terms[c];
  }

  CellLaw law(double x) const override {
    Terms terms;
    const double scale = 1 / fill(x, terms);
    double mean = 0, squares = 0;
    for (int c = 0; c < levels(); ++c) mean += (c - origin_) * (terms[c] *= scale);
    for (int c = 0; c < levels(); ++c)
      squares += terms[c] * (c - origin_ - mean) * (c - origin_ - mean);
    return {mean, squares, has_zero_ ? terms[origin_] : 0};
  }

  double draw_nonzero(double x, Random& random) const override {
    Terms terms;
    fill(x, terms);
    terms[origin_] = 0;
    std::vector<double> cumulative(terms.begin(), terms.begin() + levels());
    for (int c = 1; c < levels(); ++c) cumulative[c] += cumulative[c - 1];
    return draw_position(cumulative, random) - origin_;
  }

 private:
  static constexpr double kLargestLogWeight = 300;
  using Terms = std::array<double, kMostLevels>;

  int levels() const { return length(values_); }

  int rank_of(double value) const {
    return static_cast<int>(std::lower_bound(values_.begin(), values_.end(), value) -
                            values_.begin());
  }

  // Each level's weight times exp(c x), over exp(c x) of the end level that x favours, so that none
  // overflows. Returns their sum.
  double fill(double x, Terms& terms) const {
    const double ratio = math::exp(-std::abs(x));
    double power = 1, sum = 0;
    for (int i = 0; i < levels(); ++i, power *= ratio) {
      const int c = x > 0 ? levels() - 1 - i : i;
      sum += terms[c] = weights_[c] * power;
    }
    return sum;
  }

  std::vector<double> values_, log_weights_;
  Terms weights_{};
  double sd_;
  bool has_zero_;
  int origin_;
};

}  // namespace coblock
