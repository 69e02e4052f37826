#include "results/intervals.hpp"

#include "stats/quantiles.hpp"

#include <map>

namespace coblock {
namespace {

using Interval = std::pair<double, double>;

// Small blocks often have the same counts, so each distinct shape is solved once.
class Intervals {
 public:
  explicit Intervals(double level) : tail_(0.5 * (1 - level)) {}

  Interval of(const Marginal& marginal) {
    if (marginal.table)
      return {marginal.table->quantile(tail_), marginal.table->quantile(1 - tail_)};
    const double a = marginal.a, b = marginal.b;
    if (marginal.kind == Marginal::Kind::kStudent) {
      const auto [entry, is_new] = known_.try_emplace({marginal.degrees, 0});
      if (is_new) entry->second.second = student_quantile(marginal.degrees, tail_);
      return {a - b * entry->second.second, a + b * entry->second.second};
    }
    if (marginal.kind == Marginal::Kind::kGamma) {
      const auto [entry, is_new] = known_.try_emplace({a, 0});
      if (is_new) entry->second = {gamma_quantile(a, tail_, false), gamma_quantile(a, tail_, true)};
      return {entry->second.first / b, entry->second.second / b};
    }
    if (b == 0) return {1, 1};  // the only category
    const auto [entry, is_new] = known_.try_emplace({a, b});
    if (is_new)
      entry->second = {beta_quantile(a, b, tail_, false), beta_quantile(a, b, tail_, true)};
    return entry->second;
  }

 private:
  double tail_;
  std::map<std::pair<double, double>, Interval> known_;
};

}  // namespace

BlockPosteriors block_posteriors(const Problem& problem, const BlockStatistics& blocks,
                                 std::array<int, 2> count, double level, Workers& workers) {
  const int width = problem.link().marginals;
  const int lines = count[kRows] * count[kCols] * width;
  BlockPosteriors result{std::vector<double>(lines), std::vector<double>(lines),
                         std::vector<double>(lines)};
  workers.for_ranges(lines, problem.with_effects() ? 64 : 1 << 15, [&](int first, int end) {
    Intervals intervals(level);
    for (int line = first; line < end; ++line) {
      if (line % 256 == 0) workers.checkpoint();
      const int block = line / width;
      const Marginal marginal = problem.link().posterior(
          blocks.at(block / count[kCols], block % count[kCols]), line % width);
      const Interval interval = intervals.of(marginal);
      result.mean[line] = marginal.mean();
      result.lower[line] = interval.first;
      result.upper[line] = interval.second;
    }
  });
  return result;
}

}  // namespace coblock
