// Dense matrices with a model and a prior, made up from a seed.
#pragma once
#include "model/problem.hpp"
#include "support/calls.hpp"

namespace coblock::test {

inline const std::vector<std::string> kModels{"bernoulli", "categorical", "poisson", "gaussian",
                                              "dcpoisson"};

using Labelling = std::array<Labels, 2>;

struct Case {
  std::string model;
  std::array<int, 2> shape{};
  std::vector<double> cells;  // row by row; NaN is missing
  Prior prior = {};
  double alpha = 1, beta = 1;
  std::vector<std::vector<double>> covariates = {};  // each laid out as the cells

  double at(int row, int col) const { return cells[row * shape[kCols] + col]; }
  std::vector<double> categories() const;

  Value input() const;      // for prepare
  Value arguments() const;  // the data record and the priors, for fit and icl
  Problem problem() const;
};

// How many seeds a property is tried on: `usual` times the environment's COBLOCK_TEST_SCALE.
int seeds(int usual);

// The result of simulate, written out.
Case from_simulation(const std::string& model, const Value& drawn);

// With planted clusters under the default prior.
Case planted_case(const std::string& model, std::array<int, 2> shape, std::array<int, 2> clusters,
                  int seed, double missing = 0);

// 80 clear row clusters, which is enough for a search to screen its moves.
Case crowded_case(const std::string& model, int seed);

// Seeds go through the models in turn, with few or many zeros and missing cells, and every
// hyperparameter set.
Case random_case(int seed, std::array<int, 2> largest_shape);

// Seeds go through negbin and ordinal in turn: with no covariate, with a sparse one, and with a
// sparse and a dense one.
constexpr int kEffectCases = 6;
Case effect_case(int seed, std::array<int, 2> shape);

// Some of its values are equal, and some are missing.
Case ranks_case(int seed, std::array<int, 2> shape);

// Canonical, with at most so many clusters a side.
Partition random_partition(std::array<int, 2> shape, int most_clusters, int seed);

Labelling labels_of(const Value& fit);

// The `data` and `fit` of a command that reads a fit, for any partition.
Value fitted_at(const Case& example, const Partition& partition);

}  // namespace coblock::test
