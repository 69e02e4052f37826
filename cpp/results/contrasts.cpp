#include "results/contrasts.hpp"

#include "results/summary.hpp"

namespace coblock {

Contrasts::Contrasts(const Problem& problem, const Partition& partition, int side)
    : data_(problem.data()),
      labels_(partition.labels[side]),
      cell_(cell_kind(data_)),
      ties_(side == kCols ? data_.rows : transposed(data_.rows, data_.shape[kCols])),
      sizes_(partition.sizes(side)),
      categories_(cell_ == Cell::kCategory ? length(data_.categories) : 0) {
  constexpr double kMostlyZeros = 0.8;
  const double observed = 1.0 * data_.shape[kRows] * data_.shape[kCols] - missing_cells(data_);
  counts_low_values_ = cell_ != Cell::kCount && categories_ == 0 &&
                       (cell_ == Cell::kReal || zero_cells(data_) < kMostlyZeros * observed);
  if (cell_ != Cell::kCount || !(problem.link().has_cluster_score || problem.with_effects()))
    return;
  totals_.resize(labels_.size());
  for (int tie = 0; tie < length(ties_.index); ++tie) {
    if (ties_.value_at(tie) > 0) totals_[ties_.index[tie]] += ties_.value_at(tie);
  }
}

Contrasts::Sums::Sums(const Contrasts& of)
    : of_(of), totals_(of.sizes_.size() + 1), by_category_(totals_.size() * of.categories_) {}

void Contrasts::Sums::take(const std::vector<int>& nodes) {
  const Ties& ties = of_.ties_;
  const std::vector<double>& categories = of_.data_.categories;
  const bool stores_all = of_.data_.background_missing;
  std::fill(totals_.begin(), totals_.end(), Totals{});
  std::fill(by_category_.begin(), by_category_.end(), 0.0);
  squares_ = 0;
  origin_ = kMissing;
  const auto count_category = [&](int k, double value, double cells) {
    const auto rank = std::lower_bound(categories.begin(), categories.end() - 1, value);
    for (const int line : {k, length(of_.sizes_)}) {
      by_category_[line * categories.size() + (rank - categories.begin())] += cells;
    }
  };
  for (const int node : nodes) {
    for (int tie = ties.start[node]; tie < ties.start[node + 1]; ++tie) {
      const int member = ties.index[tie], k = of_.labels_[member];
      const double value = ties.value_at(tie);
      Totals& own = totals_[k];
      own.stored += 1;
      if (std::isnan(value)) continue;
      // Numbers count from the first, so that a large offset does not swamp their squares.
      if (std::isnan(origin_)) origin_ = stores_all ? value : 0;
      double score = value - origin_;
      // Roots steady the spread of counts, and a share of its total makes a busy node like others.
      if (of_.cell_ == Cell::kCount) {
        score = std::sqrt(of_.totals_.empty() || value == 0 ? value : value / of_.totals_[member]);
      }
      own.observed += 1, own.present += value > 0, own.value += value, own.score += score;
      squares_ += score * score;
      if (of_.categories_ > 0) count_category(k, value, 1);
    }
  }
  Totals& all = totals_.back();
  for (int k = 0; k < length(of_.sizes_); ++k) {
    Totals& own = totals_[k];
    const double zeros = stores_all ? 0 : 1.0 * of_.sizes_[k] * length(nodes) - own.stored;
    if (of_.categories_ > 0 && zeros > 0) count_category(k, 0, zeros);
    all.observed += own.observed += zeros;
    all.present += own.present, all.value += own.value, all.score += own.score;
  }
}

double Contrasts::Sums::correlation(int cluster, double inside, double all, double squares) const {
  constexpr double kRounding = 1e-12;
  const double cells = totals_.back().observed, own = totals_[cluster].observed;
  const double spread = squares - all * (all / cells), split = own * (1 - own / cells);
  if (!(spread > kRounding * squares && split > 0)) return kMissing;
  return (inside - own * (all / cells)) / (std::sqrt(spread) * std::sqrt(split));
}

Contrast Contrasts::Sums::of_category(int cluster, int category) const {
  const double own = totals_[cluster].observed, cells = totals_.back().observed;
  const double inside = by_category_[cluster * of_.categories_ + category];
  const double all = by_category_[of_.sizes_.size() * of_.categories_ + category];
  return {category, inside / own, (all - inside) / (cells - own),
          kMissing, kMissing,     correlation(cluster, inside, all, all),
          cells};
}

Contrast Contrasts::Sums::contrast(int cluster, int category) const {
  if (category >= 0) return of_category(cluster, category);
  Contrast best;
  for (int c = 0; c < of_.categories_; ++c) {
    const Contrast each = of_category(cluster, c);
    if (each.correlation > best.correlation || std::isnan(best.correlation)) best = each;
  }
  if (of_.categories_ > 0) return best;
  const Totals &own = totals_[cluster], &all = totals_.back();
  const double others = all.observed - own.observed;
  const bool counts = of_.cell_ == Cell::kCount;
  return {-1,
          own.value / own.observed,
          (all.value - own.value) / others,
          counts ? own.present / own.observed : kMissing,
          counts ? (all.present - own.present) / others : kMissing,
          correlation(cluster, own.score, all.score, squares_),
          all.observed};
}

}  // namespace coblock
