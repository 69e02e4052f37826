// What the plot of the blocks shows: one value for each.
#pragma once
#include "core/array.hpp"
#include "results/colour_scale.hpp"

namespace coblock {

struct BlockPicture {
  std::vector<double> values;
  ColourScale scale;
  std::string title;
  std::string quantity;  // what a value is, in a word
  std::string caption;   // the same in full, for the key of a part
};

// `means` are the blocks' posterior means, or for each block the probability of each category.
// Under a model with effects they are the means of its block parameter.
BlockPicture draw_blocks(const Data& data, std::array<int, 2> clusters, const Array<double>& means);

}  // namespace coblock
