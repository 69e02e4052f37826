// The cells as the models with effects read them.
#pragma once
#include "data/data.hpp"
#include "effects/parameters.hpp"
#include "kernel/effect_model.hpp"

namespace coblock {

struct Observations {
  // The covariates are known at every observed cell.
  Observations(const Data& data, const EffectModel& model);

  std::array<int, 2> shape;
  bool background_missing;

  // Encoded: the stored cells, and the zeros where a covariate is not 0.
  Ties rows;
  std::vector<std::vector<double>> covariates;  // [covariate][tie], and 0 at a missing cell
  std::vector<std::string> covariate_names;

  double observed = 0, total = 0;                      // cells, and the sum of their sizes |y|
  std::vector<std::pair<double, double>> frequencies;  // as in Evidence

  // For each tie, what the covariates add to u. Empty without covariates.
  std::vector<double> offsets(const Parameters& parameters) const;
};

}  // namespace coblock
