#include "results/residuals.hpp"

#include "results/cell_laws.hpp"
#include "results/summary.hpp"

namespace coblock {
namespace {

// What is summed over the cells. A cell's leverage is the share of its variance that the fitted
// parameters take up. Per unit of it, the expected spread and zeros fall by kSpreadTaken and
// kZerosTaken over kInformation.
enum Term {
  kInformation,
  kSpreadTaken,
  kZerosTaken,
  kResidual,
  kVariance,
  kSquares,
  kExpectedSquares,
  kVarianceOfSquares,
  kExpectedZeros,
  kVarianceOfZeros,
  kTerms
};
constexpr int kLeverageTerms = kResidual, kNodeTerms = kSquares;

// Less than this is the error of interpolation, where a node or a block has nothing in it.
constexpr double kLeastInformation = 1e-4;

// Of a standardised real value. Less than this is rounding error.
constexpr double kLeastVariance = 1e-20;

// The share of an approximate allowance for leverage that counts as its standard error.
constexpr double kDoubt = 0.5;

// The weight of a squared residual. With 1 / variance, one count where hardly any is expected would
// outweigh all other cells.
double residual_weight(Cell cell, double variance) {
  if (cell != Cell::kReal) return 1 / (variance + 1);
  return variance > kLeastVariance ? 1 / variance : 0;
}

// The first kCount terms. Counts take their higher moments from the negative binomial with their
// mean and variance, which is exact for Poisson counts too.
template <int kCount>
std::array<double, kCount> terms_of(Cell cell, bool node_effects, double y, const CellLaw& law) {
  const auto [mean, variance, of_zero] = law;
  const bool counts = cell == Cell::kCount && mean > 0;
  const double weight = residual_weight(cell, variance), gap = y - mean;
  const double dispersion = counts ? variance / mean : 1, square = weight * variance;
  const double information = !node_effects ? 1 : counts ? mean / dispersion : variance;
  const double bend_of_zeros = counts ? of_zero * (mean + dispersion - 1) / dispersion : 0;
  const double fourth_cumulant = 1 + 6 * dispersion * (dispersion - 1);  // over the variance
  const std::array<double, kTerms> all{information,
                                       information * square,
                                       information * bend_of_zeros / 2,
                                       gap,
                                       variance,
                                       weight * gap * gap,
                                       square,
                                       square * (2 * square + weight * fourth_cumulant),
                                       of_zero,
                                       of_zero * (1 - of_zero)};
  std::array<double, kCount> first;
  std::copy_n(all.begin(), kCount, first.begin());
  return first;
}

template <class Few, class Many>
void add_first(Few& sums, const Many& terms) {
  for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += terms[i];
}

using NodeSums = std::vector<std::array<double, kNodeTerms>>;

NodeSums by_cluster(const NodeSums& nodes, const Partition& partition, int side) {
  NodeSums clusters(partition.count[side]);
  for (int node = 0; node < length(nodes); ++node) {
    add_first(clusters[partition.labels[side][node]], nodes[node]);
  }
  return clusters;
}

using BlockSums = std::vector<std::array<double, kLeverageTerms>>;

double taken_by_blocks(const BlockSums& blocks, Term term) {
  double taken = 0;
  for (const auto& block : blocks) {
    if (block[kInformation] > kLeastInformation) taken += block[term] / block[kInformation];
  }
  return taken;
}

// An effect that is shrunk takes up less, and the blocks already fix its cluster's total.
double taken_by_effects(const NodeSums& nodes, const Problem& problem, const Partition& partition,
                        int side, Term term) {
  const double scale =
      problem.with_effects() ? problem.estimates()->fitted.priors[side].scale : kInfinity;
  const NodeSums clusters = by_cluster(nodes, partition, side);
  double taken = 0;
  for (int node = 0; node < length(nodes); ++node) {
    const double own = nodes[node][kInformation];
    if (!(own > kLeastInformation)) continue;
    const double all = std::max(own, clusters[partition.labels[side][node]][kInformation]);
    taken += nodes[node][term] * (1 - own / all) / (own + 1 / (scale * scale));
  }
  return taken;
}

Comparison totals_of(const NodeSums& nodes, const Problem& problem, const Partition& partition,
                     int side) {
  const Cell cell = cell_kind(problem.data());
  // How far one rare cell can move a total, which lengthens the tail.
  const double jump = cell == Cell::kReal ? 0 : std::max(1, length(problem.data().categories) - 1);
  const NodeSums clusters = by_cluster(nodes, partition, side);
  Comparison totals;
  for (int node = 0; node < length(nodes); ++node) {
    const double variance = nodes[node][kVariance], gap = nodes[node][kResidual];
    if (!(variance > 0)) continue;
    const double weight = residual_weight(cell, variance);
    const double left = 1 - variance / clusters[partition.labels[side][node]][kVariance];
    const double square = weight * variance;
    totals.observed += weight * gap * gap;
    totals.expected += left * square;
    totals.variance += left * square * (2 * square + weight * jump * jump);
  }
  return totals;
}

}  // namespace

Residuals residuals_of(const Problem& problem, const Partition& partition, bool by_activity,
                       Workers& workers) {
  const Data& data = problem.data();
  const Cell cell = cell_kind(data);
  const CellLaws laws(problem, partition, by_activity, workers);
  const bool effects = laws.has_node_effects();
  const std::size_t groups = partition.count[kCols];
  std::array<NodeSums, 2> nodes{NodeSums(data.shape[kRows]), NodeSums(data.shape[kCols])};
  BlockSums blocks(partition.count[kRows] * groups);
  std::array<double, kTerms> all{};
  const auto all_terms = [&](double y, const CellLaw& law) {
    return terms_of<kTerms>(cell, effects, y, law);
  };
  const auto node_terms = [&](double y, const CellLaw& law) {
    return terms_of<kNodeTerms>(cell, effects, y, law);
  };
  const auto add_row = [&](int row, int group, const auto& sums) {
    add_first(nodes[kRows][row], sums);
    add_first(blocks[partition.labels[kRows][row] * groups + group], sums);
    add_first(all, sums);
  };
  const auto add_col = [&](int col, int, const auto& sums) { add_first(nodes[kCols][col], sums); };
  workers.for_each(2, [&](int side) {
    side == kRows ? laws.sum(kRows, all_terms, add_row) : laws.sum(kCols, node_terms, add_col);
  });

  const auto taken = [&](Term term) {
    double sum = taken_by_blocks(blocks, term);
    for (int side = kRows; side <= kCols && effects; ++side) {
      sum += taken_by_effects(nodes[side], problem, partition, side, term);
    }
    return sum;
  };
  const double squares_taken = taken(kSpreadTaken), zeros_taken = taken(kZerosTaken);
  const double squares_left = std::max(all[kExpectedSquares] - squares_taken, 0.0);
  const double share_left = squares_left > 0 ? squares_left / all[kExpectedSquares] : 0;
  // Shrunk estimates make both allowances rough, and that for the zeros may have either sign.
  const bool shrunk = problem.with_effects();
  const double squares_doubt = shrunk ? kDoubt * squares_taken : 0;
  const double zeros_doubt = kDoubt * zeros_taken;
  const double zeros = all[kExpectedZeros] - (shrunk ? 0 : zeros_taken);

  Residuals found;
  found.cells = 1.0 * data.shape[kRows] * data.shape[kCols] - missing_cells(data);
  found.spread = {std::max(all[kSquares], 0.0), squares_left,
                  share_left * all[kVarianceOfSquares] + squares_doubt * squares_doubt};
  found.zeros = {zero_cells(data), std::clamp(zeros, 0.0, found.cells),
                 std::max(all[kVarianceOfZeros], 0.0) + zeros_doubt * zeros_doubt};
  for (int side = kRows; side <= kCols && !effects; ++side) {
    found.totals[side] = totals_of(nodes[side], problem, partition, side);
  }
  return found;
}

}  // namespace coblock
