#include "data/normal_scores.hpp"

#include "stats/normal.hpp"

namespace coblock {
namespace {

constexpr int kCellsPerTask = 20'000;

int columns_per_task(const Ties& columns) {
  return 1 + static_cast<int>(1.0 * kCellsPerTask * length(columns.start) /
                              (kCellsPerTask + length(columns.index)));
}

struct Score {
  double mean = 0, variance = 0;
};

// Of a value with `below` of its column's `all` below it, and `equal` equal to it.
Score score_of(double below, double equal, double all) {
  if (all == 0) return {};
  if (equal < 2) return {normal_quantile(std::clamp(below + equal / 2, 0.5, all - 0.5) / all)};
  Score slice{0, 1};
  for (const double end : {below, below + equal}) {
    if (end == 0 || end == all) continue;
    const double z = normal_quantile(end / all);
    const double term = (end == below ? 1 : -1) * normal_density(z) * all / equal;
    slice.mean += term;
    slice.variance += z * term;
  }
  return {slice.mean, std::max(0.0, slice.variance - slice.mean * slice.mean)};
}

}  // namespace

NormalScores::NormalScores(const Ties& columns, Workers& workers)
    : sorted_(columns.start.size() - 1) {
  workers.for_ranges(length(sorted_), columns_per_task(columns), [&](int first, int end) {
    for (int col = first; col < end; ++col) {
      for (int tie = columns.start[col]; tie < columns.start[col + 1]; ++tie) {
        sorted_[col].push_back(columns.value_at(tie));
      }
      std::sort(sorted_[col].begin(), sorted_[col].end());
    }
  });
}

Ties NormalScores::of(const Ties& columns, Workers& workers) const {
  std::vector<double> scores(columns.index.size()), variances(scores.size());
  workers.for_ranges(length(sorted_), columns_per_task(columns), [&](int first, int end) {
    for (int col = first; col < end; ++col) {
      const std::vector<double>& sorted = sorted_[col];
      for (int tie = columns.start[col]; tie < columns.start[col + 1]; ++tie) {
        const auto [from, to] =
            std::equal_range(sorted.begin(), sorted.end(), columns.value_at(tie));
        const Score score = score_of(static_cast<double>(from - sorted.begin()),
                                     static_cast<double>(to - from), length(sorted));
        scores[tie] = score.mean;
        variances[tie] = score.variance;
      }
    }
  });
  return {columns.start, columns.index, std::move(scores), {}, {}, std::move(variances)};
}

double NormalScores::value_at(int col, double score) const {
  const std::vector<double>& sorted = sorted_[col];
  if (sorted.empty()) return kMissing;
  const int last = length(sorted) - 1;
  const double place = std::clamp(normal_share(score) * length(sorted) - 0.5, 0.0, 1.0 * last);
  const int below = static_cast<int>(place);
  return sorted[below] + (place - below) * (sorted[std::min(below + 1, last)] - sorted[below]);
}

}  // namespace coblock
