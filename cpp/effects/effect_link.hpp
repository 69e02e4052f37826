// The link of a model with effects, at given estimates. kernel/curves.hpp describes its planes.
#pragma once
#include "core/spline.hpp"
#include "effects/observations.hpp"
#include "kernel/link.hpp"
#include "kernel/curves.hpp"

namespace coblock {

class EffectLink final : public Link {
 public:
  // The exact form has several times the knots, and gives the ICL that users see. Searches use the
  // other, whose gains are good to about four decimals.
  EffectLink(const Observations& cells, const EffectModel& model, const Parameters& parameters,
             bool exact);

  // The ties of the rows, with their effects and offsets.
  static Ties ties_of(const Observations& cells, const Parameters& parameters);

  const EffectModel& model() const { return *model_; }
  const std::vector<double>& effects(int side) const { return effects_[side]; }
  const CurveGrid& grid() const { return grid_; }
  int first_knot() const { return first_knot_; }
  bool background_missing() const { return background_missing_; }

  double encode(double value) const override { return model_->encode(value); }
  double score(const std::vector<double>& unit, const Strip& strip, const double* other,
               double sign) const override {
    return score_and_peaks(unit, strip, other, sign, nullptr);
  }
  double score_and_peaks(const std::vector<double>& unit, const Strip& strip, const double* other,
                         double sign, double* peaks) const;
  void block_scores(const double* stats, int count, double* scores) const override;
  double cluster_score(double, double) const override { return 0; }
  double activity(double, double, double) const override { return 1; }
  Marginal posterior(const double* stats, int category) const override;

 private:
  std::unique_ptr<EffectModel> model_;
  std::array<std::vector<double>, 2> effects_;
  bool background_missing_;
  CurveGrid grid_;
  int first_knot_;
};

}  // namespace coblock
