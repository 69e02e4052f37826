// The distribution that a fit gives each cell, in one form for all models, and sums over the cells.
#pragma once
#include "effects/cell_sums.hpp"
#include "model/problem.hpp"

namespace coblock {

class CellLaws {
 public:
  // With `by_activity`, complete counts get a factor for each node, as under degree correction.
  CellLaws(const Problem& problem, const Partition& partition, bool by_activity, Workers& workers);

  // Whether each node has a parameter of its own. If not, a block's cells share one law.
  bool has_node_effects() const { return static_cast<bool>(law_); }

  // `terms(y, law)` gives an array for a cell. For each node of `side` and each opposite cluster,
  // this calls visit(node, group, the sum of those arrays over their observed cells). Categories
  // count by rank, from that of the value 0.
  template <class Terms, class Visit>
  void sum(int side, Terms terms, Visit visit) const;

 private:
  void set_block_laws();
  void set_activities();
  void set_effects();

  double value(const Ties& ties, int tie) const {
    const double y = ties.value_at(tie);
    return ranks_.empty() || std::isnan(y) ? y : ranks_[static_cast<int>(y)];
  }

  int block_of(int side, int node, int group) const {
    const int own = partition_.labels[side][node], groups = partition_.count[kCols];
    return side == kRows ? own * groups + group : group * groups + own;
  }

  // For each opposite cluster, as a function of a node's effect plus its block's.
  std::vector<spline::Knots> curves(int side, const std::function<double(CellLaw)>& term) const;

  const Problem& problem_;
  const Partition& partition_;
  Workers& workers_;
  std::vector<double> ranks_;  // of the categorical model's encoded values

  std::vector<CellLaw> of_block_;  // without node effects

  std::function<CellLaw(double)> law_;  // with them: of a cell's predictor
  Additive predictor_;
  double step_ = 0;
};

// A node's cells that are not stored are all of a group's, taken as zeros, less its ties as zeros.
template <class Terms, class Visit>
void CellLaws::sum(int side, Terms terms, Visit visit) const {
  using Sums = decltype(terms(0.0, CellLaw{}));
  constexpr int kCount = std::tuple_size_v<Sums>;
  const auto add = [](Sums& to, double times, const Sums& cell) {
    for (int i = 0; i < kCount; ++i) to[i] += times * cell[i];
  };
  const Ties& ties = problem_.ties(side);
  const Labels& group_of = partition_.labels[1 - side];
  const std::vector<int> sizes = partition_.sizes(1 - side);
  const bool has_zeros = !problem_.data().background_missing;
  std::array<std::vector<spline::Knots>, kCount> zeros;
  for (int i = 0; i < kCount && has_zeros && law_; ++i) {
    zeros[i] = curves(side, [&](CellLaw law) { return terms(0.0, law)[i]; });
  }
  std::vector<Sums> sums(sizes.size());
  std::vector<int> unstored(sizes.size());
  for (int node = 0; node < problem_.nodes(side); ++node) {
    workers_.checkpoint();
    const int first = ties.start[node], end = ties.start[node + 1];
    if (has_zeros) unstored = sizes;
    for (int tie = first; has_zeros && tie < end; ++tie) --unstored[group_of[ties.index[tie]]];
    for (int tie = first; tie < end; ++tie) {
      const int other = ties.index[tie], g = group_of[other], block = block_of(side, node, g);
      const double y = value(ties, tie);
      if (!law_) {
        if (!std::isnan(y)) add(sums[g], 1, terms(y, of_block_[block]));
        continue;
      }
      const double x =
          predictor_[side][node] + predictor_[1 - side][other] + predictor_[kBlocks][block];
      const CellLaw law = law_(x);
      if (unstored[g] > 0) add(sums[g], -1, terms(0.0, law));
      if (std::isnan(y)) continue;
      add(sums[g], 1, terms(y, ties.offset.empty() ? law : law_(x + ties.offset[tie])));
    }
    for (int g = 0; g < length(sizes); ++g) {
      const int block = block_of(side, node, g);
      if (unstored[g] > 0 && law_) {
        const spline::Stencil x((predictor_[side][node] + predictor_[kBlocks][block]) / step_);
        for (int i = 0; i < kCount; ++i) sums[g][i] += zeros[i][g].at(x);
      } else if (unstored[g] > 0) {
        add(sums[g], unstored[g], terms(0.0, of_block_[block]));
      }
      visit(node, g, std::exchange(sums[g], Sums{}));
    }
  }
}

}  // namespace coblock
