// A link model with row and column effects. A cell's predictor is x = u + t, where t belongs to its
// block and u is the sum of its row's effect, its column's and its covariates' terms:
//
//   log P(y | x) = y x - weight(y) cumulant(x) + cell_constant(y)
//
// The type in links/ gives these formulas. effects/ estimates u and integrates t out for them all.
#pragma once
#include "core/random.hpp"
#include "kernel/prior.hpp"

namespace coblock {

// The first two derivatives of a function.
struct Slopes {
  double slope, curve;
};

// Some cells, reduced to what a sum of any smooth function of their predictors needs.
struct Evidence {
  // The sum of f(x) over the cells is that of cells[i] f(at[i]), and the sum of y f(x) is that of
  // totals[i] f(at[i]). Single entries may be negative.
  std::vector<double> at, cells, totals;
  std::vector<std::pair<double, double>> frequencies;  // each y, rising, with its number of cells
};

// The distribution of one cell, as encoded.
struct CellLaw {
  double mean, variance;
  double of_zero;  // the probability of the user's value 0
};

class EffectModel {
 public:
  virtual ~EffectModel() = default;
  virtual std::unique_ptr<EffectModel> copy() const = 0;

  double weight_of_zero = 1, weight_per_unit = 0;
  double weight(double y) const { return weight_of_zero + weight_per_unit * y; }

  // The y of a value. A value of 0 must stay 0.
  virtual double encode(double value) const = 0;

  virtual double cumulant(double x) const = 0;  // convex, and linear far out
  virtual Slopes cumulant_slopes(double x) const = 0;
  virtual double cell_constant(double y) const = 0;

  virtual double log_prior(double t) const = 0;  // concave, and a density of t
  virtual Slopes prior_slopes(double t) const = 0;

  // A spacing of knots at which a spline follows the cumulant to about six digits.
  virtual double knot_step() const = 0;

  // The least and the largest t that any block of data with these totals could reach. Beyond them
  // a block's log likelihood counts as linear; `exact` asks for more room.
  virtual std::array<double, 2> reach(double cells, double total, bool exact) const = 0;

  // The further parameter that all cells share. set_shape throws InputError for a bad one.
  const char* shape_name = "";
  bool shape_is_number = false;       // or else an array
  bool shape_follows_labels = false;  // even where the effects do not
  virtual std::vector<double> shape() const = 0;
  virtual void set_shape(const std::vector<double>& shape) = 0;
  virtual void improve_shape(const Evidence& evidence) = 0;

  // What block tables report of t. It rises with t.
  virtual double block_parameter(double t) const = 0;

  // Adds `share` of what `expected` gives for a cell: its mean, or each level's probability.
  virtual void add_outcome(double u, double block_parameter, double share, double* sums) const = 0;

  virtual CellLaw law(double x) const = 0;

  // A random y, given that it is not 0. Simulation skips the zeros by law().of_zero.
  virtual double draw_nonzero(double x, Random& random) const = 0;

  // Less the term y x, which no shape changes.
  double log_likelihood(const Evidence& evidence) const {
    double sum = 0;
    for (const auto& [y, cells] : evidence.frequencies) sum += cells * cell_constant(y);
    for (int i = 0; i < length(evidence.at); ++i) {
      sum -= (weight_of_zero * evidence.cells[i] + weight_per_unit * evidence.totals[i]) *
             cumulant(evidence.at[i]);
    }
    return sum;
  }
};

}  // namespace coblock
