#include "results/unlike_columns.hpp"

#include "dispatch/registry.hpp"

namespace coblock {
namespace {

// A table has no more columns than this. Wider data are of one kind, however their columns differ.
constexpr int kWidestTable = 200;

// A column with fewer cells says too little of its scale or its categories.
constexpr int kLeastCells = 20;

// The observed cells, rising, of each column that has enough and is not constant.
std::vector<std::vector<double>> sorted_columns(const Data& data) {
  std::vector<std::vector<double>> columns(data.shape[kCols]);
  for (std::size_t tie = 0; tie < data.rows.index.size(); ++tie) {
    columns[data.rows.index[tie]].push_back(data.rows.value_at(tie));
  }
  std::vector<std::vector<double>> kept;
  for (std::vector<double>& cells : columns) {
    if (!data.background_missing) cells.resize(data.shape[kRows]);
    cells.erase(std::remove_if(cells.begin(), cells.end(), [](double x) { return std::isnan(x); }),
                cells.end());
    std::sort(cells.begin(), cells.end());
    if (length(cells) >= kLeastCells && cells[0] < cells.back()) kept.push_back(std::move(cells));
  }
  return kept;
}

bool differ_in_categories(std::vector<std::vector<double>> columns, int categories) {
  constexpr double kMostUsed = 2.0 / 3, kTypicallyUsed = 0.25;  // shares of the categories
  std::vector<double> used;
  for (std::vector<double>& cells : columns) {
    used.push_back(static_cast<double>(std::unique(cells.begin(), cells.end()) - cells.begin()));
  }
  std::sort(used.begin(), used.end());
  return used.back() <= kMostUsed * categories ||
         used[used.size() / 2] <= kTypicallyUsed * categories;
}

// Two columns are alike if the median of each lies in the other's middle half.
bool most_stand_alone(const std::vector<std::vector<double>>& columns) {
  const auto holds_median = [](const std::vector<double>& a, const std::vector<double>& b) {
    const double median = b[b.size() / 2];
    return a[a.size() / 4] <= median && median <= a[a.size() - 1 - a.size() / 4];
  };
  const auto stands_alone = [&](const std::vector<double>& a) {
    return std::none_of(columns.begin(), columns.end(), [&](const std::vector<double>& b) {
      return &a != &b && holds_median(a, b) && holds_median(b, a);
    });
  };
  return 2 * std::count_if(columns.begin(), columns.end(), stands_alone) > length(columns);
}

// Counts of one kind may well differ in their spread, but each reaches down to the others.
bool differ_in_scale(const std::vector<std::vector<double>>& columns, bool counts) {
  constexpr double kWider = 3, kFarWider = 10;  // ratios of two columns' ranges
  double narrowest = kInfinity, widest = 0, highest_start = -kInfinity, lowest_end = kInfinity;
  for (const std::vector<double>& cells : columns) {
    narrowest = std::min(narrowest, cells.back() - cells[0]);
    widest = std::max(widest, cells.back() - cells[0]);
    highest_start = std::max(highest_start, cells[0]);
    lowest_end = std::min(lowest_end, cells.back());
  }
  const bool apart = highest_start > lowest_end;
  if (apart && widest >= kWider * narrowest) return true;
  // Column clusters may lie apart too, but the columns within each are alike.
  return !counts && (widest >= kFarWider * narrowest || (apart && most_stand_alone(columns)));
}

}  // namespace

bool has_unlike_columns(const Data& data) {
  constexpr double kLeastStoredShare = 0.25;  // A table is not sparse.
  const Family& family = *find_family(data.model);
  if (family.by_rank || family.cell == Cell::kBinary || data.shape[kCols] > kWidestTable ||
      length(data.rows.index) < kLeastStoredShare * data.shape[kRows] * data.shape[kCols]) {
    return false;
  }
  std::vector<std::vector<double>> columns = sorted_columns(data);
  if (columns.size() < 2) return false;
  if (!has_categories(family.cell)) return differ_in_scale(columns, family.cell == Cell::kCount);
  return differ_in_categories(std::move(columns), length(data.categories));
}

}  // namespace coblock
