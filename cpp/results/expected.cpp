#include "results/expected.hpp"

#include "data/limits.hpp"
#include "results/block_statistics.hpp"
#include "results/membership.hpp"

#include <numeric>

namespace coblock {
namespace {

// A node's clusters with their probability times its activity there.
using Weights = std::vector<std::pair<int, double>>;

Weights weights_of(const Membership& membership, int node, const double* probabilities,
                   int clusters) {
  constexpr double kNegligible = 1e-20;
  Weights weights;
  for (int k = 0; k < clusters; ++k) {
    if (probabilities[k] < kNegligible) continue;
    weights.emplace_back(k, probabilities[k] * membership.activity(node, k));
  }
  return weights;
}

// The distinct nodes of the cells, and for each cell its node's position among them.
struct Needed {
  Needed(const Array<int>& node_of_cell, int all_nodes) {
    std::vector<int> position_of(all_nodes, -1);
    for (const int node : node_of_cell) {
      if (position_of[node] < 0) {
        position_of[node] = length(nodes);
        nodes.push_back(node);
      }
      position.push_back(position_of[node]);
    }
  }

  std::vector<int> nodes, position;
};

// As [row cluster][column cluster][width].
std::vector<double> block_means(const Problem& problem, const Partition& partition,
                                Workers& workers) {
  const BlockStatistics blocks(problem, partition, workers);
  const std::vector<double>& categories = problem.data().categories;
  const bool text = !problem.data().category_names.empty();
  std::vector<double> means;
  for (int k = 0; k < partition.count[kRows]; ++k) {
    for (int g = 0; g < partition.count[kCols]; ++g) {
      const auto mean = [&](int c) { return problem.link().posterior(blocks.at(k, g), c).mean(); };
      if (!text) means.push_back(categories.empty() ? mean(0) : 0);
      for (int c = 0; c < length(categories); ++c) {
        if (text) {
          means.push_back(mean(c));
        } else {
          means.back() += categories[c] * mean(c);
        }
      }
    }
  }
  return means;
}

std::vector<Weights> column_weights(const Problem& problem, const Partition& partition,
                                    const std::vector<int>& cols, Workers& workers) {
  const Membership membership(problem, partition, kCols, workers);
  std::vector<Weights> weights(cols.size());
  membership.of_fitted(cols, [&](const Membership::Node& col) {
    weights[col.position] =
        weights_of(membership, cols[col.position], col.probabilities, partition.count[kCols]);
  });
  return weights;
}

// A cell's mean is not linear in its block's parameter, so each block's posterior is kept as a few
// points.
class EffectOutcomes {
 public:
  EffectOutcomes(const Problem& problem, const Partition& partition, Workers& workers)
      : problem_(problem),
        groups_(partition.count[kCols]),
        points_(partition.count[kRows] * groups_) {
    constexpr int kPoints = 4;
    const BlockStatistics blocks(problem, partition, workers);
    workers.for_ranges(length(points_), 64, [&](int first, int end) {
      for (int block = first; block < end; ++block) {
        const double* const stats = blocks.at(block / groups_, block % groups_);
        points_[block] = problem.link().posterior(stats, 0).table->condensed(kPoints);
      }
    });
  }

  void write(int row, int col, const Weights& of_row, const Weights& of_col, double* cell) const {
    constexpr double kNegligible = 1e-12;
    const Data& data = problem_.data();
    const double u = predictor(row, col);
    if (std::isnan(u)) return std::fill(cell, cell + expected_width(data), kMissing);
    std::array<double, kMostLevels> outcome{};
    for (const auto& [k, row_weight] : of_row) {
      for (const auto& [g, col_weight] : of_col) {
        if (row_weight * col_weight < kNegligible) continue;
        for (const auto& [parameter, share] : points_[k * groups_ + g]) {
          problem_.with_effects()->model().add_outcome(
              u, parameter, row_weight * col_weight * share, outcome.data());
        }
      }
    }
    if (data.categories.empty() || !data.category_names.empty()) {
      std::copy_n(outcome.begin(), expected_width(data), cell);
    } else {
      *cell =
          std::inner_product(data.categories.begin(), data.categories.end(), outcome.begin(), 0.0);
    }
  }

 private:
  double predictor(int row, int col) const {
    const Parameters& fitted = problem_.estimates()->fitted;
    double u = fitted.effects[kRows][row] + fitted.effects[kCols][col];
    for (int c = 0; c < length(fitted.coefficients); ++c) {
      const double x = problem_.data().covariates[c].cell(row, col);
      u += fitted.coefficients[c] * (x - fitted.centres[c]);
    }
    return u;
  }

  const Problem& problem_;
  const int groups_;
  std::vector<std::vector<std::pair<double, double>>> points_;
};

}  // namespace

int expected_width(const Data& data) { return std::max(1, length(data.category_names)); }

std::vector<double> expected_cells(const Problem& problem, const Partition& partition,
                                   const std::array<Array<int>, 2>& cells, Workers& workers) {
  const Needed rows(cells[kRows], problem.nodes(kRows)), cols(cells[kCols], problem.nodes(kCols));
  std::optional<EffectOutcomes> outcomes;
  if (problem.with_effects()) outcomes.emplace(problem, partition, workers);
  const auto means = outcomes ? std::vector<double>() : block_means(problem, partition, workers);
  const std::vector<Weights> col_weights = column_weights(problem, partition, cols.nodes, workers);
  const auto cells_of_row = members_of(rows.position, length(rows.nodes));
  const std::size_t width = expected_width(problem.data()), line = partition.count[kCols] * width;
  std::vector<double> expected(cells[kRows].size() * width);

  const Membership membership(problem, partition, kRows, workers);
  membership.of_fitted(rows.nodes, [&](const Membership::Node& row) {
    workers.checkpoint();
    const int node = rows.nodes[row.position];
    const Weights weights = weights_of(membership, node, row.probabilities, partition.count[kRows]);
    if (outcomes) {
      for (const int cell : cells_of_row[row.position]) {
        outcomes->write(node, cells[kCols][cell], weights, col_weights[cols.position[cell]],
                        &expected[cell * width]);
      }
      return;
    }
    std::vector<double> by_group(line);
    for (const auto& [k, weight] : weights) {
      for (std::size_t i = 0; i < line; ++i) by_group[i] += weight * means[k * line + i];
    }
    for (const int cell : cells_of_row[row.position]) {
      for (const auto& [g, weight] : col_weights[cols.position[cell]]) {
        for (std::size_t c = 0; c < width; ++c) {
          expected[cell * width + c] += weight * by_group[g * width + c];
        }
      }
    }
  });
  return expected;
}

}  // namespace coblock
