// Which colour a plot gives to which value, and what its key says.
#pragma once
#include "data/data.hpp"
#include "results/palettes.hpp"

namespace coblock {

// A value lies at the share ((value - low) / (high - low))^(1 / root) of the scale, on which the
// colours take equal parts. Values beyond an end have that end's colour. On a
// `logarithmic` scale the logs of all three count.
struct ColourScale {
  Colours colours;
  double low = 0, high = 1;
  int root = 1;
  std::vector<double> ticks;
  std::vector<std::string> labels;    // of the ticks
  std::vector<std::string> swatches;  // where values are ranks, the name of each; else empty
  std::string title;
  bool logarithmic = false;
  std::vector<std::string> marks = {};  // of the start, middle and end, if numbers will not do

  double value_at(double share) const;
};

// In all of these NaN is a missing value.

// For the pixels of draw_cells and of draw_residuals, which are `binned` if one covers several
// cells.
ColourScale scale_of_pixels(const Data& data, const std::vector<double>& pixels, bool binned);
ColourScale scale_of_residuals(const Data& data, const std::vector<double>& pixels, bool binned);

// Diverging, with white at a factor of 1 or a shift of 0. Shifts reach `least_reach` or more each
// way.
ColourScale scale_of_factors(const std::vector<double>& factors);
ColourScale scale_of_shifts(const std::vector<double>& shifts, double least_reach);

// For means of the data's cells.
ColourScale scale_of_means(const Data& data, const std::vector<double>& means);

// For ranks of the data's categories.
ColourScale scale_of_categories(const Data& data);

// From 0 to `top`.
ColourScale scale_of_probabilities(double top);

}  // namespace coblock
