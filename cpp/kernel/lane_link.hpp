// The engine's inner loops, written once for every model and every instruction set.
#pragma once
#include "kernel/block_model.hpp"

namespace coblock::COBLOCK_ISA {

// Adds across groups in kChunk partial sums, whatever the number of lanes, to fix the order.
class ChunkSum {
 public:
  COBLOCK_INLINE ChunkSum() {
    for (Lanes& part : parts_) part = splat(0);
  }
  COBLOCK_INLINE void add(int position, Lanes x) { parts_[position % kChunk / kLanes] += x; }
  COBLOCK_INLINE double value() const {
    double x[kChunk];
    std::memcpy(x, parts_, sizeof x);
    return ((x[0] + x[4]) + (x[2] + x[6])) + ((x[1] + x[5]) + (x[3] + x[7]));
  }

 private:
  Lanes parts_[kChunk / kLanes];
};

struct CombinedBlocks {
  Blocks blocks;
  const double* other;
  double sign;

  COBLOCK_INLINE Lanes cells() const { return blocks.cells() + sign * load(other); }
  COBLOCK_INLINE Lanes stat(int plane) const {
    return blocks.stat(plane) + sign * load(other + plane * blocks.stride);
  }
};

template <class Model>
class LaneLink final : public Link {
 public:
  LaneLink(const Data& data, PriorReader& prior)
      : model_(data, prior), background_missing_(data.background_missing) {
    planes = model_.planes;
    cached_planes = Model::kCachedPlanes;
    has_cluster_score = Model::kHasClusterScore;
    constant = model_.constant;
    magnitude = model_.magnitude;
  }

  static std::unique_ptr<Link> make(const Data& data, PriorReader& prior) {
    return std::unique_ptr<Link>(new LaneLink(data, prior));
  }

  double encode(double value) const override { return model_.encode(value); }

  int tally(const Ties& ties, int node, const int* group_of, int* entry_of, int* group,
            double* stats) const override {
    const int first = ties.start[node], end = ties.start[node + 1];
    const int* const index = ties.index.data();
    const std::ptrdiff_t width = planes;
    // Finding the groups first leaves the summing loop free of unpredictable branches.
    int touched = 0;
    for (int tie = first; tie < end; ++tie) {
      const int g = group_of[index[tie]], entry = entry_of[g], is_new = entry < 0;
      group[touched] = g;
      entry_of[g] = entry + ((touched + 1) & -is_new);
      touched += is_new;
    }
    std::memset(stats, 0, touched * width * sizeof(double));
    for (int tie = first; tie < end; ++tie) {
      double* const entry = stats + entry_of[group_of[index[tie]]] * width;
      const double value = ties.value_at(tie);
      if (std::isnan(value)) {
        entry[0] -= 1;
      } else {
        if (background_missing_) entry[0] += 1;
        model_.tally(value, entry);
      }
    }
    for (int entry = 0; entry < touched; ++entry) entry_of[group[entry]] = -1;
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
      for (int p = 0; p < Model::kCachedPlanes; ++p)
        cached[p] = model_.cached(grown, grown_score, p);
      for (int p = 0; p < Model::kCachedPlanes; ++p) store(cache + p * groups + g, cached[p]);
    }
    return {now.value() + cluster_score(strip.size, strip.mass), with_blank.value()};
  }

  void tie_gains(const std::vector<double>& unit, const BlockTable& table, const Profile& node,
                 const std::vector<int>& chunks, const double* base, double* gains) const override {
    const std::ptrdiff_t width = planes, stride = table.stride;
    const std::ptrdiff_t group_stride = (width + Model::kCachedPlanes) * stride;
    for (const int chunk : chunks) {
      for (int k = chunk; k < chunk + kChunk && k < table.count; k += kLanes) {
        const Lanes grown_size = load(table.size + k) + 1.0;
        LogSum gain;
        for (int e = 0; e < node.length; ++e) {
          const int g = node.group[e];
          const double* const first = table.cells + g * group_stride + k;
          const Blocks grown{grown_size * unit[g] + load(first), first, stride};
          model_.add_tie_gain(gain, grown, node.stats + e * width);
        }
        if constexpr (Model::kHasClusterScore) {
          gain.add(model_.cluster_score(grown_size, load(table.mass + k) + node.mass));
        }
        store(gains + k, load(base + k) + gain.value());
      }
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
  static COBLOCK_INLINE Blocks blocks_of(const std::vector<double>& unit, const Strip& strip,
                                         int g) {
    return {strip.size * load(&unit[g]) + load(strip.stats + g), strip.stats + g, length(unit)};
  }

  Model model_;
  bool background_missing_;
};

inline void exponentiate(double* x, int count, double shift, double scale) {
  for (int i = 0; i < count; i += kLanes) store(x + i, exp((load(x + i) - shift) * scale));
}

template <class... Models>
Kernel kernel_of(const char* instruction_set) {
  return {instruction_set,
          {Family{Models::kName, Models::kCell, Models::kAllowsMissing, LaneLink<Models>::make}...},
          exponentiate};
}

}  // namespace coblock::COBLOCK_ISA
