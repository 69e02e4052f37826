#include "model/mixture.hpp"

#include "core/math.hpp"

namespace coblock {

void Mixture::reset(const Profiles& profiles, const Labels& labels) {
  reset(profiles, sequence(profiles.nodes()), labels,
        [&problem = profiles.problem(), side = profiles.side()](int clusters) {
          return problem.count_score(side, clusters);
        });
}

void Mixture::reset(const Profiles& profiles, std::vector<int> nodes, Labels labels,
                    CountScore count_score, Workers* workers) {
  profiles_ = &profiles;
  link_ = &profiles.problem().link();
  conjugate_ = profiles.problem().conjugate();
  count_score_ = std::move(count_score);
  nodes_ = std::move(nodes);
  labels_ = std::move(labels);
  concentration_ = profiles.problem().concentration(profiles.side());
  groups_ = profiles.unit().size();
  planes_ = link_->planes;
  strip_length_ = groups_ * planes_;
  table_planes_ = conjugate_ ? planes_ + conjugate_->cached_planes : 0;
  for (auto* array : {&size_, &mass_, &strips_}) array->clear();

  int highest = 0;
  for (const int label : labels_) highest = std::max(highest, label);
  allocate(padded(highest + 2));
  conjugate_ ? add_up(workers) : add_up_curves(workers);
  copy_all_to_table(workers);
  occupied_ = -1;
  recount();
}

void Mixture::add_up(Workers* workers) {
  // Pieces are summed apart, where the nodes far outnumber the blocks that this takes.
  constexpr int kPieces = 8, kLeastPerCluster = 16;
  const int nodes = length(labels_), grain = nodes / kPieces + 1;
  if (!workers || grain / kLeastPerCluster < capacity_) {
    for (int i = 0; i < nodes; ++i) shift(i, labels_[i], 1);
    return;
  }
  std::vector<std::vector<double>> pieces(kPieces);
  workers->for_ranges(nodes, grain, [&](int first, int end) {
    std::vector<double>& piece = pieces[first / grain];
    piece.resize(strips_.size() + 2 * capacity_);
    for (int i = first; i < end; ++i) {
      const int k = labels_[i];
      if (k == kUnseated) continue;
      add_to_strip(profile(i), planes_, 1, &piece[k * strip_length_], groups_);
      piece[strips_.size() + k] += 1;
      piece[strips_.size() + capacity_ + k] += profile(i).mass;
    }
  });
  for (const std::vector<double>& piece : pieces) {
    auto next = piece.begin();
    for (auto* array : {&strips_, &size_, &mass_}) {
      for (double& sum : *array) sum += *next++;
    }
  }
}

// A cluster's nodes together cost far less than one by one.
void Mixture::add_up_curves(Workers* workers) {
  std::vector<std::vector<int>> members(capacity_);
  for (int i = 0; i < length(labels_); ++i) {
    if (labels_[i] != kUnseated) members[labels_[i]].push_back(nodes_[i]);
  }
  const auto add = [&](int k) {
    size_[k] = length(members[k]);
    profiles_->curves()->add(members[k].data(), length(members[k]), 1, &strips_[k * strip_length_]);
  };
  if (workers) return workers->for_each(capacity_, add);
  for (int k = 0; k < capacity_; ++k) add(k);
}

void Mixture::allocate(int capacity) {
  if (static_cast<double>(capacity) * static_cast<double>(strip_length_) > kMostBlockStatistics) {
    throw InputError("about " + std::to_string(capacity) + " clusters on one side and " +
                     std::to_string(groups_) +
                     " on the other make too many blocks to hold: lower max_clusters");
  }
  capacity_ = capacity;
  for (auto* array : {&size_, &mass_, &score_, &base_, &last_log_}) {
    array->resize(capacity);
  }
  strips_.resize(capacity * strip_length_);
  if (!conjugate_) peaks_.resize(capacity, groups_);
  table_.resize(capacity * groups_ * table_planes_ + kChunk);
  constexpr std::size_t kCacheLine = kChunk * sizeof(double);
  const auto address = reinterpret_cast<std::uintptr_t>(table_.data());
  table_start_ = (kCacheLine - address % kCacheLine) % kCacheLine / sizeof(double);
}

// Changes the strip alone: the table and the scores follow.
void Mixture::shift(int i, int k, double sign) {
  if (k == kUnseated) return;
  double* const stats = &strips_[k * strip_length_];
  size_[k] += sign;
  mass_[k] += sign * profile(i).mass;
  profiles_->add(nodes_[i], sign, stats);
  if (size_[k] == 0) std::fill_n(stats, strip_length_, 0);  // Rounding may have left a trace.
}

// An empty slot needs no scores until it is the vacant one.
void Mixture::copy_all_to_table(Workers* workers) {
  for_slots(workers, [&](int k, std::vector<double>& cache) {
    copy_to_table(k);
    if (size_[k] > 0) rescore(k, cache);
  });
}

// A task takes whole chunks, which share cache lines.
template <class Task>
void Mixture::for_slots(Workers* workers, Task task) {
  const auto range = [&](int first, int end, std::vector<double>& cache) {
    for (int k = first; k < end; ++k) task(k, cache);
  };
  constexpr std::size_t kStatisticsPerTask = 5000;
  const int grain = padded(1 + static_cast<int>(kStatisticsPerTask / strip_length_));
  if (!workers || grain >= capacity_) return range(0, capacity_, cache_);
  workers->for_ranges(capacity_, grain, [&](int first, int end) {
    std::vector<double> cache;
    range(first, end, cache);
  });
}

// The place of a cluster's first block in a plane. Each further group's is group_stride() on.
double* Mixture::column(int k, std::size_t plane) {
  return &table_[table_start_ + k / kChunk * groups_ * group_stride() + plane * kChunk +
                 k % kChunk];
}

void Mixture::copy_to_table(int k) {
  if (!conjugate_) return;
  const double* from = &strips_[k * strip_length_];
  for (std::size_t plane = 0; plane < planes_; ++plane, from += groups_) {
    double* const to = column(k, plane);
    for (std::size_t g = 0; g < groups_; ++g) to[g * group_stride()] = from[g];
  }
}

void Mixture::rescore(int k, std::vector<double>& cache) {
  const int cached_planes = conjugate_ ? conjugate_->cached_planes : 0;
  cache.resize(groups_ * cached_planes);
  StripScores scores;
  if (conjugate_) {
    scores = conjugate_->refresh(profiles_->unit(), strip(k), cache.data());
  } else {
    scores.with_blank = scores.now =
        peaks_.score(k, *profiles_->problem().with_effects(), profiles_->unit(), strip(k));
  }
  score_[k] = scores.now;
  base_[k] = (scores.with_blank - scores.now) + math::log(size_[k] + concentration_);
  last_log_[k] = size_[k] > 0 ? math::log((size_[k] - 1) + concentration_) : 0;
  for (int plane = 0; plane < cached_planes; ++plane) {
    const double* const from = &cache[plane * groups_];
    double* const to = column(k, planes_ + plane);
    for (std::size_t g = 0; g < groups_; ++g) to[g * group_stride()] = from[g];
  }
}

void Mixture::update(int k, std::vector<double>& cache) {
  copy_to_table(k);
  rescore(k, cache);
}

// After a cluster has opened or closed.
void Mixture::recount() {
  const int before = occupied_;
  occupied_ = slots_ = 0;
  vacant_ = capacity_;
  for (int k = capacity_ - 1; k >= 0; --k) {
    if (size_[k] == 0) vacant_ = k;
    if (size_[k] > 0 && occupied_++ == 0) slots_ = k + 1;
  }
  if (vacant_ == capacity_) {
    allocate(padded(capacity_ + capacity_ / 8 + 1));
    copy_all_to_table(nullptr);
  }
  slots_ = std::max(slots_, vacant_ + 1);
  all_chunks_.clear();
  for (int k = 0; k < slots_; k += kChunk) all_chunks_.push_back(k);
  if (occupied_ != before) {
    // From a forbidden number every change is allowed, or none could lead back.
    const double now = occupied_ > 0 ? count_score_(occupied_) : -kInfinity;
    const auto gain_of = [&](int count) {
      return now > -kInfinity ? count_score_(count) - now : 0;
    };
    open_gain_ = gain_of(occupied_ + 1);
    close_gain_ = occupied_ > 1 ? gain_of(occupied_ - 1) : -kInfinity;
  }
  for (int k = vacant_; k < capacity_; ++k) {
    if (size_[k] == 0) base_[k] = -kInfinity;
  }
  if (open_gain_ == -kInfinity) return;
  rescore(vacant_, cache_);
  base_[vacant_] += open_gain_;
}

double Mixture::size_score(int size) const {
  return profiles_->problem().size_score(profiles_->side(), size);
}

double Mixture::score() const {
  math::Sum sum;
  for (int k = 0; k < slots_; ++k) {
    if (size_[k] > 0) sum.add(score_[k] + size_score(size(k)));
  }
  return sum.value() + count_score_(occupied_);
}

void Mixture::write_out(const Profiles& profiles, int node, Scratch& scratch) const {
  scratch.node.resize(strip_length_);
  std::memset(scratch.node.data(), 0, strip_length_ * sizeof(double));
  profiles.add(node, 1, scratch.node.data());
}

double* Mixture::joining_gains(const Profile& node, int own, double offset, Scratch& scratch,
                               const std::vector<int>& chunks) const {
  scratch.gains.resize(capacity_);
  double* const gains = scratch.gains.data();
  if (conjugate_) {
    scratch.entries.resize(groups_);
    const BlockTable table{&table_[table_start_], size_.data(), mass_.data(), slots_};
    conjugate_->tie_gains(profiles_->unit(), table, node, chunks, base_.data(), offset,
                          scratch.entries.data(), gains);
    return gains;
  }
  for (const int chunk : chunks) {
    for (int k = chunk; k < chunk + kChunk; ++k) gains[k] = k == own ? 0 : base_[k] + offset;
  }
  curve_gains(own, scratch, chunks);
  return gains;
}

// Adds what the node's cells give in each cluster. `scratch` holds them, written out.
void Mixture::curve_gains(int own, Scratch& scratch, const std::vector<int>& chunks) const {
  // Raising these makes more gains exact: a rough one needs so many clusters to choose from, so
  // many members, and to lie this far below the best, beyond twice the largest error seen.
  constexpr int kFewClusters = 6, kSmallCluster = 10;
  constexpr double kMargin = 1;
  const auto exact = [&](int k) {
    const Strip joined{strip(k).stats, size_[k] + 1, 0};
    return link_->score(profiles_->unit(), joined, scratch.node.data(), 1) - score_[k];
  };
  double* const gains = scratch.gains.data();
  const bool screens = scratch.allows_rough && occupied_ > kFewClusters;
  if (screens) peaks_.turn(scratch.node.data(), planes_, scratch.turned);
  double best = own == kUnseated ? -kInfinity : 0, error = 0;
  std::vector<std::pair<int, double>> rough;
  for (const int chunk : chunks) {
    for (int k = chunk; k < chunk + kChunk; ++k) {
      if (gains[k] == -kInfinity || k == own) continue;
      if (screens && size_[k] >= kSmallCluster) {
        gains[k] += rough.emplace_back(k, peaks_.rough_gain(k, scratch.turned)).second;
      } else {
        best = std::max(best, gains[k] += exact(k));
      }
    }
  }
  while (!rough.empty()) {
    const auto next = std::max_element(rough.begin(), rough.end(), [&](auto a, auto b) {
      return gains[a.first] < gains[b.first];
    });
    const auto [k, guess] = *next;
    if (gains[k] + 2 * error + kMargin < best) return;
    const double correction = exact(k) - guess;
    best = std::max(best, gains[k] += correction);
    error = std::max(error, correction);
    rough.erase(next);
  }
}

double* Mixture::gains(const Profiles& outside, int node, Scratch& scratch,
                       const std::vector<int>* chunks) const {
  if (!conjugate_) write_out(outside, node, scratch);
  return joining_gains(outside[node], kUnseated, 0, scratch, chunks ? *chunks : all_chunks_);
}

double* Mixture::gains(int i, Scratch& scratch, const std::vector<int>* chunks) const {
  const Profile& node = profile(i);
  const int own = labels_[i];
  if (own == kUnseated) return gains(*profiles_, nodes_[i], scratch, chunks);

  const bool alone = size_[own] == 1;
  if (!alone || !conjugate_) write_out(*profiles_, nodes_[i], scratch);
  double leave = -score_[own] - last_log_[own];
  if (alone) {
    leave += close_gain_;
  } else {
    const Strip rest{strip(own).stats, size_[own] - 1, mass_[own] - node.mass};
    leave += link_->score(profiles_->unit(), rest, scratch.node.data(), -1);
  }
  double* const gain = joining_gains(node, own, leave, scratch, chunks ? *chunks : all_chunks_);
  if (alone) gain[vacant_] = -kInfinity;
  gain[own] = 0;
  return gain;
}

void Mixture::move(int i, int to) {
  const int from = labels_[i];
  if (from == to) return;
  const Profile& node = profile(i);
  labels_[i] = to;
  bool count_changed = false;
  for (const int k : {from, to}) {
    if (k == kUnseated) continue;
    const bool was_empty = size_[k] == 0;
    shift(i, k, k == to ? 1 : -1);
    if (was_empty || size_[k] == 0) {
      count_changed = true;
      update(k, cache_);
      continue;
    }
    for (std::size_t plane = 0; conjugate_ && plane < planes_; ++plane) {
      const double* const stats = &strips_[k * strip_length_ + plane * groups_];
      double* const blocks = column(k, plane);
      for (int e = 0; e < node.length; ++e) {
        blocks[node.group[e] * group_stride()] = stats[node.group[e]];
      }
    }
    rescore(k, cache_);
  }
  if (count_changed) recount();
}

void Mixture::move_all(const std::vector<std::pair<int, int>>& moves, Workers* workers) {
  if (length(moves) == 1) return move(moves[0].first, moves[0].second);
  std::vector<int> size_before(capacity_, -1);
  constexpr std::size_t kAhead = 4;
  for (std::size_t turn = 0; turn < moves.size(); ++turn) {
    if (turn + 2 * kAhead < moves.size()) prefetch(&profile(moves[turn + 2 * kAhead].first));
    if (turn + kAhead < moves.size()) profiles_->prefetch(nodes_[moves[turn + kAhead].first]);
    const auto [i, to] = moves[turn];
    for (const int k : {labels_[i], to}) {
      if (k != kUnseated && size_before[k] < 0) size_before[k] = size(k);
    }
    shift(i, labels_[i], -1);
    shift(i, to, 1);
    labels_[i] = to;
  }
  for_slots(workers, [&](int k, std::vector<double>& cache) {
    if (size_before[k] >= 0) update(k, cache);
  });
  for (int k = 0; k < length(size_before); ++k) {
    if (size_before[k] == 0 || (size_before[k] > 0 && size(k) == 0)) return recount();
  }
}

double Mixture::pair_gain(int a, int b) const {
  const Strip joined{strip(a).stats, size_[a] + size_[b], mass_[a] + mass_[b]};
  const double blocks = link_->score(profiles_->unit(), joined, strip(b).stats, 1);
  const double sizes = size_score(size(a) + size(b)) - (size_score(size(a)) + size_score(size(b)));
  return (blocks - (score_[a] + score_[b])) + sizes;
}

void Mixture::merge(int kept, int absorbed) {
  for (std::size_t s = 0; s < strip_length_; ++s) {
    strips_[kept * strip_length_ + s] += std::exchange(strips_[absorbed * strip_length_ + s], 0);
  }
  size_[kept] += std::exchange(size_[absorbed], 0);
  mass_[kept] += std::exchange(mass_[absorbed], 0);
  std::replace(labels_.begin(), labels_.end(), absorbed, kept);
  update(kept, cache_);
  copy_to_table(absorbed);
  recount();
}

double icl_of(const Mixture& mixture, const Partition& partition) {
  const Problem& problem = mixture.profiles().problem();
  const int opposite = 1 - mixture.profiles().side();
  return mixture.score() + problem.side_score(partition, opposite) + problem.link().constant;
}

}  // namespace coblock
