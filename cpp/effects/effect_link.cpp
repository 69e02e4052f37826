#include "effects/effect_link.hpp"

#include "core/math.hpp"
#include "dispatch/registry.hpp"

namespace coblock {
namespace {

// The spline's error in a cell grows with its count and its weight. Where both pass kHeavy, the
// exact form needs closer knots to keep its digits.
constexpr double kFinerWhenExact = 3, kFinerWhenHeavy = 6, kHeavy = 1e4;

// How far the log of the integrand falls before the rest is left out.
constexpr double kNegligible = 12, kNegligibleWhenExact = 24;

// The terms of the log likelihood that no t changes.
double constant_of(const Observations& cells, const EffectModel& model,
                   const Parameters& parameters) {
  const std::vector<double> offsets = cells.offsets(parameters);
  math::Sum sum;
  for (const auto& [y, count] : cells.frequencies) sum.add(count * model.cell_constant(y));
  for (int row = 0; row < cells.shape[kRows]; ++row) {
    for (int tie = cells.rows.start[row]; tie < cells.rows.start[row + 1]; ++tie) {
      const double y = cells.rows.value[tie];
      if (std::isnan(y)) continue;
      const double u = parameters.effects[kRows][row] +
                       parameters.effects[kCols][cells.rows.index[tie]] +
                       (offsets.empty() ? 0 : offsets[tie]);
      sum.add(y * u);
      if (offsets.empty() || std::abs(u) <= kLargestPredictor) continue;
      const double held = std::clamp(u, -kLargestPredictor, kLargestPredictor);
      sum.add(model.weight(y) * (model.cumulant(held) - model.cumulant(u)));
    }
  }
  return sum.value();
}

// Of a concave function, between two points.
double peak_between(double low, double high, const std::function<double(double)>& f) {
  constexpr int kNarrowings = 60;
  for (int i = 0; i < kNarrowings; ++i) {
    const double left = low + 0.4 * (high - low), right = low + 0.6 * (high - low);
    (f(left) < f(right) ? low = left : high = right);
  }
  return 0.5 * (low + high);
}

}  // namespace

EffectLink::EffectLink(const Observations& cells, const EffectModel& model,
                       const Parameters& parameters, bool exact)
    : model_(model.copy()),
      effects_(parameters.effects),
      background_missing_(cells.background_missing) {
  model_->set_shape(parameters.shape);
  const bool heavy = model_->weight_of_zero > kHeavy && !cells.frequencies.empty() &&
                     cells.frequencies.back().first > kHeavy;
  const double finer = heavy ? kFinerWhenHeavy : kFinerWhenExact;
  const double step = grid_.step = model_->knot_step() / (exact ? finer : 1);
  const auto [least, most] = model_->reach(cells.observed, cells.total, exact);
  const spline::Knots needed =
      spline::Knots::around(std::min(least / step, -2.0), std::max(most / step, 2.0));
  const int points = padded(length(needed.values));
  first_knot_ = needed.end() - points;
  const auto log_prior = [&](double t) { return model_->log_prior(t); };
  grid_.prior = spline::table_of(log_prior, step, first_knot_, first_knot_ + points, 1).values;
  for (int p = 0; p < points; ++p) grid_.t.push_back((first_knot_ + p) * step);
  grid_.origin = -first_knot_;
  for (const int end : {0, 1}) {
    const double t = grid_.t[end ? points - spline::kTaps / 2 : spline::kBefore];
    grid_.second_difference[end] = model_->prior_slopes(t).curve * step * step / 4;
  }
  grid_.negligible = exact ? kNegligibleWhenExact : kNegligible;
  planes = kFirstKnot + points;
  constant = constant_of(cells, *model_, parameters);
  magnitude = 1000 * (cells.observed + cells.total);
}

Ties EffectLink::ties_of(const Observations& cells, const Parameters& parameters) {
  std::vector<double> offsets = cells.offsets(parameters);
  for (int row = 0; row < cells.shape[kRows] && !offsets.empty(); ++row) {
    for (int tie = cells.rows.start[row]; tie < cells.rows.start[row + 1]; ++tie) {
      const double u =
          parameters.effects[kRows][row] + parameters.effects[kCols][cells.rows.index[tie]];
      offsets[tie] = std::clamp(offsets[tie], -kLargestPredictor - u, kLargestPredictor - u);
    }
  }
  return {cells.rows.start, cells.rows.index, cells.rows.value, parameters.effects[kRows],
          std::move(offsets)};
}

double EffectLink::score_and_peaks(const std::vector<double>& unit, const Strip& strip,
                                   const double* other, double sign, double* peaks) const {
  const int groups = length(unit);
  constexpr int kOnStack = 128;
  double few[2 * kOnStack];
  std::vector<double> many(groups > kOnStack ? 2 * groups : 0);
  double *const cells = many.empty() ? few : many.data(), *const scores = cells + groups;
  for (int g = 0; g < groups; ++g)
    cells[g] = strip.size * unit[g] + strip.stats[g] + sign * other[g];
  kernel().curves.integrate(grid_, {strip.stats, other, sign, groups, cells, peaks}, scores);
  double sum = 0;
  for (int g = 0; g < groups; ++g) sum += scores[g];
  return sum;
}

void EffectLink::block_scores(const double* stats, int count, double* scores) const {
  kernel().curves.integrate(grid_, {stats, stats, 0, count, stats}, scores);
}

Marginal EffectLink::posterior(const double* stats, int) const {
  constexpr int kPoints = 400;
  constexpr double kFall = 16, kFurthest = 1e5;
  spline::Knots curve(first_knot_, first_knot_ + length(grid_.t));
  if (stats[0] > 0) std::copy(stats + kFirstKnot, stats + planes, curve.values.begin());
  const double low = curve.first + spline::kBefore, high = curve.end() - spline::kTaps / 2 - 1;
  const auto log_density = [&](double t) {
    const double knot = t / grid_.step, held = std::clamp(knot, low, high);
    double sum = curve.at(spline::Stencil(held));
    if (held != knot) {
      const double inner = held + (held == low ? 1 : -1);
      sum += std::abs(knot - held) * (sum - curve.at(spline::Stencil(inner)));
    }
    return model_->log_prior(t) + (stats[0] > 0 ? stats[1] * t - sum : 0);
  };
  const double peak = peak_between(grid_.t.front(), grid_.t.back(), log_density);
  const double top = log_density(peak);
  std::array<double, 2> reach{-1e-9, 1e-9};
  for (double& distance : reach) {
    for (const double factor : {8.0, 1.25}) {
      while (std::abs(distance) < kFurthest &&
             log_density(peak + factor * distance) > top - kFall) {
        distance *= factor;
      }
    }
    distance *= 1.25;
  }
  // Closer near the peak, since one tail may be very long.
  const double scale = std::min(-reach[0], reach[1]);
  const auto inverse_sinh = [&](double x) { return math::log(x + std::sqrt(x * x + 1)); };
  const double from = -inverse_sinh(-reach[0] / scale), to = inverse_sinh(reach[1] / scale);
  auto table = std::make_shared<Tabulated>();
  double total = 0;
  for (int i = 0; i <= kPoints; ++i) {
    const double grown = math::exp(from + (to - from) * i / kPoints);
    const double t = peak + 0.5 * scale * (grown - 1 / grown);
    table->at.push_back(model_->block_parameter(t));
    table->probability.push_back((grown + 1 / grown) *
                                 math::exp(std::min(log_density(t) - top, 100.0)));
    total += table->probability.back();
  }
  for (double& probability : table->probability) probability /= total;
  return {Marginal::Kind::kTabulated, table->mean(), 0, 0, table};
}

}  // namespace coblock
