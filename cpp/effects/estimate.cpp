#include "effects/estimate.hpp"

#include "effects/regression.hpp"

namespace coblock {
namespace {

// Of the Student prior of the effects. Its long tails let an empty or a huge node go its own way
// however alike the others are; raising it shrinks those more.
constexpr double kDegrees = 4;

// Of that prior. Raising it lets an empty or constant node's effect go further.
constexpr double kLargestScale = 3;

// An estimate ends once a round raises the log posterior by less than this, and this for each node
// or block that it may move.
constexpr double kLeastGain = 1e-3, kLeastGainEach = 1e-5;
constexpr int kMostRounds = 100;

// In knots. A longer step of Newton's may overshoot where the likelihood is flat.
constexpr double kLongestStep = 2;

// A coefficient's prior lets it move u by about this much, which keeps it finite where a covariate
// parts the cells perfectly.
constexpr double kCoefficientReach = 10;

// A coefficient has run away if one standard error moves the u of the cells that decide it by more.
constexpr double kWidestUsefulError = 2;

constexpr int kSweepsForErrors = 50;

// The precision of each coefficient's prior.
std::vector<double> ridges_of(const Observations& cells, const std::vector<double>& centres) {
  std::vector<double> ridges;
  for (int c = 0; c < length(centres); ++c) {
    double squares = 0, moved = 0;
    for (const double value : cells.covariates[c]) {
      const double x = value - centres[c];
      squares += x * x;
      moved += x != 0;
    }
    ridges.push_back(squares / std::max(moved, 1.0) / (kCoefficientReach * kCoefficientReach));
  }
  return ridges;
}

class Estimator {
 public:
  Estimator(const Observations& cells, const EffectModel& model, const Partition& partition,
            Parameters start, Workers& workers)
      : cells_(cells),
        model_(model.copy()),
        found_(std::move(start)),
        predictor_(zeros_for(partition)),
        precision_(predictor_),
        ridges_(ridges_of(cells, found_.centres)),
        offsets_(cells.offsets(found_)) {
    model_->set_shape(found_.shape);
    for (const int side : {kRows, kCols}) predictor_[side] = std::move(found_.effects[side]);
    precision_[kBlocks].assign(precision_[kBlocks].size(), kInfinity);
    sums_.emplace(cells, partition, predictor_, offsets_, model_->knot_step() / 2, workers);
    regression_.emplace(cells, found_.centres, partition, *sums_);
  }

  // Each of these returns about what it added to the log posterior.

  double improve_effects(int side, bool with_prior) {
    const std::vector<double> information = step(side, [&](double effect) {
      const double gap = effect - found_.priors[side].centre, scale = found_.priors[side].scale;
      const double precision = (kDegrees + 1) / (kDegrees * scale * scale + gap * gap);
      return Slopes{-precision * gap, -precision};
    });
    if (with_prior) improve_prior(side, information);
    return std::exchange(gain_, 0);
  }

  double improve_blocks() {
    spread_ = step(kBlocks, [&](double t) { return model_->prior_slopes(t); });
    for (int block = 0; block < length(spread_); ++block) {
      spread_[block] = std::min(1 / std::sqrt(spread_[block] + precision_[kBlocks][block]), 1.0);
    }
    return std::exchange(gain_, 0);
  }

  // Averaged over the uncertainty of each t, or small blocks would make the cells seem too tame.
  double improve_shape() {
    const Evidence evidence = sums_->evidence(spread_);
    const double before = model_->log_likelihood(evidence);
    model_->improve_shape(evidence);
    return std::abs(model_->log_likelihood(evidence) - before);
  }

  // The effects and blocks give way by their mimics of each covariate.
  double improve_coefficients() {
    const int count = length(found_.coefficients);
    if (count == 0) return 0;
    const Cholesky information = coefficient_information(1);
    Additive slopes = prior_slopes_;
    for (const int part : {kRows, kCols, kBlocks}) {
      if (slopes[part].empty()) slopes[part].resize(predictor_[part].size());
      const std::vector<double> residual = sums_->by(part, terms_[kResidual]);
      for (int i = 0; i < length(residual); ++i) slopes[part][i] += residual[i];
    }
    std::vector<double> slope(count);
    for (int c = 0; c < count; ++c) {
      for (int tie = 0; tie < length(offsets_); ++tie) {
        slope[c] += terms_[kResidual].of_tie[tie] * regression_->centred(c, tie);
      }
      slope[c] -=
          inner_product(regression_->mimic(c), slopes) + ridges_[c] * found_.coefficients[c];
    }
    const std::vector<double> change = information.solve(slope);
    const double share = safe_share(change);
    double gain = 0;
    for (int c = 0; c < count; ++c) {
      gain += 0.5 * slope[c] * change[c];
      found_.coefficients[c] += share * change[c];
      for (const int part : {kRows, kCols, kBlocks}) {
        for (int i = 0; i < length(predictor_[part]); ++i) {
          shift(predictor_[part][i], -share * change[c] * regression_->mimic(c)[part][i]);
        }
      }
    }
    offsets_ = cells_.offsets(found_);
    return gain;
  }

  template <class Round>
  Parameters repeat(double free_numbers, Round round) {
    const double least_gain = kLeastGain + kLeastGainEach * free_numbers;
    for (int rounds = 0; rounds < kMostRounds && round() > least_gain;) ++rounds;
    if (const int count = length(found_.coefficients); count > 0) {
      const Cholesky information = coefficient_information(kSweepsForErrors);
      for (int c = 0; c < count; ++c) {
        std::vector<double> unit(count);
        unit[c] = 1;
        found_.standard_errors[c] = std::sqrt(information.solve(unit)[c]);
      }
    }
    found_.shape = model_->shape();
    found_.effects = {predictor_[kRows], predictor_[kCols]};
    return found_;
  }

  // To many digits, so that a node's effect hardly depends on which others come with it.
  std::vector<double> rows_alone() {
    constexpr double kNothing = 1e-18;
    for (int rounds = 0; rounds < kMostRounds && improve_effects(kRows, false) > kNothing;)
      ++rounds;
    return predictor_[kRows];
  }

 private:
  enum { kResidual, kInformation };

  static void shift(double& effect, double change) {
    effect = std::clamp(effect + change, -kLargestEffect, kLargestEffect);
  }

  void evaluate() {
    sums_->evaluate(
        [&model = *model_](double y, double x) {
          const Slopes cumulant = model.cumulant_slopes(x);
          const double weight = model.weight(y);
          return std::array<double, 2>{y - weight * cumulant.slope, weight * cumulant.curve};
        },
        terms_);
  }

  // Of every row, column or block at once. Returns the information that the cells have on each.
  template <class PriorSlopes>
  std::vector<double> step(int part, PriorSlopes prior_slopes) {
    evaluate();
    const double longest = kLongestStep * model_->knot_step();
    const std::vector<double> residual = sums_->by(part, terms_[kResidual]);
    std::vector<double> information = sums_->by(part, terms_[kInformation]);
    prior_slopes_[part].resize(residual.size());
    for (int i = 0; i < length(residual); ++i) {
      double& value = predictor_[part][i];
      const Slopes prior = prior_slopes(value);
      information[i] = std::max(information[i], 0.0);
      const double slope = residual[i] + prior.slope;
      const double change = std::clamp(slope / (information[i] - prior.curve), -longest, longest);
      shift(value, change);
      gain_ += 0.5 * slope * change;
      precision_[part][i] = -prior_slopes(value).curve;
      prior_slopes_[part][i] = prior_slopes(value).slope;
    }
    return information;
  }

  // By empirical Bayes. The scale never falls below an average node's standard error, so that such
  // a node is shrunk by at most half.
  void improve_prior(int side, const std::vector<double>& information) {
    EffectPrior& prior = found_.priors[side];
    std::vector<double>& effects = predictor_[side];
    double weights = 0, sum = 0, squares = 0, determined = 0, total = 0;
    for (int i = 0; i < length(effects); ++i) {
      const double precision = precision_[side][i], gap = effects[i] - prior.centre;
      const double share = information[i] / (information[i] + precision);
      weights += precision * share;
      sum += precision * gap;
      squares += precision * gap * gap;
      determined += share;
      total += information[i];
    }
    if (!(weights > 0 && total > 0)) return;
    const double longest = kLongestStep * model_->knot_step();
    const double change = std::clamp(sum / weights, -longest, longest);
    for (int i = 0; i < length(effects); ++i) {
      shift(effects[i], change * precision_[side][i] / (information[i] + precision_[side][i]));
    }
    shift(prior.centre, change);
    const double scale = prior.scale * std::sqrt(squares / determined);
    prior.scale = std::min(std::max(scale, std::sqrt(length(effects) / total)), kLargestScale);
    if (side == kRows) return;
    // The rows' effects hold the overall level.
    const double level = std::exchange(prior.centre, 0);
    for (double& effect : effects) shift(effect, -level);
    for (double& effect : predictor_[kRows]) shift(effect, level);
    shift(found_.priors[kRows].centre, level);
  }

  Cholesky coefficient_information(int sweeps) {
    evaluate();
    regression_->fit_mimics(terms_[kInformation], precision_, sweeps);
    SquareMatrix information = regression_->information(terms_[kInformation], precision_);
    for (int c = 0; c < length(information); ++c) information[c][c] += ridges_[c];
    return {information, std::vector<double>(information.size())};
  }

  // Shortens a change of the coefficients that would move the cells that matter too far.
  double safe_share(const std::vector<double>& change) const {
    double squares = 0, fourths = 0;
    sums_->for_ties([&](int tie, int row, int col, int block) {
      double move = 0;
      for (int c = 0; c < length(change); ++c) {
        move += change[c] * (regression_->centred(c, tie) -
                             CellSums::cell_of(regression_->mimic(c), row, col, block));
      }
      const double weight =
          terms_[kInformation].of_tie[tie] + std::abs(terms_[kResidual].of_tie[tie]);
      squares += weight * move * move;
      fourths += weight * move * move * move * move;
    });
    const double longest = kLongestStep * model_->knot_step();
    return fourths > longest * longest * squares ? longest * std::sqrt(squares / fourths) : 1;
  }

  const Observations& cells_;
  const std::unique_ptr<EffectModel> model_;
  Parameters found_;  // but for its effects, which are in predictor_
  Additive predictor_, precision_, prior_slopes_;
  std::vector<double> ridges_, offsets_, spread_;
  std::optional<CellSums> sums_;
  std::optional<Regression> regression_;
  std::array<CellTerms, 2> terms_;
  double gain_ = 0;
};

double improve_all(Estimator& estimator) {
  double gain = estimator.improve_effects(kRows, true);
  gain += estimator.improve_effects(kCols, true);
  gain += estimator.improve_coefficients();
  return gain + estimator.improve_shape();
}

}  // namespace

Parameters estimate_one_block(const Observations& cells, const EffectModel& model,
                              Workers& workers) {
  Parameters start;
  for (const int side : {kRows, kCols}) start.effects[side].resize(cells.shape[side]);
  start.shape = model.shape();
  start.centres = covariate_centres(cells);
  start.standard_errors = start.coefficients = std::vector<double>(start.centres.size());
  if (!start.centres.empty()) check_independent(cells, start.centres, workers);
  const Partition whole = one_block(cells.shape);
  Estimator estimator(cells, model, whole, std::move(start), workers);
  return estimator.repeat(cells.shape[kRows] + cells.shape[kCols],
                          [&] { return improve_all(estimator); });
}

bool follows_labels(const Observations& cells, const EffectModel& model) {
  return model.shape_follows_labels || !cells.covariates.empty();
}

Parameters estimate_for(const Partition& partition, const Parameters& one_block,
                        const Observations& cells, const EffectModel& model, Workers& workers) {
  if (!follows_labels(cells, model)) return one_block;
  Estimator estimator(cells, model, partition, one_block, workers);
  const double blocks = 1.0 * partition.count[kRows] * partition.count[kCols];
  const auto fit_blocks = [&] { return estimator.improve_blocks(); };
  // The blocks go first, or the effects would take up what belongs to them.
  for (int rounds = 0; rounds < kMostRounds && fit_blocks() > blocks;) ++rounds;
  const bool all_follow = !cells.covariates.empty();
  return estimator.repeat(blocks + all_follow * (cells.shape[kRows] + cells.shape[kCols]), [&] {
    const double gain = fit_blocks();
    return gain + (all_follow ? improve_all(estimator) : estimator.improve_shape());
  });
}

std::vector<int> runaway_coefficients(const Observations& cells, const Parameters& fitted) {
  std::vector<int> found;
  for (int c = 0; c < length(fitted.centres); ++c) {
    double squares = 0, fourths = 0;
    for (int tie = 0; tie < length(cells.covariates[c]); ++tie) {
      if (std::isnan(cells.rows.value[tie])) continue;
      const double move =
          fitted.standard_errors[c] * (cells.covariates[c][tie] - fitted.centres[c]);
      squares += move * move;
      fourths += move * move * move * move;
    }
    if (fourths > kWidestUsefulError * kWidestUsefulError * squares) found.push_back(c);
  }
  return found;
}

std::vector<double> effects_of_new(const Observations& cells, int side, const Parameters& fitted,
                                   const EffectModel& model, Workers& workers) {
  Parameters start = fitted;
  start.priors[kRows] = fitted.priors[side];
  start.effects = {std::vector<double>(cells.shape[kRows], fitted.priors[side].centre),
                   fitted.effects[1 - side]};
  const Partition whole = one_block(cells.shape);
  Estimator estimator(cells, model, whole, std::move(start), workers);
  return estimator.rows_alone();
}

}  // namespace coblock
