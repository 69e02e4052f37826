// The estimates that a model with effects puts into the ICL.
#pragma once
#include "core/base.hpp"

namespace coblock {

// A predictor u beyond this counts as this: every cumulant is a straight line long before.
constexpr double kLargestPredictor = 80;

constexpr double kLargestEffect = 40;

// The Student distribution that one side's effects are shrunk towards.
struct EffectPrior {
  double centre = 0, scale = 1;
};

struct Parameters {
  std::array<std::vector<double>, 2> effects;
  std::array<EffectPrior, 2> priors;
  std::vector<double> shape;  // see EffectModel
  std::vector<double> coefficients, standard_errors;

  // The coefficients multiply the covariates less these. That keeps the effects small.
  std::vector<double> centres;
};

struct Estimates {
  Parameters one_block;  // Every other estimate starts from these.
  Parameters fitted;
};

}  // namespace coblock
