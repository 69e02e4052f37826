#include "results/palettes.hpp"

namespace coblock {
namespace {

// Every 15th of the 256 colours of van der Walt and Smith's viridis.
std::vector<int> viridis_stops() {
  return {0x440154, 0x481769, 0x472A7A, 0x433D84, 0x3D4E8A, 0x355E8D, 0x2E6D8E, 0x297B8E, 0x23898E,
          0x1F978B, 0x21A585, 0x2EB37C, 0x46C06F, 0x65CB5E, 0x89D548, 0xB0DD2F, 0xD8E219, 0xFDE725};
}

// `stops` are evenly spaced, as 0xRRGGBB.
Colours blended(const std::vector<int>& stops, int count) {
  Colours colours;
  for (int step = 0; step < count; ++step) {
    const double place = 1.0 * step * (length(stops) - 1) / std::max(1, count - 1);
    const int before = std::min(static_cast<int>(place), length(stops) - 2);
    std::string colour = "#";
    for (const int shift : {16, 8, 0}) {
      const int from = stops[before] >> shift & 0xff, to = stops[before + 1] >> shift & 0xff;
      const int level = static_cast<int>(from + (to - from) * (place - before) + 0.5);
      for (const int digit : {level / 16, level % 16}) colour += "0123456789ABCDEF"[digit];
    }
    colours.push_back(colour);
  }
  return colours;
}

}  // namespace

Colours white_to_blue(int count) {
  return blended({0xFFFFFF, 0xC6DBEF, 0x4292C6, 0x08519C, 0x08285A}, count);
}

Colours dark_to_light(int count) { return blended(viridis_stops(), count); }

Colours light_to_dark(int count) {
  const std::vector<int> stops = viridis_stops();
  return blended({stops.rbegin(), stops.rend()}, count);
}

Colours brown_to_blue(int count) {
  return blended(
      {0x5E2C04, 0xA85A06, 0xE39332, 0xFBDDB0, 0xFFFFFF, 0xC6DBEF, 0x5BA3D0, 0x1C64AB, 0x08306B},
      count);
}

Colours distinct_colours() {
  return {"#E69F00", "#0072B2", "#009E73", "#F0E442", "#CC79A7", "#56B4E9", "#D55E00"};
}

}  // namespace coblock
