// The reordered matrix, binned to a bounded number of pixels.
#pragma once
#include "core/workers.hpp"
#include "data/data.hpp"
#include "data/partition.hpp"

namespace coblock {

// Where the nodes stand. The node at place i of n falls in pixel floor(i * pixels / n).
struct PictureFrame {
  // Within a cluster, nodes stand by their falling `levels`.
  PictureFrame(const Partition& partition, const std::array<std::vector<int>, 2>& cluster_order,
               const std::array<std::vector<double>, 2>& levels, int most_pixels);

  // From here on pixel_of and nodes_of have only the rows that the data has, by its numbers.
  void keep_rows_of(const Data& data);

  // All that a pixel covers, stored or not.
  double cells(int down, int across) const {
    return 1.0 * length(nodes_of[kRows][down]) * length(nodes_of[kCols][across]);
  }

  bool is_binned() const {
    return shape[kRows] < length(order[kRows]) || shape[kCols] < length(order[kCols]);
  }

  std::array<int, 2> shape{};
  std::array<std::vector<int>, 2> order;   // the nodes
  std::array<std::vector<int>, 2> breaks;  // the nodes before each cluster's end
  std::array<Labels, 2> pixel_of;
  std::array<std::vector<std::vector<int>>, 2> nodes_of;
};

// The mean observed cell of each shared row, and of each column; minus infinity if it has none.
std::array<std::vector<double>, 2> node_levels(const Data& data);

// Whether pixels hold ranks of categories. Ordered levels do only where each cell has its own
// pixel.
bool pixels_are_ranks(const Data& data, bool binned);

// Row by row: the mean of the observed cells, or the commonest category's rank; NaN if none.
std::vector<double> draw_cells(const Data& data, const PictureFrame& frame, Workers& workers);

}  // namespace coblock
