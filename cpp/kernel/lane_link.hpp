// The engine's inner loops, written once for every conjugate model and every instruction set.
#pragma once
#include "kernel/block_model.hpp"
#include "kernel/chunk_sum.hpp"
#include "kernel/lane_curves.hpp"
#include "kernel/lane_sums.hpp"

namespace coblock::COBLOCK_ISA {

struct CombinedBlocks {
  Blocks blocks;
  const double* other;
  double sign;

  COBLOCK_INLINE Lanes cells() const { return blocks.cells() + sign * load(other); }
  COBLOCK_INLINE Lanes stat(int plane) const {
    return blocks.stat(plane) + sign * load(other + plane * blocks.stride);
  }
};

// One group's blocks in the clusters of a shortlist, each with one more blank node. In a cluster
// that holds the node, the block is without the node instead.
template <bool kHasMissing>
struct ListedBlocks {
  const double* const* strips;
  std::ptrdiff_t group, stride;
  Lanes blank_cells, holds;
  const double* entry;

  COBLOCK_INLINE Lanes cells() const { return kHasMissing ? blank_cells + stat(0) : blank_cells; }
  COBLOCK_INLINE Lanes stat(int plane) const {
    return collect(strips, group + plane * stride) - holds * entry[plane];
  }
};

template <class Model>
class LaneLink final : public ConjugateLink {
 public:
  LaneLink(const Data& data, PriorReader& prior)
      : model_(data, prior),
        background_missing_(data.background_missing),
        has_missing_(background_missing_ ||
                     std::any_of(data.rows.value.begin(), data.rows.value.end(),
                                 [](double x) { return std::isnan(x); })) {
    planes = model_.planes;
    cached_planes = cached_width();
    marginals = std::max(1, length(data.categories));
    has_cluster_score = Model::kHasClusterScore;
    has_slopes = Model::kHasSlopes;
    sums_counts = Model::kCell == Cell::kCount && planes == 2 && !has_missing_;
    constant = model_.constant;
    magnitude = model_.magnitude;
    cell_of_one_.resize(planes + 1);
    cell_of_one_[0] = background_missing_;
    model_.tally(1, cell_of_one_.data());
  }

  static std::unique_ptr<ConjugateLink> make(const Data& data, PriorReader& prior) {
    return std::unique_ptr<ConjugateLink>(new LaneLink(data, prior));
  }

  double encode(double value) const override { return model_.encode(value); }

  int tally(const Ties& ties, int node, const int* group_of, TallySheet& sheet, int* group,
            double* stats) const override {
    const int first = ties.start[node], end = ties.start[node + 1];
    const int* const index = ties.index.data();
    const double* const value = ties.value.empty() ? nullptr : ties.value.data();
    const bool counts_cells = background_missing_;
    int* const count = sheet.ties.data();
    double* const sums = sheet.stats.data();
    if (!value) {
      // On a large network the opposite labels outgrow the cache.
      constexpr int kAhead = 48, kManyTies = 5'000'000;
      const int last = length(ties.index) - 1;
      for (int tie = first; tie < end; ++tie) {
        if (last > kManyTies) prefetch(group_of + index[std::min(tie, last - kAhead) + kAhead]);
        ++count[group_of[index[tie]]];
      }
    }
    for (int tie = first; value && tie < end; ++tie) {
      const int g = group_of[index[tie]];
      count[g] = 1;
      if (std::isnan(value[tie])) {
        sums[g * width()] -= 1;
      } else {
        if (counts_cells) sums[g * width()] += 1;
        model_.tally(value[tie], sums + g * width());
        if constexpr (Model::kByRank) sums[g * width() + 2] += ties.variance[tie];
      }
    }

    // Listing the groups as they turn up above would make each tie wait for the one before.
    int touched = 0;
    if (const int groups = length(sheet.ties); groups / 2 < end - first) {
      for (int g = 0; g < groups; ++g) {
        group[touched] = g;
        touched += count[g] > 0;
      }
    } else {
      for (int tie = first; tie < end; ++tie) {
        const int g = group_of[index[tie]];
        group[touched] = g;
        touched += count[g] > 0;
        count[g] = -std::abs(count[g]);
      }
    }
    for (int e = 0; e < touched; ++e, stats += width()) {
      const double ones = std::abs(std::exchange(count[group[e]], 0));
      for (int p = 0; p < width(); ++p) {
        stats[p] = value ? std::exchange(sums[group[e] * width() + p], 0) : ones * cell_of_one_[p];
      }
    }
    return touched;
  }

  double score(const std::vector<double>& unit, const Strip& strip, const double* other,
               double sign) const override {
    const int groups = length(unit);
    ChunkSum sum;
    for (int g = 0; g < groups; g += kLanes) {
      sum.add(g, model_.score(CombinedBlocks{blocks_of(unit, strip, g), other + g, sign}));
    }
    return sum.value() + cluster_score(strip.size, strip.mass);
  }

  StripScores refresh(const std::vector<double>& unit, const Strip& strip,
                      double* cache) const override {
    const int groups = length(unit);
    ChunkSum now, with_blank;
    for (int g = 0; g < groups; g += kLanes) {
      const Blocks blocks = blocks_of(unit, strip, g);
      const Blocks grown{blocks.observed + load(&unit[g]), blocks.first, groups};
      const Lanes score = model_.score(blocks);
      const Lanes grown_score = background_missing_ ? score : model_.score(grown);
      now.add(g, score);
      with_blank.add(g, grown_score);
      Lanes cached[Model::kCachedPlanes + 1];
      COBLOCK_UNROLL
      for (int p = 0; p < Model::kCachedPlanes; ++p)
        cached[p] = model_.cached(grown, grown_score, p);
      for (int p = 0; p < cached_width(); ++p) store(cache + p * groups + g, cached[p]);
    }
    return {now.value() + cluster_score(strip.size, strip.mass), with_blank.value()};
  }

  void tie_gains(const std::vector<double>& unit, const BlockTable& table, const Profile& node,
                 const std::vector<int>& chunks, const double* base, double offset, int* scratch,
                 double* gains) const override {
    const std::ptrdiff_t table_planes = width() + cached_width();
    // `scratch` is filled from both ends: entries whose gain is cached go first, as places in a
    // chunk, and the others last, as entry numbers. Each is written to both ends and only one end
    // advances, since a branch here would be mispredicted.
    int* ready_end = scratch;
    int* others = scratch + node.length;
    for (int e = 0; e < node.length; ++e) {
      const int plane = model_.ready_plane(node.stats + e * width());
      const int place = static_cast<int>(node.group[e] * table_planes + plane) * kChunk;
      *ready_end = place;
      others[-1] = plane > 0 ? place : e;
      ready_end += plane > 0;
      others -= plane == 0;
    }
    for (const int chunk : chunks) {
      const double* const cells = table.cells + chunk * table_planes * length(unit);
      for (int k = chunk; k < chunk + kChunk; k += kAbreast * kLanes) {
        LogSum gain[kAbreast];
        for (const int* place = scratch; place < ready_end; ++place) {
          COBLOCK_UNROLL
          for (int v = 0; v < kAbreast; ++v) {
            gain[v].add(load(cells + (k - chunk) + v * kLanes + *place));
          }
        }
        const int* const end = k < table.count ? scratch + node.length : others;
        for (const int* entry = others; entry < end; ++entry) {
          const int e = *entry, g = node.group[e];
          COBLOCK_UNROLL
          for (int v = 0; v < kAbreast; ++v) {
            const double* const first =
                cells + g * table_planes * kChunk + (k - chunk) + v * kLanes;
            const Lanes grown_size = load(table.size + k + v * kLanes) + 1.0;
            const Blocks grown{grown_size * unit[g] + load(first), first, kChunk};
            model_.add_tie_gain(gain[v], grown, node.stats + e * width());
          }
        }
        COBLOCK_UNROLL
        for (int v = 0; v < kAbreast; ++v) {
          const int at = k + v * kLanes;
          if constexpr (Model::kHasClusterScore) {
            gain[v].add(model_.cluster_score(load(table.size + at) + 1.0,
                                             load(table.mass + at) + node.mass));
          }
          store(gains + at, (load(base + at) + gain[v].value()) + offset);
        }
      }
    }
  }

  StripScores blank_scores(const std::vector<double>& unit, const Strip& strip) const override {
    const int groups = length(unit);
    ChunkSum now, with_blank, without_blank;
    Lanes spare = splat(0);
    for (int g = 0; g < groups; g += kLanes) {
      const Blocks blocks = blocks_of(unit, strip, g);
      now.add(g, model_.score(blocks));
      if (background_missing_) continue;
      const Lanes least = model_.least_cells(blocks), fewer = blocks.observed - load(&unit[g]);
      spare = min(spare, fewer - least);
      with_blank.add(g,
                     model_.score(Blocks{blocks.observed + load(&unit[g]), blocks.first, groups}));
      without_blank.add(g, model_.score(Blocks{max(fewer, least), blocks.first, groups}));
    }
    const double whole = now.value() + cluster_score(strip.size, strip.mass);
    if (background_missing_) return {whole, now.value(), now.value()};
    return {whole, with_blank.value(), any_below(spare, 0) ? kMissing : without_blank.value()};
  }

  void listed_gains(const std::vector<double>& unit, const Shortlist& list, const Profile& node,
                    double* gains) const override {
    if (has_missing_) {
      add_listed<true>(unit, list, node, gains);
    } else {
      add_listed<false>(unit, list, node, gains);
    }
  }

  void slopes(const std::vector<double>& unit, const Strip& strip, double* slopes) const override {
    const double size = strip.size + 1;
    for (int g = 0; g < length(unit); g += kLanes) {
      const Blocks grown = blocks_of(unit, {strip.stats, size, 0}, g);
      for (int p = 0; p < width(); ++p) {
        store(slopes + p * unit.size() + g, model_.slope(grown, p));
      }
    }
  }

  void sum_gains(const std::vector<double>& unit, const Strip& strip, double sum,
                 double* gains) const override {
    const double entry[] = {0, sum};
    for (int g = 0; Model::kCell == Cell::kCount && g < length(unit); g += kLanes) {
      LogSum gain;
      model_.add_plain_gain(gain, blocks_of(unit, {strip.stats, strip.size + 1, 0}, g), entry);
      store(gains + g, gain.value());
    }
  }

  void block_scores(const double* stats, int count, double* scores) const override {
    for (int b = 0; b < count; b += kLanes) {
      store(scores + b, model_.score(Blocks{load(stats + b), stats + b, count}));
    }
  }

  double cluster_score(double size, double mass) const override {
    if (!Model::kHasClusterScore || size == 0) return 0;
    double lanes[kLanes];
    store(lanes, model_.cluster_score(splat(size), splat(mass)));
    return lanes[0];
  }

  double activity(double node_mass, double size, double mass) const override {
    return model_.activity(node_mass, size, mass);
  }

  Marginal posterior(const double* stats, int category) const override {
    return model_.posterior(stats, category);
  }

 private:
  // Vectors of clusters that share one pass over a node's entries, and so its branches.
  static constexpr int kAbreast = kLanes == kChunk ? 1 : 2;

  template <bool kHasMissing>
  void add_listed(const std::vector<double>& unit, const Shortlist& list, const Profile& node,
                  double* gains) const {
    int k = 0;
    for (; k + kLanes < list.count; k += 2 * kLanes)
      add_listed<kHasMissing, 2>(unit, list, k, node, gains);
    if (k < list.count) add_listed<kHasMissing, 1>(unit, list, k, node, gains);
  }

  template <bool kHasMissing, int kVectors>
  COBLOCK_INLINE void add_listed(const std::vector<double>& unit, const Shortlist& list, int first,
                                 const Profile& node, double* gains) const {
    Lanes holds[kVectors], sign[kVectors], size[kVectors];
    LogSum gain[kVectors];
    for (int v = 0; v < kVectors; ++v) {
      holds[v] = load(list.holds + first + v * kLanes);
      sign[v] = 1.0 - 2.0 * holds[v];
      size[v] = load(list.size + first + v * kLanes) + sign[v];
    }
    for (int e = 0; e < node.length; ++e) {
      const int g = node.group[e];
      const double* const entry = node.stats + e * width();
      COBLOCK_UNROLL
      for (int v = 0; v < kVectors; ++v) {
        const ListedBlocks<kHasMissing> blocks{
            list.stats + first + v * kLanes, g, length(unit), size[v] * unit[g], holds[v], entry};
        model_.add_plain_gain(gain[v], blocks, entry);
      }
    }
    for (int v = 0; v < kVectors; ++v) {
      const int k = first + v * kLanes;
      Lanes total = sign[v] * gain[v].value();
      if constexpr (Model::kHasClusterScore) {
        total += model_.cluster_score(size[v], load(list.mass + k) + sign[v] * node.mass);
      }
      store(gains + k, load(gains + k) + total);
    }
  }

  COBLOCK_INLINE std::ptrdiff_t width() const {
    return Model::kFixedPlanes ? Model::kFixedPlanes : planes;
  }

  COBLOCK_INLINE int cached_width() const { return model_.caches() ? Model::kCachedPlanes : 0; }

  static COBLOCK_INLINE Blocks blocks_of(const std::vector<double>& unit, const Strip& strip,
                                         int g) {
    return {strip.size * load(&unit[g]) + load(strip.stats + g), strip.stats + g, length(unit)};
  }

  Model model_;
  bool background_missing_, has_missing_;
  std::vector<double> cell_of_one_;  // its statistics
};

inline void exponentiate(double* x, int count, double shift, double scale) {
  for (int i = 0; i < count; i += kLanes) store(x + i, exp((load(x + i) - shift) * scale));
}

template <class... Models>
Kernel kernel_of(const char* instruction_set) {
  return {instruction_set,
          {Family{Models::kName, Models::kCell, Models::kAllowsMissing, Models::kByRank,
                  LaneLink<Models>::make}...},
          exponentiate,
          best_of_sums,
          {add_scaled, correlate, integrate}};
}

}  // namespace coblock::COBLOCK_ISA
