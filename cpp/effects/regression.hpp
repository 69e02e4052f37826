// The covariates' side of an estimate. Effects and blocks can mimic part of a covariate, so its
// coefficient rests on what is left after a weighted fit of them to it.
#pragma once
#include "effects/cell_sums.hpp"
#include "stats/cholesky.hpp"

namespace coblock {

// Means over the observed cells where all of those are ties; else 0, to keep the zeros.
std::vector<double> covariate_centres(const Observations& cells);

// Throws InputError for a covariate that the effects and the earlier ones determine.
void check_independent(const Observations& cells, const std::vector<double>& centres,
                       Workers& workers);

class Regression {
 public:
  Regression(const Observations& cells, const std::vector<double>& centres,
             const Partition& partition, const CellSums& sums);

  // Improves each covariate's mimic until a sweep gains little, in at most `sweeps`. `weights` is
  // each cell's information; an infinite precision holds a row, column or block at 0.
  void fit_mimics(const CellTerms& weights, const Additive& precision, int sweeps);

  const Additive& mimic(int covariate) const { return mimics_[covariate]; }

  // The inner products of what the mimics leave, with the precisions' share.
  SquareMatrix information(const CellTerms& weights, const Additive& precision) const;

  // The sum of weight x covariate^2.
  double squares(int covariate, const CellTerms& weights) const;

  double centred(int covariate, int tie) const {
    return cells_.covariates[covariate][tie] - centres_[covariate];
  }

 private:
  Additive weighted_sums(int covariate, const CellTerms& weights) const;

  const Observations& cells_;
  const std::vector<double>& centres_;
  const CellSums& sums_;
  std::vector<Additive> mimics_;
};

double inner_product(const Additive& a, const Additive& b);

}  // namespace coblock
