#include "effects/peak_table.hpp"

namespace coblock {

void PeakTable::resize(std::size_t clusters, std::size_t groups) {
  groups_ = groups;
  peaks_.resize(clusters * groups);
}

double PeakTable::score(int k, const EffectLink& link, const std::vector<double>& unit,
                        const Strip& strip) {
  const CurveGrid& grid = link.grid();
  std::vector<double> knots(groups_, grid.origin);
  const double score = link.score_and_peaks(unit, strip, strip.stats, 0, knots.data());
  const double last = length(grid.t) - 1 - spline::kTaps / 2;
  for (std::size_t g = 0; g < groups_; ++g) {
    const double knot = knots[g] > spline::kBefore ? std::min(knots[g], last) : spline::kBefore;
    peaks_[k * groups_ + g] = {(knot - grid.origin) * grid.step, spline::Stencil(knot)};
  }
  return score;
}

void PeakTable::turn(const double* strip, std::size_t planes, std::vector<double>& turned) const {
  turned.resize(planes * groups_);
  for (std::size_t g = 0; g < groups_; ++g) {
    for (std::size_t p = 0; p < planes; ++p) turned[g * planes + p] = strip[p * groups_ + g];
  }
}

double PeakTable::rough_gain(int k, const std::vector<double>& turned) const {
  const std::size_t planes = turned.size() / groups_;
  const double* node = turned.data();
  std::array<double, spline::kTaps> curves{};
  double gain = 0;
  for (std::size_t g = 0; g < groups_; ++g, node += planes) {
    const Peak& peak = peaks_[k * groups_ + g];
    const double* const curve = node + kFirstKnot + peak.knots.first;
    gain += node[1] * peak.t;
    COBLOCK_UNROLL
    for (int tap = 0; tap < spline::kTaps; ++tap)
      curves[tap] += peak.knots.weight[tap] * curve[tap];
  }
  for (const double part : curves) gain -= part;
  return gain;
}

}  // namespace coblock
