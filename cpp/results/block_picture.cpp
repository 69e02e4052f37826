#include "results/block_picture.hpp"

#include "data/wording.hpp"
#include "dispatch/registry.hpp"

#include <numeric>

namespace coblock {
namespace {

// Or a block that hardly differs from its effects would have the strongest colour.
constexpr double kLeastShiftReach = 0.5;

BlockPicture against_their_effects(Cell cell, const std::vector<double>& values,
                                   const std::string& blocks) {
  if (cell == Cell::kCount) {
    ColourScale scale = scale_of_factors(values);
    scale.title = "factor (1: as the effects predict)";
    return {values, scale, "Factors of " + blocks, "factor", scale.title};
  }
  ColourScale scale = scale_of_shifts(values, kLeastShiftReach);
  scale.title = "shift (0: as the effects predict)";
  return {values, scale, "Shifts of " + blocks, "shift", scale.title};
}

}  // namespace

BlockPicture draw_blocks(const Data& data, std::array<int, 2> clusters,
                         const Array<double>& means) {
  const std::string blocks = size_text(clusters) + " blocks";
  if (const Family& family = *find_family(data.model); family.make_effects) {
    return against_their_effects(family.cell, {means.begin(), means.end()}, blocks);
  }
  const std::vector<double> weights = data.categories.empty() ? std::vector{1.0} : data.categories;
  const std::size_t width = weights.size();
  const auto of_each_block = [&](auto value_of) {
    std::vector<double> values;
    for (const double* block = means.begin(); block < means.end(); block += width) {
      values.push_back(static_cast<double>(value_of(block)));
    }
    return values;
  };
  const std::vector<std::string>& texts = data.category_names;
  if (texts.size() == 2) {
    const std::string of_second = " of '" + short_name(texts[1]) + "'";
    return {of_each_block([](const double* block) { return block[1]; }), scale_of_probabilities(1),
            "Probability" + of_second + " in " + blocks, "probability", "probability" + of_second};
  }
  if (!texts.empty()) {
    const auto likeliest = [&](const double* block) {
      return std::max_element(block, block + width) - block;
    };
    return {of_each_block(likeliest), scale_of_categories(data), "Likeliest category in " + blocks,
            "likeliest", "likeliest category"};
  }
  const std::vector<double> values = of_each_block([&](const double* block) {
    return std::inner_product(weights.begin(), weights.end(), block, 0.0);
  });
  const ColourScale scale = scale_of_means(data, values);
  return {values, scale, "Posterior means of " + blocks, "mean",
          scale.title.empty() ? "posterior mean" : scale.title};
}

}  // namespace coblock
