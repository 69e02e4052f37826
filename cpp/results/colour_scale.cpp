#include "results/colour_scale.hpp"

#include "core/math.hpp"
#include "core/text.hpp"
#include "data/moments.hpp"
#include "data/wording.hpp"
#include "dispatch/registry.hpp"
#include "results/picture.hpp"

namespace coblock {
namespace {

constexpr int kGradientColours = 256;
constexpr int kMostTickSteps = 6;
constexpr int kMostSwatchTicks = 20;
constexpr int kTickDigits = 12;
// At each end. A few outliers would otherwise leave one colour for all the other cells.
constexpr double kClippedShare = 0.005;
// Counts whose top is over so many medians get a fourth root in place of a square root.
constexpr double kVerySkewed = 20;
// Probabilities that stay below this are drawn like counts, or they would all be pale.
constexpr double kRareTies = 0.5;
// Levels from 0 whose mean is below this share of the first step are drawn like counts.
constexpr double kMostlyZeros = 0.25;

constexpr int kDivergingColours = 255;  // odd, so that the centre is white
// Of both ends together. Residuals are mostly noise, whose tails would leave the blocks pale.
constexpr double kClippedDivergingShare = 0.05;
// In levels. It matters only where the effects predict every cell.
constexpr double kLeastResidualReach = 1e-6;
// The inner tick and the end of each scale of factors, from the narrowest.
constexpr std::pair<double, double> kFactorTicks[] = {{1.2, 1.5}, {1.5, 2}, {1.7, 3}, {2, 4},
                                                      {2.5, 6},   {3, 10},  {5, 30}};

// The two values between which a quantile lies. It reorders `values`.
std::pair<double, double> around_quantile(std::vector<double>& values, double share) {
  const double place = share * static_cast<double>(values.size() - 1);
  const auto below = values.begin() + static_cast<std::ptrdiff_t>(place);
  std::nth_element(values.begin(), below, values.end());
  return {*below, place == std::floor(place) ? *below : *std::min_element(below + 1, values.end())};
}

void add_tick(ColourScale& scale, double value) {
  const std::string label = with_commas(significant_text(value + 0.0, kTickDigits));
  if (value < scale.low || value > scale.high) return;
  if (!scale.labels.empty() && scale.labels.back() == label) return;
  scale.ticks.push_back(value + 0.0);
  scale.labels.push_back(label);
}

// The least of 1, 2, 2.5, 5 or 10 times a power of ten that is at least `least`.
double round_step(double least) {
  const double exponent = std::floor(math::log(least) / math::log(10));
  const double unit = number_from("1e" + std::to_string(static_cast<int>(exponent)));
  for (const double times : {1.0, 2.0, 2.5, 5.0}) {
    if (times * unit >= least) return times * unit;
  }
  return 10 * unit;
}

ColourScale even_gradient(Colours colours, double low, double high) {
  ColourScale scale{std::move(colours), low, high, 1, {}, {}, {}, ""};
  const double step =
      round_step(std::max((high - low) / kMostTickSteps, std::numeric_limits<double>::min()));
  for (int i = 0; i <= kMostTickSteps + 1; ++i) {
    // Through its text, so that 3 x 0.1 is not beyond 0.3.
    add_tick(scale, number_from(significant_text((std::floor(low / step) + i) * step, 15)));
  }
  return scale;
}

ColourScale central_gradient(Colours colours, std::vector<double> values) {
  if (values.empty()) return even_gradient(std::move(colours), 0, 1);
  double low = around_quantile(values, kClippedShare).first;
  double high = around_quantile(values, 1 - kClippedShare).second;
  if (low == high) {
    low = *std::min_element(values.begin(), values.end());
    high = *std::max_element(values.begin(), values.end());
  }
  const double margin = low == high ? std::max(0.5, 1e-3 * std::abs(low)) : 0;
  return even_gradient(std::move(colours), low - margin, high + margin);
}

// Counts are skewed, and a binned sparse matrix is nearly empty: roots show the small values.
ColourScale root_gradient(std::vector<double> positive) {
  const double top = around_quantile(positive, 1 - kClippedShare).second;
  const auto [below, above] = around_quantile(positive, 0.5);
  const int root = top > kVerySkewed * (below + above) / 2 ? 4 : 2;
  ColourScale scale{white_to_blue(kGradientColours), 0, top, root, {}, {}, {}, ""};
  for (const double share : {0.0, 0.3, 0.5, 0.7, 0.88}) {
    add_tick(scale, number_from(significant_text(scale.value_at(share), 1)));
  }
  return scale;
}

// The distance from the centre within which most values lie.
template <class Distance>
double usual_reach(const std::vector<double>& values, Distance distance) {
  std::vector<double> distances;
  for (const double value : values) {
    if (!std::isnan(value)) distances.push_back(distance(value));
  }
  return distances.empty() ? 0 : around_quantile(distances, 1 - kClippedDivergingShare).second;
}

Colours category_colours(const std::vector<double>& categories, bool is_text, bool ordered) {
  const int count = length(categories);
  if (Colours colours = distinct_colours(); is_text && !ordered && count <= length(colours)) {
    colours.resize(count);
    return colours;
  }
  if (is_text || categories[0] != 0) return light_to_dark(count);
  if (categories == std::vector<double>{0, 1}) return white_to_blue(2);
  Colours colours = light_to_dark(count - 1);
  colours.insert(colours.begin(), "#FFFFFF");
  return colours;
}

ColourScale swatch_scale(const std::vector<double>& categories,
                         const std::vector<std::string>& texts, bool ordered) {
  const int count = length(categories);
  ColourScale scale{category_colours(categories, !texts.empty(), ordered),
                    -0.5,
                    count - 0.5,
                    1,
                    {},
                    {},
                    category_labels(categories, texts),
                    ""};
  for (int rank = 0; rank < count; rank += (count - 1) / kMostSwatchTicks + 1) {
    scale.ticks.push_back(rank);
    scale.labels.push_back(scale.swatches[rank]);
  }
  return scale;
}

// For mean ranks of ordered texts.
ColourScale named_gradient(const Data& data) {
  ColourScale scale = scale_of_categories(data);
  const std::vector<std::string> names = std::exchange(scale.swatches, {});
  if (names.size() > 1) scale.low = 0, scale.high = length(names) - 1;
  scale.colours = light_to_dark(kGradientColours);
  scale.marks = {names.front(), names.size() % 2 ? names[names.size() / 2] : "", names.back()};
  return scale;
}

// Levels are drawn as the kind of cell that they resemble.
Cell drawn_kind(const Data& data) {
  const std::vector<double>& levels = data.categories;
  if (cell_kind(data) != Cell::kLevel || levels.size() < 2 || levels[0] != 0)
    return cell_kind(data);
  if (levels == std::vector<double>{0, 1}) return Cell::kBinary;
  return moments_of(data).mean < kMostlyZeros * levels[1] ? Cell::kCount : Cell::kLevel;
}

}  // namespace

double ColourScale::value_at(double share) const {
  if (logarithmic) return low * math::exp(share * math::log(high / low));
  double stretched = 1;
  for (int i = 0; i < root; ++i) stretched *= share;
  return low + (high - low) * stretched;
}

ColourScale scale_of_pixels(const Data& data, const std::vector<double>& pixels, bool binned) {
  if (cell_kind(data) == Cell::kBinary && !binned) return swatch_scale({0, 1}, {}, true);
  if (pixels_are_ranks(data, binned)) {
    ColourScale scale = scale_of_categories(data);
    if (binned) scale.title = "commonest in a pixel";
    return scale;
  }
  ColourScale scale =
      data.category_names.empty() ? scale_of_means(data, pixels) : named_gradient(data);
  if (binned && scale.title.empty())
    scale.title = data.categories.empty() ? "mean in a pixel" : "mean level in a pixel";
  return scale;
}

ColourScale scale_of_residuals(const Data& data, const std::vector<double>& pixels, bool binned) {
  const bool counts = cell_kind(data) == Cell::kCount;
  ColourScale scale =
      counts ? scale_of_factors(pixels) : scale_of_shifts(pixels, kLeastResidualReach);
  scale.title = counts ? "count / predicted, shrunk" : "levels above predicted";
  if (binned) scale.title = (counts ? "pixel's " : "mean ") + scale.title;
  return scale;
}

ColourScale scale_of_factors(const std::vector<double>& factors) {
  const double reach = usual_reach(factors, [](double x) { return std::max(x, 1 / x); });
  const auto [inner, end] = *std::find_if(std::begin(kFactorTicks), std::end(kFactorTicks) - 1,
                                          [&](const auto& ticks) { return ticks.second >= reach; });
  const std::string near = number_text(inner), far = number_text(end);
  return {brown_to_blue(kDivergingColours),
          1 / end,
          end,
          1,
          {1 / end, 1 / inner, 1, inner, end},
          {"1/" + far, "1/" + near, "1", near, far},
          {},
          "",
          true};
}

ColourScale scale_of_shifts(const std::vector<double>& shifts, double least_reach) {
  const double reach =
      std::max(least_reach, usual_reach(shifts, [](double x) { return std::abs(x); }));
  return even_gradient(brown_to_blue(kDivergingColours), -reach, reach);
}

ColourScale scale_of_means(const Data& data, const std::vector<double>& means) {
  if (find_family(data.model)->by_rank) {
    ColourScale scale = scale_of_shifts(means, 1);
    scale.title = "normal score (0: the column's median)";
    return scale;
  }
  const Cell cell = drawn_kind(data);
  const bool from_zero = cell == Cell::kBinary || cell == Cell::kCount;
  std::vector<double> seen;
  for (const double mean : means) {
    if (std::isfinite(mean) && (mean > 0 || !from_zero)) seen.push_back(mean);
  }
  if (!from_zero) {
    const auto palette = cell == Cell::kReal ? dark_to_light : light_to_dark;
    return central_gradient(palette(kGradientColours), std::move(seen));
  }
  if (seen.empty() ||
      (cell == Cell::kBinary && *std::max_element(seen.begin(), seen.end()) > kRareTies)) {
    return scale_of_probabilities(1);
  }
  return root_gradient(std::move(seen));
}

ColourScale scale_of_categories(const Data& data) {
  return swatch_scale(data.categories, data.category_names, cell_kind(data) == Cell::kLevel);
}

ColourScale scale_of_probabilities(double top) {
  return even_gradient(white_to_blue(kGradientColours), 0, top);
}

}  // namespace coblock
