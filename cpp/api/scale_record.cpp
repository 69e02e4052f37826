#include "api/scale_record.hpp"

#include "core/text.hpp"

namespace coblock {
namespace {

// The start, middle and end of a scale, for a key that has no room for ticks.
std::vector<std::string> scale_marks(const ColourScale& scale, bool below, bool above) {
  if (!scale.marks.empty()) return scale.marks;
  // Enough digits to tell the ends apart, also for values such as 1e9 + 1.
  int digits = 3;
  const double size = std::max(std::abs(scale.low), std::abs(scale.high));
  for (double span = scale.high - scale.low; 10 * span <= size && digits < 17; span *= 10) ++digits;
  const char *const at_most = "\xe2\x89\xa4 ", *const at_least = "\xe2\x89\xa5 ";
  return {(below ? at_most : "") + significant_text(scale.low, digits),
          significant_text(scale.value_at(0.5), digits),
          (above ? at_least : "") + significant_text(scale.high, digits)};
}

}  // namespace

Value scale_record(const ColourScale& scale, const std::vector<double>& values) {
  bool below = false, above = false, missing = false;
  for (const double value : values) {
    below |= value < scale.low;
    above |= value > scale.high;
    missing |= std::isnan(value);
  }
  const bool is_gradient = scale.swatches.empty();
  return Value::record()
      .add("kind", is_gradient ? "gradient" : "swatches")
      .add("colours", scale.colours)
      .add("limits", std::vector<double>{scale.low, scale.high})
      .add("power", 1.0 / scale.root)
      .add("logarithmic", scale.logarithmic)
      .add("ticks", scale.ticks)
      .add("labels", scale.labels)
      .add("names", is_gradient ? scale_marks(scale, below, above) : scale.swatches)
      .add("title", scale.title)
      .add("below", below)
      .add("above", above)
      .add("missing_colour", kMissingColour)
      .add("missing_label", missing ? Value("missing") : Value());
}

}  // namespace coblock
