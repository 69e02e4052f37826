#include "results/value_kinds.hpp"

#include "results/summary.hpp"

#include <numeric>

namespace coblock {
namespace {

constexpr int kTopOfScale = 10;

// Counts fall away from 1 and end in a thin tail. Ratings do not crowd at their lowest point, and
// stop at a top that is in common use. `uses` are those of the points above 0 that occur, rising.
bool look_like_ratings(const std::vector<double>& uses, bool counts) {
  constexpr int kLeastPoints = 3;
  constexpr double kMostAtLowest = 1.4;  // times an even share
  constexpr double kLeastAtTop = 5, kLeastShareAtTop = 0.02;
  if (length(uses) < kLeastPoints) return false;
  const double rated = std::accumulate(uses.begin(), uses.end(), 0.0);
  const bool has_top = uses.back() >= std::max(kLeastAtTop, kLeastShareAtTop * rated);
  return uses.front() <= kMostAtLowest * rated / length(uses) && (has_top || !counts);
}

}  // namespace

ValueKinds value_kinds(const Data& data) {
  // A 0 that is an answer like the others is not much commoner than the next point.
  constexpr double kLeastShareOfZeros = 0.25, kLeastZerosPerLowest = 4;
  if (!data.category_names.empty()) return {false, false, false};
  ValueKinds kinds;
  std::vector<double> uses(2 * kTopOfScale);
  for (std::size_t tie = 0; tie < data.rows.index.size(); ++tie) {
    const double y = data.rows.value_at(tie);
    if (std::isnan(y) || y == 0) continue;
    kinds.binary = kinds.binary && y == 1;
    kinds.counts = kinds.counts && y > 0 && y == std::floor(y);
    kinds.scale = kinds.scale && y > 0 && y <= kTopOfScale && 2 * y == std::floor(2 * y);
    if (kinds.scale) uses[static_cast<int>(2 * y) - 1] += 1;
  }
  uses.erase(std::remove(uses.begin(), uses.end(), 0.0), uses.end());
  const double cells = 1.0 * data.shape[kRows] * data.shape[kCols] - missing_cells(data);
  kinds.ratings_among_zeros =
      kinds.scale && look_like_ratings(uses, kinds.counts) &&
      zero_cells(data) >= std::max(kLeastShareOfZeros * cells, kLeastZerosPerLowest * uses.front());
  return kinds;
}

}  // namespace coblock
