#include "results/picture.hpp"

namespace coblock {
namespace {

// One row of pixels while its cells are added up.
class PixelRow {
 public:
  PixelRow(const Data& data, int pixels)
      : data_(data),
        width_(std::max<std::size_t>(1, data.categories.size())),
        sums_(pixels * width_),
        stored_(pixels),
        observed_(pixels) {}

  void add(int pixel, double value) {
    stored_[pixel] += 1;
    if (!std::isnan(value)) observe(pixel, value, 1);
  }

  // `cells` counts all that the pixel covers, stored or not.
  double finish(int pixel, double cells) {
    if (!data_.background_missing && cells > stored_[pixel])
      observe(pixel, 0, cells - stored_[pixel]);
    if (observed_[pixel] == 0) return kMissing;
    const double* const sums = &sums_[pixel * width_];
    if (data_.categories.empty()) return *sums / observed_[pixel];
    return static_cast<double>(std::max_element(sums, sums + width_) - sums);
  }

 private:
  void observe(int pixel, double value, double cells) {
    const std::vector<double>& categories = data_.categories;
    const auto rank =
        std::lower_bound(categories.begin(), categories.end(), value) - categories.begin();
    sums_[pixel * width_ + rank] += categories.empty() ? value * cells : cells;
    observed_[pixel] += cells;
  }

  const Data& data_;
  std::size_t width_;
  std::vector<double> sums_, stored_, observed_;
};

}  // namespace

Picture draw_picture(const Data& data, const Partition& partition,
                     const std::array<std::vector<int>, 2>& cluster_order, int most_pixels,
                     Workers& workers) {
  Picture picture;
  std::array<Labels, 2> pixel_of;
  std::array<std::vector<std::vector<int>>, 2> nodes_of;
  for (const int side : {kRows, kCols}) {
    const auto members = members_of(partition.labels[side], partition.count[side]);
    std::vector<int>& order = picture.order[side];
    for (const int k : cluster_order[side]) {
      order.insert(order.end(), members[k].begin(), members[k].end());
      picture.breaks[side].push_back(length(order));
    }
    const int nodes = data.shape[side], pixels = picture.shape[side] = std::min(nodes, most_pixels);
    pixel_of[side].resize(nodes);
    for (std::int64_t place = 0; place < nodes; ++place) {
      pixel_of[side][order[place]] = static_cast<int>(place * pixels / nodes);
    }
    nodes_of[side] = members_of(pixel_of[side], pixels);
  }
  const int across = picture.shape[kCols];
  picture.pixels.resize(static_cast<std::size_t>(picture.shape[kRows]) * across);
  workers.for_each(picture.shape[kRows], [&](int down) {
    PixelRow line(data, across);
    for (const int row : nodes_of[kRows][down]) {
      for (int tie = data.rows.start[row]; tie < data.rows.start[row + 1]; ++tie) {
        line.add(pixel_of[kCols][data.rows.index[tie]], data.rows.value_at(tie));
      }
    }
    for (int pixel = 0; pixel < across; ++pixel) {
      const double cells = 1.0 * length(nodes_of[kRows][down]) * length(nodes_of[kCols][pixel]);
      picture.pixels[down * across + pixel] = line.finish(pixel, cells);
    }
  });
  return picture;
}

}  // namespace coblock
