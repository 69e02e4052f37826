// Draws a matrix from a latent block model.
#pragma once
#include "core/workers.hpp"
#include "data/data.hpp"
#include "dispatch/registry.hpp"

namespace coblock {

struct Design {
  std::array<int, 2> shape{};
  Cell cell = Cell::kBinary;
  bool degree_corrected = false;
  std::array<std::vector<double>, 2> weights;  // positive; one for each cluster
  int categories = 1;
  std::vector<double> means;  // [row cluster][column cluster][category]
  double sd = 1;
  double missing = 0;  // each cell's probability
  std::uint64_t seed = 0;

  // Null without effects. With them, `means` are mean counts at effects of 0, or for levels the t.
  std::shared_ptr<const EffectModel> with_effects;
  double effect_sd = 0;
};

// Block means that tell every two clusters apart. Categorical cells get kDefaultCategories.
constexpr int kDefaultCategories = 3;
std::vector<double> default_means(const Design& design);

struct Simulation {
  std::array<Labels, 2> labels;                // They index the means; every cluster has a node.
  Ties rows;                                   // Cells that are not stored are 0.
  std::array<std::vector<double>, 2> effects;  // empty without effects
};

Simulation simulate(const Design& design, Workers& workers);

}  // namespace coblock
