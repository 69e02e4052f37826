#include "model/effect_source.hpp"

#include "core/math.hpp"
#include "core/text.hpp"
#include "data/limits.hpp"
#include "effects/cell_sums.hpp"
#include "stats/draws.hpp"

namespace coblock {
namespace {

// Stands for the log of a mean count of 0: no effects lift it to a probability above 0.
constexpr double kLeastT = -2 * kLargestPredictor;

double largest_of(const std::vector<double>& x) { return *std::max_element(x.begin(), x.end()); }
double least_of(const std::vector<double>& x) { return *std::min_element(x.begin(), x.end()); }

}  // namespace

EffectSource::EffectSource(const Design& design, const std::array<Labels, 2>& labels,
                           Random& random)
    : model_(*design.with_effects),
      row_labels_(labels[kRows]),
      members_(members_of(labels[kCols], length(design.weights[kCols]))) {
  for (const int side : {kRows, kCols}) {
    effects_[side].resize(design.shape[side]);
    for (double& effect : effects_[side]) effect += design.effect_sd * draw_normal(random);
  }
  const auto is_larger = [&](int a, int b) { return effects_[kCols][a] > effects_[kCols][b]; };
  for (std::vector<int>& cols : members_) std::stable_sort(cols.begin(), cols.end(), is_larger);
  for (const double mean : design.means) {
    t_.push_back(design.cell == Cell::kCount ? std::max(kLeastT, math::log(mean)) : mean);
  }
  bases_ = {least_of(effects_[kRows]) + least_of(t_), largest_of(effects_[kRows]) + largest_of(t_)};
  if (model_.law(bases_[1] + largest_of(effects_[kCols])).mean > kMostTotalCount) {
    throw InputError("the effects would raise a cell's mean above " + number_text(kMostTotalCount) +
                     ": lower means or effect_sd");
  }
}

double EffectSource::nonzero_cells(Workers& workers) const {
  const double step = model_.knot_step();
  const SummedCurve summed([&](double x) { return nonzero_share(x); }, step, effects_[kCols],
                           bases_[0], bases_[1]);
  double cells = 0;
  for (int g = 0; g < length(members_); ++g) {
    workers.checkpoint();
    const spline::Knots curve = summed.of(members_[g]);
    for (int row = 0; row < length(row_labels_); ++row) {
      cells += curve.at(spline::Stencil(base(row, g) / step));
    }
  }
  return std::max(cells, 0.0);
}

// Along the columns the chance of a cell that is not zero falls. So the last one seen bounds the
// rest: columns are skipped at that bound, and the one reached is kept with its share of it.
void EffectSource::draw(int row, int g, Random& random,
                        std::vector<std::pair<int, double>>& cells) const {
  const std::vector<int>& cols = members_[g];
  double bound = nonzero_share(base(row, g) + effects_[kCols][cols[0]]);
  for (double at = 0; bound > 0 && (at += draw_failures(bound, random)) < length(cols); at += 1) {
    const int col = cols[static_cast<int>(at)];
    const double x = base(row, g) + effects_[kCols][col], share = nonzero_share(x);
    if (random.uniform() * bound < share) cells.emplace_back(col, model_.draw_nonzero(x, random));
    bound = share;
  }
}

// Effects absorb whatever a cluster adds to all its blocks, so a Latin square will not do. Each
// cluster of the side with more favours one of the other's, and those that favour the same one
// differ in how much.
std::vector<double> default_means_with_effects(const Design& design) {
  constexpr double kLargestContrast = 2, kTypicalCount = 3;
  const int rows = length(design.weights[kRows]), cols = length(design.weights[kCols]);
  const int fewer = std::min(rows, cols), last_round = (std::max(rows, cols) - 1) / fewer;
  std::vector<double> means;
  for (int k = 0; k < rows; ++k) {
    for (int g = 0; g < cols; ++g) {
      const int round = (rows > cols ? k : g) / fewer;
      const double contrast = kLargestContrast * (round + 0.5) / (last_round + 0.5);
      const double t = contrast * ((k % fewer == g % fewer) - 1.0 / fewer);
      means.push_back(design.cell == Cell::kCount ? kTypicalCount * math::exp(t) : t);
    }
  }
  return means;
}

}  // namespace coblock
