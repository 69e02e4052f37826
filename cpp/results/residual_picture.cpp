#include "results/residual_picture.hpp"

#include "data/moments.hpp"
#include "data/wording.hpp"
#include "effects/cell_sums.hpp"

namespace coblock {
namespace {

// Its activities act as effects, though they are integrated out.
constexpr const char* kModelWithActivities = "dcpoisson";

// The mean and the variance that the effects give to the total of some cells.
struct Predicted {
  double mean = 0, variance = 0;

  void add(const Predicted& other) {
    mean += other.mean;
    variance += other.variance;
  }
};

// The best linear estimate of the cells' factor, where factors have mean 1 and variance 1. A plain
// ratio would be 0 for every zero, though overdispersion makes zeros likely at any mean.
double shrunk_ratio(double total, const Predicted& predicted) {
  if (predicted.mean <= 0) return total + 1;
  const double dispersion = std::max(1.0, predicted.variance / predicted.mean);
  return (total + dispersion) / (predicted.mean + dispersion);
}

// With one block, a cell is predicted to hold its row's total times its column's, over the whole.
std::vector<double> against_totals(const Data& data, const PictureFrame& frame, Workers& workers) {
  const int across = frame.shape[kCols];
  std::vector<double> pixels(static_cast<std::size_t>(frame.shape[kRows]) * across);
  std::vector<double> row_total(frame.shape[kRows]), col_total(across);
  for (int row = 0; row < data.shape[kRows]; ++row) {
    workers.checkpoint();
    for (int tie = data.rows.start[row]; tie < data.rows.start[row + 1]; ++tie) {
      const int down = frame.pixel_of[kRows][row],
                pixel = frame.pixel_of[kCols][data.rows.index[tie]];
      const double count = data.rows.value_at(tie);
      pixels[down * across + pixel] += count;
      row_total[down] += count;
      col_total[pixel] += count;
    }
  }
  const double whole = std::max(1.0, moments_of(data).total);
  for (int at = 0; at < length(pixels); ++at) {
    const double mean = row_total[at / across] * col_total[at % across] / whole;
    const bool has_rows = !frame.nodes_of[kRows][at / across].empty();
    pixels[at] = has_rows ? shrunk_ratio(pixels[at], {mean, mean}) : kMissing;
  }
  return pixels;
}

// Sums over all the cells of each pixel, of a moment that the two effects alone give.
class PixelMoments {
 public:
  PixelMoments(const EffectLink& link, double CellLaw::*moment, const PictureFrame& frame,
               Workers& workers)
      : row_effects_(link.effects(kRows)),
        step_(kStepShare * link.model().knot_step()),
        curves_(frame.shape[kCols]) {
    const auto [least, most] = std::minmax_element(row_effects_.begin(), row_effects_.end());
    const SummedCurve summed([&](double x) { return link.model().law(x).*moment; }, step_,
                             link.effects(kCols), *least, *most);
    workers.for_each(length(curves_),
                     [&](int pixel) { curves_[pixel] = summed.of(frame.nodes_of[kCols][pixel]); });
  }

  // For the row of pixels that holds these rows.
  std::vector<double> of(const std::vector<int>& rows) const {
    spline::Knots shares(curves_[0].first, curves_[0].end());
    for (const int row : rows) shares.share(spline::Stencil(row_effects_[row] / step_), 1);
    std::vector<double> sums(curves_.size());
    for (int knot = shares.first; knot < shares.end(); ++knot) {
      for (int pixel = 0; shares[knot] != 0 && pixel < length(sums); ++pixel) {
        sums[pixel] += shares[knot] * curves_[pixel][knot];
      }
    }
    return sums;
  }

 private:
  // Finer than the cumulant needs, since the stored cells' part is taken from these sums.
  static constexpr double kStepShare = 0.5;

  const std::vector<double>& row_effects_;
  double step_;
  std::vector<spline::Knots> curves_;  // for each column of pixels, in the row's effect
};

// Of the stored cells of one pixel.
struct StoredSums {
  double stored = 0, observed = 0, total = 0;
  Predicted predicted;
  Predicted displaced;  // their part of PixelMoments
};

std::vector<StoredSums> stored_sums(const Problem& problem, const PictureFrame& frame, int down) {
  const EffectLink& link = *problem.with_effects();
  const Ties& ties = problem.ties(kRows);
  const auto predicted_at = [&](double u) {
    const CellLaw law = link.model().law(u);
    return Predicted{law.mean, law.variance};
  };
  std::vector<StoredSums> line(frame.shape[kCols]);
  for (const int row : frame.nodes_of[kRows][down]) {
    for (int tie = ties.start[row]; tie < ties.start[row + 1]; ++tie) {
      const int col = ties.index[tie];
      const double u = link.effects(kRows)[row] + link.effects(kCols)[col];
      const Predicted plain = predicted_at(u);
      StoredSums& sums = line[frame.pixel_of[kCols][col]];
      sums.stored += 1;
      sums.displaced.add(plain);
      if (std::isnan(ties.value_at(tie))) continue;
      sums.observed += 1;
      sums.total += ties.value_at(tie);
      sums.predicted.add(ties.offset.empty() ? plain : predicted_at(u + ties.offset[tie]));
    }
  }
  return line;
}

std::vector<double> against_effects(const Problem& problem, const PictureFrame& frame,
                                    Workers& workers) {
  const bool counts = cell_kind(problem.data()) == Cell::kCount;
  const bool has_zeros = !problem.data().background_missing;
  std::optional<PixelMoments> means, variances;
  if (has_zeros) {
    means.emplace(*problem.with_effects(), &CellLaw::mean, frame, workers);
    variances.emplace(*problem.with_effects(), &CellLaw::variance, frame, workers);
  }
  const int across = frame.shape[kCols];
  std::vector<double> pixels(static_cast<std::size_t>(frame.shape[kRows]) * across, kMissing);
  workers.for_each(frame.shape[kRows], [&](int down) {
    const std::vector<StoredSums> line = stored_sums(problem, frame, down);
    const std::vector<int>& rows = frame.nodes_of[kRows][down];
    const auto mean = has_zeros ? means->of(rows) : std::vector<double>();
    const auto variance = has_zeros ? variances->of(rows) : std::vector<double>();
    for (int pixel = 0; pixel < across; ++pixel) {
      const StoredSums& sums = line[pixel];
      const double zeros = has_zeros ? frame.cells(down, pixel) - sums.stored : 0;
      if (sums.observed + zeros == 0) continue;
      Predicted predicted = sums.predicted;
      if (zeros > 0)
        predicted.add(
            {mean[pixel] - sums.displaced.mean, variance[pixel] - sums.displaced.variance});
      pixels[down * across + pixel] = counts
                                          ? shrunk_ratio(sums.total, predicted)
                                          : (sums.total - predicted.mean) / (sums.observed + zeros);
    }
  });
  return pixels;
}

}  // namespace

bool has_residuals(const Problem& problem) {
  return problem.with_effects() || problem.data().model == kModelWithActivities;
}

std::vector<double> draw_residuals(const Problem& problem, const PictureFrame& frame,
                                   Workers& workers) {
  const Data& data = problem.data();
  if (problem.with_effects()) return against_effects(problem, frame, workers);
  if (data.model == kModelWithActivities) return against_totals(data, frame, workers);
  refuse_residuals("this fit's model is " + in_quotes(data.model));
}

void refuse_residuals(const std::string& instead) {
  std::vector<std::string> models{kModelWithActivities};
  for (const Family& family : kernel().families) {
    if (family.make_effects) models.push_back(family.name);
  }
  throw InputError("the plot of residuals needs a model with row and column effects (" +
                   one_of(models) + "), but " + instead);
}

}  // namespace coblock
