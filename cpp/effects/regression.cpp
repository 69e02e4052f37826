#include "effects/regression.hpp"

#include "core/math.hpp"
#include "data/wording.hpp"

namespace coblock {
namespace {

// A sweep that explains less than this share of a covariate's squares ends its fit.
constexpr double kLeastSweepGain = 1e-11;

}  // namespace

double inner_product(const Additive& a, const Additive& b) {
  double sum = 0;
  for (const int part : {kRows, kCols, kBlocks}) {
    for (int i = 0; i < length(a[part]); ++i) sum += a[part][i] * b[part][i];
  }
  return sum;
}

std::vector<double> covariate_centres(const Observations& cells) {
  std::vector<double> centres;
  for (const std::vector<double>& covariate : cells.covariates) {
    math::Sum sum;
    for (const double x : covariate) sum.add(x);
    centres.push_back(cells.background_missing ? sum.value() / cells.observed : 0);
  }
  return centres;
}

void check_independent(const Observations& cells, const std::vector<double>& centres,
                       Workers& workers) {
  constexpr int kSweeps = 200;
  constexpr double kLeastShareLeft = 1e-7, kRounding = 1e-24, kTooSmall = 1e-100;
  const Partition whole = one_block(cells.shape);
  const Additive flat = zeros_for(whole);
  const std::vector<double> no_offsets;
  const CellSums sums(cells, whole, flat, no_offsets, 1, workers);
  std::array<CellTerms, 2> ones;
  sums.evaluate([](double, double) { return std::array<double, 2>{1, 1}; }, ones);
  Additive precision = flat;
  for (const int side : {kRows, kCols}) precision[side].assign(cells.shape[side], 1e-9);
  precision[kBlocks] = {kInfinity};
  Regression regression(cells, centres, whole, sums);
  regression.fit_mimics(ones[0], precision, kSweeps);
  const SquareMatrix left = regression.information(ones[0], precision);
  std::vector<double> least;
  for (int c = 0; c < length(centres); ++c) {
    least.push_back(kTooSmall + kLeastShareLeft * regression.squares(c, ones[0]) +
                    kRounding * cells.observed * centres[c] * centres[c]);
  }
  const Cholesky factors(left, least);
  for (int c = 0; c < length(centres); ++c) {
    if (!factors.is_left_out(c)) continue;
    const std::string subject = "covariate " + in_quotes(cells.covariate_names[c]);
    if (!(left[c][c] > least[c])) {
      throw InputError(subject + " is collinear with the row and column effects: at the observed " +
                       "cells it is constant, or a value for each row plus one for each column. " +
                       "The effects account for it, so leave it out");
    }
    std::vector<double> products = left[c];
    products.resize(c);
    const std::vector<double> weight = factors.solve(products);
    std::string others;
    for (int d = 0; d < c; ++d) {
      if (!(weight[d] * weight[d] * left[d][d] > least[c])) continue;
      others += (others.empty() ? "" : ", ") + in_quotes(cells.covariate_names[d]);
    }
    throw InputError(subject + " is collinear with " + others +
                     ", given the row and column effects: leave one of them out");
  }
}

Regression::Regression(const Observations& cells, const std::vector<double>& centres,
                       const Partition& partition, const CellSums& sums)
    : cells_(cells),
      centres_(centres),
      sums_(sums),
      mimics_(centres.size(), centres.empty() ? Additive() : zeros_for(partition)) {}

Additive Regression::weighted_sums(int covariate, const CellTerms& weights) const {
  std::vector<double> products = weights.of_tie;
  for (int tie = 0; tie < length(products); ++tie) products[tie] *= centred(covariate, tie);
  return sums_.of_ties(products);
}

double Regression::squares(int covariate, const CellTerms& weights) const {
  double sum = 0;
  for (int tie = 0; tie < length(weights.of_tie); ++tie) {
    sum += weights.of_tie[tie] * centred(covariate, tie) * centred(covariate, tie);
  }
  return sum;
}

void Regression::fit_mimics(const CellTerms& weights, const Additive& precision, int sweeps) {
  const Additive total{sums_.by(kRows, weights), sums_.by(kCols, weights),
                       sums_.by(kBlocks, weights)};
  for (int c = 0; c < length(mimics_); ++c) {
    const Additive target = weighted_sums(c, weights);
    const double enough = kLeastSweepGain * squares(c, weights);
    Additive& mimic = mimics_[c];
    double gain = kInfinity;
    for (int sweep = 0; sweep < sweeps && gain > enough; ++sweep) {
      gain = 0;
      for (const int part : {kBlocks, kRows, kCols}) {
        if (precision[part][0] == kInfinity) continue;
        const std::vector<double> reached = sums_.by(part, weights, &mimic);
        for (int i = 0; i < length(reached); ++i) {
          const double gap = target[part][i] - reached[i] - precision[part][i] * mimic[part][i];
          const double change = gap / (std::max(total[part][i], 0.0) + precision[part][i]);
          mimic[part][i] += change;
          gain += gap * change;
        }
      }
    }
  }
}

SquareMatrix Regression::information(const CellTerms& weights, const Additive& precision) const {
  const int count = length(mimics_);
  SquareMatrix products(count, std::vector<double>(count));
  std::vector<Additive> targets;
  for (int c = 0; c < count; ++c) {
    targets.push_back(weighted_sums(c, weights));
    Additive excess = targets[c];  // of the mimic's weighted sums over the covariate's
    for (const int part : {kRows, kCols, kBlocks}) {
      if (precision[part][0] == kInfinity) continue;
      const std::vector<double> reached = sums_.by(part, weights, &mimics_[c]);
      for (int i = 0; i < length(reached); ++i) {
        excess[part][i] =
            reached[i] + precision[part][i] * mimics_[c][part][i] - targets[c][part][i];
      }
    }
    for (int d = 0; d <= c; ++d) {
      double sum = 0;
      for (int tie = 0; tie < length(weights.of_tie); ++tie) {
        sum += weights.of_tie[tie] * centred(c, tie) * centred(d, tie);
      }
      products[c][d] =
          (sum - inner_product(mimics_[c], targets[d])) + inner_product(mimics_[d], excess);
    }
  }
  return products;
}

}  // namespace coblock
