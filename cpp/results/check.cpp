#include "results/check.hpp"

#include "core/math.hpp"
#include "core/text.hpp"
#include "data/wording.hpp"
#include "results/residuals.hpp"

namespace coblock {
namespace {

// A flag needs a difference of this many standard errors, and also a size that matters.
constexpr double kClear = 3;

// The ratios beyond which a difference matters. Choosing the clusters lowers every spread, and
// faint clusters that the ICL leaves joined raise that of the totals.
struct Bounds {
  double low, high;
};
constexpr Bounds kExactBounds{0.5, 1.2};   // of the spread, and of the odds of a zero
constexpr Bounds kShrunkBounds{0.5, 1.4};  // of both under shrunk effects, which blur them
constexpr Bounds kEstimatedSpreadBounds{0.5, 2}, kTotalBounds{0, 2};
constexpr double kLeastZeroGap = 0.05;  // as a share of the cells that are not zero

// A spread that is expected to be below this rests on less than one degree of freedom.
constexpr double kLeastExpected = 0.1;

// A smaller excess in the totals, in degrees of freedom, comes from just a few nodes.
constexpr double kLeastExcessOfTotals = 50;

// Too many nodes are alone in their cluster if they reach both a number and a share: of all nodes,
// or of one side. A few columns may well all differ, as the questions of a survey do.
struct Loneliness {
  double nodes, share;

  bool holds(double alone, double all) const { return alone >= nodes && alone >= share * all; }
};
constexpr Loneliness kOfAllNodes{10, 0.5}, kOfOneSide{50, 0.8};

constexpr const char* kAsExpected = "about as the model expects";
constexpr const char* kUnclear = "differs, but chance could explain it";
constexpr const char* kNothingLeft = "not tested: the fit leaves no variation to compare";

Bounds bounds_of(const Problem& problem) {
  return problem.with_effects() ? kShrunkBounds : kExactBounds;
}

int direction_of(double ratio, Bounds bounds) {
  return ratio >= bounds.high ? 1 : ratio < bounds.low ? -1 : 0;
}

// In standard errors, as a scaled chi-square with that mean and variance (Wilson and Hilferty).
double distance_of(const Comparison& squares) {
  const double variance = squares.variance / (9 * squares.expected * squares.expected);
  const double root = math::exp(math::log(squares.observed / squares.expected) / 3);
  return (root - (1 - variance)) / std::sqrt(variance);
}

std::string times_text(double ratio) {
  constexpr double kManyTimes = 10;
  return ratio < kManyTimes ? significant_text(ratio, 2) : with_commas(fixed_text(ratio, 0));
}

CheckLine not_tested(CheckLine line, const std::string& reason) {
  line.verdict = "not tested: " + reason;
  line.direction = 0;
  return line;
}

CheckLine squares_line(const std::string& name, const std::string& what, const Comparison& squares,
                       Bounds bounds) {
  if (squares.expected < kLeastExpected) return {name, kNothingLeft};
  CheckLine line{name, kAsExpected, squares.observed, squares.expected};
  const int direction = direction_of(line.ratio(), bounds);
  if (direction == 0) return line;
  line.verdict = kUnclear;
  if (!(direction * distance_of(squares) >= kClear)) return line;
  line.direction = direction;
  line.verdict = what + " vary " + (direction > 0 ? "" : "only ") + times_text(line.ratio()) +
                 " times as much as the model expects";
  return line;
}

CheckLine spread_line(const Problem& problem, Cell cell, const Residuals& found) {
  const bool estimated =
      problem.with_effects() && problem.with_effects()->model().shape_follows_labels;
  CheckLine line = squares_line("spread within blocks", "the cells of a block", found.spread,
                                estimated ? kEstimatedSpreadBounds : bounds_of(problem));
  if (cell != Cell::kCount) return not_tested(line, "the model fits this by construction");
  if (estimated && line.verdict == kAsExpected) {
    line.verdict = "no large misfit, but the model estimates this spread from the data";
  }
  return line;
}

// By their odds, since the zeros of a sparse table are always close to all its cells.
CheckLine zeros_line(const Problem& problem, Cell cell, const Residuals& found) {
  const auto [observed, expected, variance] = found.zeros;
  CheckLine line{"zeros", kAsExpected, observed, expected};
  if (cell != Cell::kCount && cell != Cell::kReal) {
    return not_tested(line, "the model fits this by construction");
  }
  if (cell == Cell::kCount && found.spread.expected < kLeastExpected) {
    return {line.name, kNothingLeft, observed};
  }
  const double others = found.cells - observed, expected_others = found.cells - expected;
  const double gap = std::abs(observed - expected);
  if (gap <= kLeastZeroGap * others) return line;
  const int direction =
      direction_of(observed * expected_others / (expected * others), bounds_of(problem));
  if (direction == 0) return line;
  line.verdict = kUnclear;
  if (gap < kClear * std::sqrt(variance + 1)) return line;  // 1, since zeros come whole
  line.direction = direction;
  const bool most = expected > expected_others;
  line.verdict = std::string(direction > 0 ? "too many" : "too few") + " zeros (" +
                 with_commas(fixed_text(most ? others : observed, 0)) +
                 (most ? " cells are not zero" : " cells are zero") + ", where the model expects " +
                 with_commas(fixed_text(most ? expected_others : expected, 0)) + ")";
  return line;
}

CheckLine totals_line(const Problem& problem, const Residuals& found, int side) {
  const std::string noun = side_noun(side), name = "spread of " + noun + " totals";
  if (problem.with_effects() || problem.link().has_cluster_score) {
    return not_tested({name, ""}, "the model fits each " + noun + "'s total by construction");
  }
  if (length(problem.data().category_names) > 2) {
    return not_tested({name, ""}, "unordered categories have no totals");
  }
  CheckLine line = squares_line(name, "the totals of a cluster's " + noun + "s", found.totals[side],
                                kTotalBounds);
  if (line.flagged() && line.observed - line.expected < kLeastExcessOfTotals) {
    line.direction = 0;
    line.verdict = "wider than the model expects, but in too few " + noun + "s to matter";
  }
  if (line.verdict == kAsExpected) line.verdict = "not much wider than the model expects";
  return line;
}

CheckLine alone_line(const Problem& problem, const Partition& partition) {
  std::array<double, 2> alone{};
  std::array<std::string, 2> shares;
  bool flagged = false;
  for (const int side : {kRows, kCols}) {
    for (const int size : partition.sizes(side)) alone[side] += size == 1;
    flagged = flagged || kOfOneSide.holds(alone[side], problem.nodes(side));
    shares[side] = count_text(alone[side]) + " of " + counted(problem.nodes(side), side_noun(side));
  }
  const double both = alone[kRows] + alone[kCols];
  flagged = flagged || kOfAllNodes.holds(both, problem.nodes(kRows) + problem.nodes(kCols));
  const std::string which = shares[kRows] + " and " + shares[kCols];
  const std::string verdict = flagged     ? which + " are each their own cluster"
                              : both == 0 ? "none"
                                          : "no cause for concern: " + which;
  return {"nodes that are their own cluster", verdict, both, kMissing, flagged};
}

}  // namespace

ModelCheck check_model(const Problem& problem, const Partition& partition, Workers& workers) {
  const Cell cell = cell_kind(problem.data());
  const Residuals found =
      residuals_of(problem, partition, problem.link().has_cluster_score, workers);
  ModelCheck check{spread_line(problem, cell, found),
                   zeros_line(problem, cell, found),
                   {totals_line(problem, found, kRows), totals_line(problem, found, kCols)},
                   alone_line(problem, partition)};
  if (!problem.data().category_names.empty()) {
    check.zeros = not_tested({check.zeros.name, ""}, "text has no zeros");
  }
  if (problem.scores()) check.zeros = not_tested({check.zeros.name, ""}, "ranks have no zeros");
  return check;
}

ModelCheck flags_of_model(const Problem& problem, const Partition& partition, Workers& workers) {
  if (cell_kind(problem.data()) != Cell::kLevel) {
    return check_model(problem, partition, workers);
  }
  return {{}, {}, {}, alone_line(problem, partition)};
}

bool too_tight_with_activities(const Problem& problem, const Partition& partition,
                               Workers& workers) {
  const Residuals found = residuals_of(problem, partition, true, workers);
  return spread_line(problem, Cell::kCount, found).direction > 0 ||
         zeros_line(problem, Cell::kCount, found).direction > 0;
}

}  // namespace coblock
