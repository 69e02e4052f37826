#include "results/cell_laws.hpp"

#include "core/math.hpp"
#include "results/block_statistics.hpp"

namespace coblock {
namespace {

CellLaw poisson_law(double mean) { return {mean, mean, math::exp(-mean)}; }

// The t of a block's parameter, by bisection.
double predictor_of(const EffectModel& model, double parameter) {
  constexpr int kHalvings = 45;
  double low = -kLargestEffect, high = kLargestEffect;
  for (int i = 0; i < kHalvings; ++i) {
    const double middle = 0.5 * (low + high);
    (model.block_parameter(middle) < parameter ? low : high) = middle;
  }
  return low;
}

}  // namespace

CellLaws::CellLaws(const Problem& problem, const Partition& partition, bool by_activity,
                   Workers& workers)
    : problem_(problem), partition_(partition), workers_(workers) {
  check_block_limit(partition.count, problem.link().planes);
  if (problem.with_effects()) {
    set_effects();
  } else if (by_activity) {
    set_activities();
  } else {
    set_block_laws();
  }
}

// From each block's own cells and not its posterior, so that no prior can make a misfit.
void CellLaws::set_block_laws() {
  constexpr double kRounding = 1e-12;  // of a mean, relative to it
  const Data& data = problem_.data();
  const Cell cell = cell_kind(data);
  const auto zero = std::find(data.categories.begin(), data.categories.end(), 0.0);
  const bool has_zero = cell == Cell::kBinary || zero != data.categories.end();
  ranks_.resize(data.categories.size());
  for (int c = 0; c < length(ranks_); ++c) {
    ranks_[static_cast<int>(problem_.link().encode(data.categories[c]))] =
        c - (has_zero ? static_cast<int>(zero - data.categories.begin()) : 0);
  }
  const Ties& ties = problem_.ties(kRows);
  // Calls visit(block, y, cells that hold it).
  const auto for_cells = [&](auto visit) {
    const std::vector<int> rows = partition_.sizes(kRows), cols = partition_.sizes(kCols);
    std::vector<double> stored(of_block_.size());
    for (int row = 0; row < data.shape[kRows]; ++row) {
      workers_.checkpoint();
      for (int tie = ties.start[row]; tie < ties.start[row + 1]; ++tie) {
        const int block = block_of(kRows, row, partition_.labels[kCols][ties.index[tie]]);
        stored[block] += 1;
        if (const double y = value(ties, tie); !std::isnan(y)) visit(block, y, 1.0);
      }
    }
    for (int block = 0; block < length(stored) && !data.background_missing; ++block) {
      const double all = 1.0 * rows[block / length(cols)] * cols[block % length(cols)];
      visit(block, 0.0, all - stored[block]);
    }
  };
  of_block_.resize(std::size_t{1} * partition_.count[kRows] * partition_.count[kCols]);
  std::vector<double> observed(of_block_.size());
  for_cells([&](int block, double y, double cells) {
    observed[block] += cells;
    of_block_[block].mean += cells * y;
    if (has_zero && y == 0) of_block_[block].of_zero += cells;
  });
  for (int block = 0; block < length(observed); ++block) {
    CellLaw& law = of_block_[block];
    law.mean /= std::max(observed[block], 1.0);
    law.of_zero /= std::max(observed[block], 1.0);
    if (cell == Cell::kCount) law = poisson_law(law.mean);
  }
  if (cell == Cell::kCount) return;
  for_cells([&](int block, double y, double cells) {
    const double gap = y - of_block_[block].mean;
    if (std::abs(gap) <= kRounding * std::abs(y)) return;
    of_block_[block].variance += cells * gap * gap / std::max(observed[block] - 1, 1.0);
  });
}

// A cell's mean is its block's total, times each of its nodes' shares of their clusters' totals.
void CellLaws::set_activities() {
  constexpr double kLeast = 1e-12;  // stands for 0, which has no logarithm
  constexpr double kStep = 0.25;
  const Ties& ties = problem_.ties(kRows);
  predictor_ = zeros_for(partition_);
  for (int row = 0; row < problem_.nodes(kRows); ++row) {
    workers_.checkpoint();
    for (int tie = ties.start[row]; tie < ties.start[row + 1]; ++tie) {
      const int col = ties.index[tie];
      predictor_[kRows][row] += ties.value_at(tie);
      predictor_[kCols][col] += ties.value_at(tie);
      predictor_[kBlocks][block_of(kRows, row, partition_.labels[kCols][col])] +=
          ties.value_at(tie);
    }
  }
  for (const int side : {kRows, kCols}) {
    const Labels& labels = partition_.labels[side];
    std::vector<double>& own = predictor_[side];
    std::vector<double> total(partition_.count[side]);
    for (int node = 0; node < length(own); ++node) total[labels[node]] += own[node];
    for (int node = 0; node < length(own); ++node) {
      own[node] = math::log(std::max(own[node], kLeast) / std::max(total[labels[node]], 1.0));
    }
  }
  for (double& total : predictor_[kBlocks]) total = math::log(std::max(total, kLeast));
  law_ = [](double x) { return poisson_law(math::exp(x)); };
  step_ = kStep;
}

// Each block stands at the posterior mean that its table reports.
void CellLaws::set_effects() {
  constexpr int kBlocksPerTask = 64;
  const EffectLink& link = *problem_.with_effects();
  const BlockStatistics blocks(problem_, partition_, workers_);
  const int groups = partition_.count[kCols];
  predictor_ = zeros_for(partition_);
  for (const int side : {kRows, kCols}) predictor_[side] = link.effects(side);
  workers_.for_ranges(length(predictor_[kBlocks]), kBlocksPerTask, [&](int first, int end) {
    workers_.checkpoint();
    for (int block = first; block < end; ++block) {
      const Marginal posterior = link.posterior(blocks.at(block / groups, block % groups), 0);
      predictor_[kBlocks][block] = predictor_of(link.model(), posterior.mean());
    }
  });
  law_ = [&model = link.model()](double x) {
    return model.law(std::clamp(x, -kLargestPredictor, kLargestPredictor));
  };
  step_ = link.model().knot_step() / 3;
}

std::vector<spline::Knots> CellLaws::curves(int side,
                                            const std::function<double(CellLaw)>& term) const {
  const auto own = std::minmax_element(predictor_[side].begin(), predictor_[side].end());
  const auto t = std::minmax_element(predictor_[kBlocks].begin(), predictor_[kBlocks].end());
  const SummedCurve summed([&](double x) { return term(law_(x)); }, step_, predictor_[1 - side],
                           *own.first + *t.first, *own.second + *t.second);
  std::vector<spline::Knots> curves;
  for (const auto& members : members_of(partition_.labels[1 - side], partition_.count[1 - side])) {
    workers_.checkpoint();
    curves.push_back(summed.of(members));
  }
  return curves;
}

}  // namespace coblock
