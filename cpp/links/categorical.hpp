// Categories with a symmetric Dirichlet prior.
#pragma once
#include "kernel/block_model.hpp"

namespace coblock::COBLOCK_ISA {

// Planes 1 and up count all categories but a reference one, which has the remaining cells.
// `kFixedCategories` is 0 when their number is known only at run time.
template <int kFixedCategories>
struct CategoryCounts : BlockModel<CategoryCounts<kFixedCategories>> {
  static constexpr int kFixedPlanes = kFixedCategories;

  CategoryCounts(const Data& data, int categories, double weight)
      : one_(weight, largest_count(data)),
        all_(weight * categories, largest_count(data)),
        all_tabled_(largest_count(data) < one_.table_size()) {
    this->planes = categories;
    this->magnitude = 30 * (std::min(cells_of(data), 1e7) + length(data.rows.index));
  }

  template <class Block>
  COBLOCK_INLINE Lanes score(const Block& block) const {
    const Lanes cells = block.cells();
    if (all_tabled_) return tabled_counts(block) - all_.tabled(cells);
    Lanes largest = reference_count(block), sum = splat(0);
    for (int c = 1; c < categories(); ++c) {
      sum += one_.at(min(largest, block.stat(c)));
      largest = max(largest, block.stat(c));
    }
    const double size = one_.table_size();
    if (all_below(cells, size)) return sum + (one_.at(largest) - all_.at(cells));
    // In a huge block the terms of the commonest category and of the total nearly cancel.
    const double others = all_.offset() - one_.offset();
    const Lanes far =
        offset_gap_ - stirling_rise(max(largest, splat(kStirlingFrom)) + one_.offset(),
                                    (cells - largest) + others);
    if (!any_below(cells, size)) return sum + far;
    const Lanes last = splat(size - 1);
    return sum + (cells < size ? one_.at(min(largest, last)) - all_.at(min(cells, last)) : far);
  }

  COBLOCK_INLINE Lanes cached(const Blocks& grown, Lanes, int) const {
    return all_tabled_ ? tabled_counts(grown) : splat(0);
  }

  COBLOCK_INLINE void add_tie_gain(LogSum& gain, const Blocks& grown, const double* entry) const {
    if (all_tabled_) {
      gain.add(tabled_counts(JoinedBlocks{grown, entry}) - grown.stat(categories()));
      if (entry[0] == 0) return;
      return gain.add(all_.tabled(grown.cells()) - all_.tabled(grown.cells() + entry[0]));
    }
    add_plain_gain(gain, grown, entry);
  }

  template <class Block>
  COBLOCK_INLINE void add_plain_gain(LogSum& gain, const Block& grown, const double* entry) const {
    double reference_step = entry[0];
    for (int c = 1; c < categories(); ++c) {
      if (entry[c] != 0) gain.add_rise(one_, grown.stat(c), entry[c]);
      reference_step -= entry[c];
    }
    gain.add_rise(one_, reference_count(grown), reference_step);
    if (entry[0] != 0) gain.add_rise(all_, grown.cells() + entry[0], -entry[0]);
  }

  COBLOCK_INLINE Lanes least_cells(const Blocks& block) const {
    return block.cells() - reference_count(block);
  }

  static constexpr bool kHasSlopes = true;
  COBLOCK_INLINE Lanes slope(const Blocks& grown, int plane) const {
    const Lanes reference = reference_count(grown) + one_.offset();
    if (plane == 0) return log(reference / (grown.cells() + all_.offset()));
    return log((grown.stat(plane) + one_.offset()) / reference);
  }

 protected:
  double weight() const { return one_.offset(); }
  bool all_tabled() const { return all_tabled_; }

  Marginal share_of(const double* stats, int plane) const {
    double count = stats[plane];
    for (int c = 1; plane == 0 && c < categories(); ++c) count -= stats[c];
    return {Marginal::Kind::kBeta, count + one_.offset(),
            (stats[0] - count) + (all_.offset() - one_.offset())};
  }

 private:
  static double cells_of(const Data& data) {
    return static_cast<double>(data.shape[kRows]) * data.shape[kCols];
  }

  // Gains are also worked out for a node's own cluster, which counts its cells twice.
  static double largest_count(const Data& data) { return 2 * cells_of(data); }

  COBLOCK_INLINE int categories() const {
    return kFixedCategories ? kFixedCategories : this->planes;
  }

  template <class Block>
  COBLOCK_INLINE Lanes reference_count(const Block& block) const {
    Lanes count = block.cells();
    for (int c = 1; c < categories(); ++c) count -= block.stat(c);
    return count;
  }

  template <class Block>
  COBLOCK_INLINE Lanes tabled_counts(const Block& block) const {
    Lanes sum = one_.tabled(reference_count(block));
    for (int c = 1; c < categories(); ++c) sum += one_.tabled(block.stat(c));
    return sum;
  }

  Rises one_, all_;
  bool all_tabled_;
  double offset_gap_ = math::log_rise(one_.offset(), all_.offset() - one_.offset());
};

struct Categorical : CategoryCounts<0> {
  static constexpr const char* kName = "categorical";
  static constexpr Cell kCell = Cell::kCategory;

  Categorical(const Data& data, PriorReader& prior)
      : CategoryCounts(data, std::max(1, length(data.categories)), prior.shape("zeta", 1)),
        values_(data.categories),
        reference_(data.background_missing ? 0 : rank_of(0)) {}

  bool caches() const { return all_tabled(); }

  double encode(double value) const { return plane_of(rank_of(value)); }

  COBLOCK_INLINE void tally(double plane, double* stats) const {
    stats[static_cast<int>(plane)] += plane > 0;
  }

  Marginal posterior(const double* stats, int category) const {
    return share_of(stats, plane_of(category));
  }

 private:
  int rank_of(double value) const {
    const auto found = std::lower_bound(values_.begin(), values_.end(), value);
    return found == values_.end() ? 0 : static_cast<int>(found - values_.begin());
  }

  int plane_of(int rank) const { return rank == reference_ ? 0 : rank + (rank < reference_); }

  std::vector<double> values_;
  int reference_;  // the rank of the cells that are not stored
};

}  // namespace coblock::COBLOCK_ISA
