#include "results/expected.hpp"

#include "data/limits.hpp"
#include "results/block_statistics.hpp"
#include "results/membership.hpp"

#include <numeric>

namespace coblock {
namespace {

// A node's clusters with their probability times its activity there.
using Weights = std::vector<std::pair<int, double>>;

Weights weights_of(const Membership& membership, int part, int node, const double* probabilities,
                   int clusters) {
  constexpr double kNegligible = 1e-20;
  Weights weights;
  for (int k = 0; k < clusters; ++k) {
    if (probabilities[k] < kNegligible) continue;
    weights.emplace_back(k, probabilities[k] * membership.activity(part, node, k));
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
                                bool by_category, Workers& workers) {
  const BlockStatistics blocks(problem, partition, workers);
  const std::vector<double>& categories = problem.data().categories;
  std::vector<double> means;
  for (int k = 0; k < partition.count[kRows]; ++k) {
    for (int g = 0; g < partition.count[kCols]; ++g) {
      const auto mean = [&](int c) { return problem.link().posterior(blocks.at(k, g), c).mean(); };
      if (!by_category) means.push_back(categories.empty() ? mean(0) : 0);
      for (int c = 0; c < length(categories); ++c) {
        if (by_category) {
          means.push_back(mean(c));
        } else {
          means.back() += categories[c] * mean(c);
        }
      }
    }
  }
  return means;
}

// A cell's mean is not linear in its block's parameter, so each block's posterior is kept as a few
// points.
class EffectOutcomes {
 public:
  EffectOutcomes(const Problem& problem, const Partition& partition, int width, Workers& workers)
      : problem_(problem),
        own_rows_(problem.data().own_rows()),
        width_(width),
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
    const double u = predictor(own_rows_[row], col);
    if (std::isnan(u)) return std::fill(cell, cell + width_, kMissing);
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
    if (data.categories.empty() || width_ > 1 || !data.category_names.empty()) {
      std::copy_n(outcome.begin(), width_, cell);
    } else {
      *cell =
          std::inner_product(data.categories.begin(), data.categories.end(), outcome.begin(), 0.0);
    }
  }

 private:
  double predictor(int row, int col) const {
    const Parameters& fitted = problem_.estimates()->fitted;
    if (row == kLacking) {  // It has the typical effect, and no covariates.
      const double u = fitted.priors[kRows].centre + fitted.effects[kCols][col];
      return fitted.coefficients.empty() ? u : kMissing;
    }
    double u = fitted.effects[kRows][row] + fitted.effects[kCols][col];
    for (int c = 0; c < length(fitted.coefficients); ++c) {
      const double x = problem_.data().covariates[c].cell(row, col);
      u += fitted.coefficients[c] * (x - fitted.centres[c]);
    }
    return u;
  }

  const Problem& problem_;
  const std::vector<int> own_rows_;
  const int width_, groups_;
  std::vector<std::vector<std::pair<double, double>>> points_;
};

// The cells of one part, given the weights of their row.
class PartOutcomes {
 public:
  // `cols` are those that will be asked for.
  PartOutcomes(const PartData& data, const Parts& parts, const JointPartition& partition, int part,
               const std::vector<int>& cols, Workers& workers)
      : scores_(parts[part].scores()),
        width_(expected_width(data)),
        line_(partition.counts[axis_of_part(part)] * width_),
        col_weights_(parts[part].nodes(kCols)) {
    const Partition own = parts.own(partition, part);
    if (parts[part].with_effects()) {
      effects_.emplace(parts[part], own, width_, workers);
    } else {
      const bool by_category = data.nominal || !data.data.category_names.empty();
      means_ = block_means(parts[part], own, by_category, workers);
    }
    const Membership membership(parts, partition, axis_of_part(part), workers);
    membership.of_fitted(cols, [&](const Membership::Node& col) {
      col_weights_[cols[col.position]] =
          weights_of(membership, 0, cols[col.position], col.probabilities, own.count[kCols]);
    });
  }

  // What all the cells of a row share.
  struct Row {
    int node;
    Weights weights;
    std::vector<double> by_group;
  };

  Row row(int node, Weights weights) const {
    std::vector<double> by_group(effects_ ? 0 : line_);
    for (const auto& [k, weight] : weights) {
      for (std::size_t i = 0; i < by_group.size(); ++i)
        by_group[i] += weight * means_[k * line_ + i];
    }
    return {node, std::move(weights), std::move(by_group)};
  }

  void write(const Row& row, int col, std::vector<double>& cell) const {
    cell.assign(width_, 0);
    if (effects_)
      return effects_->write(row.node, col, row.weights, col_weights_[col], cell.data());
    for (const auto& [g, weight] : col_weights_[col]) {
      for (int c = 0; c < width_; ++c) cell[c] += weight * row.by_group[g * width_ + c];
    }
    if (scores_) cell[0] = scores_->value_at(col, cell[0]);
  }

 private:
  const NormalScores* const scores_;
  const int width_;
  const std::size_t line_;
  std::vector<Weights> col_weights_;
  std::optional<EffectOutcomes> effects_;
  std::vector<double> means_;
};

}  // namespace

int expected_width(const PartData& part) {
  return part.nominal ? length(part.data.categories)
                      : std::max(1, length(part.data.category_names));
}

void expected_cells(const Dataset& dataset, const Parts& parts, const JointPartition& partition,
                    const std::array<Array<int>, 2>& cells, Workers& workers,
                    const CellVisit& visit) {
  const auto places = dataset.places();
  std::vector<std::vector<int>> cols(parts.size());
  for (const int col : Needed(cells[kCols], dataset.shape[kCols]).nodes) {
    if (places[col].first != kNoCluster) cols[places[col].first].push_back(places[col].second);
  }
  std::vector<std::optional<PartOutcomes>> outcomes(parts.size());
  for (int p = 0; p < parts.size(); ++p) {
    if (!cols[p].empty())
      outcomes[p].emplace(dataset.parts[p], parts, partition, p, cols[p], workers);
  }
  const Needed rows(cells[kRows], parts.nodes(kRows));
  const auto cells_of_row = members_of(rows.position, length(rows.nodes));
  const Membership membership(parts, partition, kRows, workers);
  membership.of_fitted(rows.nodes, [&](const Membership::Node& row) {
    workers.checkpoint();
    const int node = rows.nodes[row.position];
    std::vector<std::optional<PartOutcomes::Row>> in_part(parts.size());
    std::vector<double> numbers;
    for (const int cell : cells_of_row[row.position]) {
      const auto [p, col] = places[cells[kCols][cell]];
      if (p == kNoCluster) continue;
      if (!in_part[p]) {
        in_part[p] = outcomes[p]->row(
            node, weights_of(membership, p, node, row.probabilities, partition.counts[kRows]));
      }
      outcomes[p]->write(*in_part[p], col, numbers);
      visit(cell, p, numbers.data());
    }
  });
}

}  // namespace coblock
