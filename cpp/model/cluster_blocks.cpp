#include "model/cluster_blocks.hpp"

namespace coblock {

void ClusterBlocks::reset(const PartProfiles& profiles, bool has_table) {
  profiles_ = &profiles;
  link_ = &profiles.problem().link();
  conjugate_ = profiles.problem().conjugate();
  groups_ = profiles.unit().size();
  planes_ = link_->planes;
  strip_length_ = groups_ * planes_;
  has_table_ = has_table && conjugate_;
  table_planes_ = has_table_ ? planes_ + conjugate_->cached_planes : 0;
  for (auto* array : {&size_, &mass_, &strips_}) array->clear();
}

void ClusterBlocks::allocate(int capacity) {
  for (auto* array : {&size_, &mass_}) array->resize(capacity);
  scores_.resize(capacity);
  strips_.resize(capacity * strip_length_);
  if (!conjugate_) peaks_.resize(capacity, groups_);
  if (!has_table_) return;
  table_.resize(capacity * groups_ * table_planes_ + kChunk);
  constexpr std::size_t kCacheLine = kChunk * sizeof(double);
  const auto address = reinterpret_cast<std::uintptr_t>(table_.data());
  table_start_ = (kCacheLine - address % kCacheLine) % kCacheLine / sizeof(double);
}

void ClusterBlocks::add_up(const std::vector<int>& nodes, const Labels& labels, Workers* workers) {
  if (!conjugate_) return add_up_curves(nodes, labels, workers);
  const auto counts = [&](int i) { return labels[i] >= 0 && profiles_->has(nodes[i]); };
  // Pieces are summed apart, where the nodes far outnumber the blocks that this takes.
  constexpr int kPieces = 8, kLeastPerCluster = 16;
  const int capacity = length(size_), grain = length(nodes) / kPieces + 1;
  if (!workers || grain / kLeastPerCluster < capacity) {
    for (int i = 0; i < length(nodes); ++i) {
      if (counts(i)) shift(nodes[i], labels[i], 1);
    }
    return;
  }
  std::vector<std::vector<double>> pieces(kPieces);
  workers->for_ranges(length(nodes), grain, [&](int first, int end) {
    std::vector<double>& piece = pieces[first / grain];
    piece.resize(strips_.size() + 2 * capacity);
    for (int i = first; i < end; ++i) {
      if (!counts(i)) continue;
      const int k = labels[i];
      const Profile& node = (*profiles_)[nodes[i]];
      add_to_strip(node, planes_, 1, &piece[k * strip_length_], groups_);
      piece[strips_.size() + k] += 1;
      piece[strips_.size() + capacity + k] += node.mass;
    }
  });
  for (const std::vector<double>& piece : pieces) {
    auto next = piece.begin();
    for (auto* array : {&strips_, &size_, &mass_}) {
      for (double& sum : *array) sum += *next++;
    }
  }
}

void ClusterBlocks::add_up_curves(const std::vector<int>& nodes, const Labels& labels,
                                  Workers* workers) {
  std::vector<std::vector<int>> members(size_.size());
  for (int i = 0; i < length(nodes); ++i) {
    if (labels[i] >= 0 && profiles_->has(nodes[i])) members[labels[i]].push_back(nodes[i]);
  }
  const auto add = [&](int k) {
    size_[k] = length(members[k]);
    profiles_->add_together(std::move(members[k]), &strips_[k * strip_length_]);
  };
  if (workers) return workers->for_each(length(members), add);
  for (int k = 0; k < length(members); ++k) add(k);
}

void ClusterBlocks::shift(int node, int k, double sign) {
  double* const stats = &strips_[k * strip_length_];
  size_[k] += sign;
  mass_[k] += sign * (*profiles_)[node].mass;
  profiles_->add(node, sign, stats);
  if (size_[k] == 0) std::fill_n(stats, strip_length_, 0);  // Rounding may have left a trace.
}

void ClusterBlocks::merge(int kept, int absorbed) {
  for (std::size_t s = 0; s < strip_length_; ++s) {
    strips_[kept * strip_length_ + s] += std::exchange(strips_[absorbed * strip_length_ + s], 0);
  }
  size_[kept] += std::exchange(size_[absorbed], 0);
  mass_[kept] += std::exchange(mass_[absorbed], 0);
}

// The place of a cluster's first block in a plane. Each further group's is group_stride() on.
double* ClusterBlocks::column(int k, std::size_t plane) {
  return &table_[table_start_ + k / kChunk * groups_ * group_stride() + plane * kChunk +
                 k % kChunk];
}

void ClusterBlocks::copy_to_table(int k) {
  if (!has_table_) return;
  const double* from = &strips_[k * strip_length_];
  for (std::size_t plane = 0; plane < planes_; ++plane, from += groups_) {
    double* const to = column(k, plane);
    for (std::size_t g = 0; g < groups_; ++g) to[g * group_stride()] = from[g];
  }
}

void ClusterBlocks::copy_to_table(int k, int shifted_node) {
  if (!has_table_ || size_[k] == 0) return copy_to_table(k);
  const Profile& node = (*profiles_)[shifted_node];
  for (std::size_t plane = 0; plane < planes_; ++plane) {
    const double* const stats = &strips_[k * strip_length_ + plane * groups_];
    double* const blocks = column(k, plane);
    for (int e = 0; e < node.length; ++e) {
      blocks[node.group[e] * group_stride()] = stats[node.group[e]];
    }
  }
}

void ClusterBlocks::rescore(int k, std::vector<double>& cache) {
  if (!conjugate_) {
    const double score =
        peaks_.score(k, *profiles_->problem().with_effects(), profiles_->unit(), strip(k));
    scores_[k] = {score, score};
    return;
  }
  if (!has_table_) {
    scores_[k] = conjugate_->blank_scores(profiles_->unit(), strip(k));
    return;
  }
  cache.resize(groups_ * conjugate_->cached_planes);
  scores_[k] = conjugate_->refresh(profiles_->unit(), strip(k), cache.data());
  for (int plane = 0; plane < conjugate_->cached_planes; ++plane) {
    const double* const from = &cache[plane * groups_];
    double* const to = column(k, planes_ + plane);
    for (std::size_t g = 0; g < groups_; ++g) to[g * group_stride()] = from[g];
  }
}

double ClusterBlocks::merged_score(int a, int b) const {
  const Strip joined{strip(a).stats, size_[a] + size_[b], mass_[a] + mass_[b]};
  return link_->score(profiles_->unit(), joined, strip(b).stats, 1);
}

void ClusterBlocks::write_out(const PartProfiles& profiles, int node, Scratch& scratch) const {
  scratch.node.resize(strip_length_);
  std::memset(scratch.node.data(), 0, strip_length_ * sizeof(double));
  profiles.add(node, 1, scratch.node.data());
}

double ClusterBlocks::score_without(int node, int k, const Scratch& scratch) const {
  if (size_[k] == 1) return 0;
  const Strip rest{strip(k).stats, size_[k] - 1, mass_[k] - (*profiles_)[node].mass};
  return link_->score(profiles_->unit(), rest, scratch.node.data(), -1);
}

double ClusterBlocks::curve_gain(int k, const Scratch& scratch) const {
  const Strip joined{strip(k).stats, size_[k] + 1, 0};
  return link_->score(profiles_->unit(), joined, scratch.node.data(), 1) - score(k);
}

void ClusterBlocks::add_listed_gains(int node, int own, const int* slots, int count,
                                     Scratch& scratch, double* gains) const {
  // The quick way to leave needs a cluster that can give up a blank node.
  const bool leaves_quickly = own >= 0 && size_[own] > 1 && !std::isnan(scores_[own].without_blank);
  Shortlist list;
  list.count = count;
  double* own_gain = nullptr;
  for (int i = 0; i < padded(count); ++i) {
    const int k = slots[std::min(i, count - 1)];
    list.stats[i] = strip(k).stats;
    list.size[i] = size_[k];
    list.mass[i] = mass_[k];
    list.holds[i] = k == own && leaves_quickly;
    if (k == own && i < count) own_gain = gains + i;
  }
  const double before = own_gain ? *own_gain : 0;
  conjugate_->listed_gains(profiles_->unit(), list, (*profiles_)[node], gains);
  if (!own_gain) return;
  if (leaves_quickly) {
    *own_gain += scores_[own].without_blank - score(own);
    return;
  }
  if (size_[own] > 1) write_out(*profiles_, node, scratch);
  *own_gain = before + (score_without(node, own, scratch) - score(own));
}

void ClusterBlocks::tie_gains(const Profile& node, int slots, const std::vector<int>& chunks,
                              const double* base, double offset, Scratch& scratch,
                              double* gains) const {
  scratch.entries.resize(groups_);
  const BlockTable table{&table_[table_start_], size_.data(), mass_.data(), slots};
  conjugate_->tie_gains(profiles_->unit(), table, node, chunks, base, offset,
                        scratch.entries.data(), gains);
}

}  // namespace coblock
