// The reordered matrix, binned to a bounded number of pixels.
#pragma once
#include "core/workers.hpp"
#include "data/data.hpp"
#include "data/partition.hpp"

namespace coblock {

struct Picture {
  std::array<int, 2> shape{};
  // Row by row: the mean of the observed cells, or the commonest category's rank; NaN if none.
  std::vector<double> pixels;
  std::array<std::vector<int>, 2> order;   // the nodes
  std::array<std::vector<int>, 2> breaks;  // the nodes before each cluster's end
};

// The node at place i of n falls in pixel floor(i * pixels / n).
Picture draw_picture(const Data& data, const Partition& partition,
                     const std::array<std::vector<int>, 2>& cluster_order, int most_pixels,
                     Workers& workers);

}  // namespace coblock
