#include "effects/curve_tally.hpp"

#include "dispatch/registry.hpp"

namespace coblock {

CurveTally::CurveTally(const EffectLink& link, int side, const Ties& ties, Labels group_of,
                       int groups)
    : link_(link),
      ties_(ties),
      opposite_effects_(link.effects(1 - side)),
      group_of_(std::move(group_of)),
      groups_(groups),
      width_(padded(groups)) {
  const double step = link.grid().step;
  const auto range = std::minmax_element(opposite_effects_.begin(), opposite_effects_.end());
  double least = *range.first, most = *range.second;
  for (std::size_t tie = 0; tie < ties.offset.size(); ++tie) {
    const double shifted = opposite_effects_[ties.index[tie]] + ties.offset[tie];
    least = std::min(least, shifted);
    most = std::max(most, shifted);
  }
  first_knot_ = spline::first_knot(least / step);
  knots_ = spline::first_knot(most / step) + spline::kTaps - first_knot_;

  background_.resize(std::size_t{1} * knots_ * width_);
  const double weight = link.background_missing() ? 0 : link.model().weight_of_zero;
  opposite_.reserve(opposite_effects_.size());
  for (int node = 0; node < length(opposite_effects_); ++node) {
    const spline::Stencil& stencil = opposite_.emplace_back(opposite_effects_[node] / step);
    double* const shares = &background_[(stencil.first - first_knot_) * width_ + group_of_[node]];
    for (int tap = 0; tap < spline::kTaps; ++tap)
      shares[tap * width_] += weight * stencil.weight[tap];
  }

  // A cell passes three stencils: its row's, its column's and that of t.
  const auto own = std::minmax_element(ties.effect.begin(), ties.effect.end());
  const int shift = first_knot_ + link.first_knot();
  table_ = spline::table_of([&](double x) { return link.model().cumulant(x); }, step,
                            shift + spline::first_knot(*own.first / step),
                            shift + spline::first_knot(*own.second / step) + spline::kTaps +
                                knots_ + length(link.grid().t),
                            3);
}

void CurveTally::share_ties(int node, double sign, double* shares, double* strip) const {
  const std::ptrdiff_t width = width_;
  const auto share = [&](const spline::Stencil& stencil, int group, double weight) {
    double* const to = shares + (stencil.first - first_knot_) * width + group;
    COBLOCK_UNROLL
    for (int tap = 0; tap < spline::kTaps; ++tap) to[tap * width] += weight * stencil.weight[tap];
  };
  const double of_zero = link_.model().weight_of_zero, per_unit = link_.model().weight_per_unit;
  const double displaced = link_.background_missing() ? 0 : of_zero;
  const double counted = link_.background_missing() ? sign : 0;
  for (int tie = ties_.start[node]; tie < ties_.start[node + 1]; ++tie) {
    const int opposite = ties_.index[tie], group = group_of_[opposite];
    const double y = ties_.value[tie];
    if (std::isnan(y)) {
      strip[group] -= sign;
      share(opposite_[opposite], group, -displaced);
      continue;
    }
    strip[group] += counted;
    strip[width + group] += sign * y;
    if (ties_.offset.empty()) {
      const double weight = (of_zero - displaced) + per_unit * y;
      if (weight != 0) share(opposite_[opposite], group, weight);
    } else {
      if (displaced != 0) share(opposite_[opposite], group, -displaced);
      const double shifted = opposite_effects_[opposite] + ties_.offset[tie];
      share(spline::Stencil(shifted / link_.grid().step), group, of_zero + per_unit * y);
    }
  }
}

void CurveTally::add(const int* nodes, int count, double sign, double* strip) const {
  if (count == 0) return;
  const CurveLoops& loops = kernel().curves;
  const double step = link_.grid().step;
  int first = std::numeric_limits<int>::max(), last = std::numeric_limits<int>::min();
  for (const int* node = nodes; node < nodes + count; ++node) {
    first = std::min(first, spline::first_knot(ties_.effect[*node] / step));
    last = std::max(last, spline::first_knot(ties_.effect[*node] / step));
  }
  const int knots = knots_ + (last - first) + spline::kTaps - 1, size = length(background_);
  std::vector<double> memory(size + std::size_t{1} * knots * width_);
  double *const of_node = memory.data(), *const of_all = of_node + size;
  for (const int* node = nodes; node < nodes + count; ++node) {
    std::copy(background_.begin(), background_.end(), of_node);
    share_ties(*node, sign, of_node, strip);
    const spline::Stencil own(ties_.effect[*node] / step);
    for (int tap = 0; tap < spline::kTaps; ++tap) {
      loops.add_scaled(own.weight[tap], of_node, size, of_all + (own.first - first + tap) * width_);
    }
  }
  loops.correlate(of_all, knots, &table_[first + first_knot_ + link_.first_knot()],
                  length(link_.grid().t), groups_, width_, sign, strip + kFirstKnot * width_);
}

}  // namespace coblock
