#include "results/block_picture.hpp"

#include "data/wording.hpp"

#include <numeric>

namespace coblock {

BlockPicture draw_blocks(const Data& data, std::array<int, 2> clusters,
                         const Array<double>& means) {
  const std::vector<double> weights = data.categories.empty() ? std::vector{1.0} : data.categories;
  const std::size_t width = weights.size();
  const auto of_each_block = [&](auto value_of) {
    std::vector<double> values;
    for (const double* block = means.begin(); block < means.end(); block += width) {
      values.push_back(static_cast<double>(value_of(block)));
    }
    return values;
  };
  const std::string blocks = size_text(clusters) + " blocks";
  const std::vector<std::string>& texts = data.category_names;
  if (texts.size() == 2) {
    return {of_each_block([](const double* block) { return block[1]; }), scale_of_probabilities(1),
            "Probability of '" + short_name(texts[1]) + "' in " + blocks};
  }
  if (!texts.empty()) {
    const auto likeliest = [&](const double* block) {
      return std::max_element(block, block + width) - block;
    };
    return {of_each_block(likeliest), scale_of_categories(data), "Likeliest category in " + blocks};
  }
  const std::vector<double> values = of_each_block([&](const double* block) {
    return std::inner_product(weights.begin(), weights.end(), block, 0.0);
  });
  return {values, scale_of_means(data, values), "Posterior means of " + blocks};
}

}  // namespace coblock
