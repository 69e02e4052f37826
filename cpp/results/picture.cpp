#include "results/picture.hpp"

#include "dispatch/registry.hpp"

namespace coblock {
namespace {

// One row of pixels while its cells are added up.
class PixelRow {
 public:
  PixelRow(const Data& data, int pixels, bool ranks)
      : data_(data),
        ranks_(ranks),
        width_(ranks ? data.categories.size() : 1),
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
    if (!ranks_) return *sums / observed_[pixel];
    return static_cast<double>(std::max_element(sums, sums + width_) - sums);
  }

 private:
  void observe(int pixel, double value, double cells) {
    const std::vector<double>& categories = data_.categories;
    const auto rank =
        ranks_ ? std::lower_bound(categories.begin(), categories.end(), value) - categories.begin()
               : 0;
    sums_[pixel * width_ + rank] += ranks_ ? cells : value * cells;
    observed_[pixel] += cells;
  }

  const Data& data_;
  bool ranks_;
  std::size_t width_;
  std::vector<double> sums_, stored_, observed_;
};

}  // namespace

PictureFrame::PictureFrame(const Partition& partition,
                           const std::array<std::vector<int>, 2>& cluster_order,
                           const std::array<std::vector<double>, 2>& levels, int most_pixels) {
  for (const int side : {kRows, kCols}) {
    auto members = members_of(partition.labels[side], partition.count[side]);
    for (const int k : cluster_order[side]) {
      std::stable_sort(members[k].begin(), members[k].end(),
                       [&](int a, int b) { return levels[side][a] > levels[side][b]; });
      order[side].insert(order[side].end(), members[k].begin(), members[k].end());
      breaks[side].push_back(length(order[side]));
    }
    const int nodes = length(order[side]), pixels = shape[side] = std::min(nodes, most_pixels);
    pixel_of[side].resize(nodes);
    for (std::int64_t place = 0; place < nodes; ++place) {
      pixel_of[side][order[side][place]] = static_cast<int>(place * pixels / nodes);
    }
    nodes_of[side] = members_of(pixel_of[side], pixels);
  }
}

void PictureFrame::keep_rows_of(const Data& data) {
  if (data.lacking_rows.empty()) return;
  Labels& pixels = pixel_of[kRows];
  for (const int row : data.lacking_rows) pixels[row] = kLacking;
  pixels.erase(std::remove(pixels.begin(), pixels.end(), kLacking), pixels.end());
  nodes_of[kRows] = members_of(pixels, shape[kRows]);
}

std::array<std::vector<double>, 2> node_levels(const Data& data) {
  std::array<std::vector<double>, 2> sums, observed;
  for (const int side : {kRows, kCols}) {
    sums[side].resize(data.shape[side]);
    observed[side].assign(data.shape[side], data.background_missing ? 0 : data.shape[1 - side]);
  }
  for (int row = 0; row < data.shape[kRows]; ++row) {
    for (int tie = data.rows.start[row]; tie < data.rows.start[row + 1]; ++tie) {
      const double value = data.rows.value_at(tie);
      for (const auto& [side, node] : {std::pair(kRows, row), {kCols, data.rows.index[tie]}}) {
        observed[side][node] += std::isnan(value) ? -1 : data.background_missing;
        if (!std::isnan(value)) sums[side][node] += value;
      }
    }
  }
  std::array<std::vector<double>, 2> levels;
  for (const int side : {kRows, kCols}) {
    for (const int node : side == kRows ? data.own_rows() : sequence(data.shape[kCols])) {
      const bool has_cells = node != kLacking && observed[side][node] > 0;
      levels[side].push_back(has_cells ? sums[side][node] / observed[side][node] : -kInfinity);
    }
  }
  return levels;
}

bool pixels_are_ranks(const Data& data, bool binned) {
  return !data.categories.empty() && !(binned && cell_kind(data) == Cell::kLevel);
}

std::vector<double> draw_cells(const Data& data, const PictureFrame& frame, Workers& workers) {
  const bool ranks = pixels_are_ranks(data, frame.is_binned());
  const int across = frame.shape[kCols];
  std::vector<double> pixels(static_cast<std::size_t>(frame.shape[kRows]) * across);
  workers.for_each(frame.shape[kRows], [&](int down) {
    PixelRow line(data, across, ranks);
    for (const int row : frame.nodes_of[kRows][down]) {
      for (int tie = data.rows.start[row]; tie < data.rows.start[row + 1]; ++tie) {
        line.add(frame.pixel_of[kCols][data.rows.index[tie]], data.rows.value_at(tie));
      }
    }
    for (int pixel = 0; pixel < across; ++pixel) {
      pixels[down * across + pixel] = line.finish(pixel, frame.cells(down, pixel));
    }
  });
  return pixels;
}

}  // namespace coblock
