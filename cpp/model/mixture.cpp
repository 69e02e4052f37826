#include "model/mixture.hpp"

#include "core/math.hpp"

namespace coblock {

void Mixture::reset(const Profiles& profiles, const Labels& labels) {
  reset(profiles, sequence(profiles.nodes()), labels,
        [&prior = profiles.label_prior()](int clusters) { return prior.count_score(clusters); });
}

void Mixture::reset(const Profiles& profiles, std::vector<int> nodes, Labels labels,
                    CountScore count_score, Workers* workers, Form form) {
  profiles_ = &profiles;
  form_ = form;
  count_score_ = std::move(count_score);
  nodes_ = std::move(nodes);
  labels_ = std::move(labels);
  parts_.resize(profiles.parts());
  strip_length_ = 0;
  for (int p = 0; p < length(parts_); ++p) {
    parts_[p].reset(profiles.in(p), form == Form::kTabled);
    strip_length_ += parts_[p].strip_length();
  }
  int highest = 0;
  for (const int label : labels_) highest = std::max(highest, label);
  size_.clear();
  allocate(padded(highest + 2));
  for (const int label : labels_) {
    if (label != kUnseated) size_[label] += 1;
  }
  for (ClusterBlocks& part : parts_) part.add_up(nodes_, labels_, workers);
  copy_all_to_table(workers);
  occupied_ = -1;
  recount();
}

void Mixture::allocate(int capacity) {
  if (static_cast<double>(capacity) * static_cast<double>(strip_length_) > kMostBlockStatistics) {
    throw InputError("about " + std::to_string(capacity) + " clusters on one side and " +
                     std::to_string(profiles_->blocks()) +
                     " on the other make too many blocks to hold: lower max_clusters");
  }
  capacity_ = capacity;
  for (auto* array : {&size_, &score_, &base_, &last_log_}) array->resize(capacity);
  for (ClusterBlocks& part : parts_) part.allocate(capacity);
}

// Changes the strips alone: the tables and the scores follow.
void Mixture::shift(int i, int k, double sign) {
  if (k == kUnseated) return;
  size_[k] += sign;
  for (ClusterBlocks& part : parts_) {
    if (part.profiles().has(nodes_[i])) part.shift(nodes_[i], k, sign);
  }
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

void Mixture::copy_to_table(int k) {
  for (ClusterBlocks& part : parts_) part.copy_to_table(k);
}

void Mixture::rescore(int k, std::vector<double>& cache) {
  double score = 0, blank_gain = 0;
  for (ClusterBlocks& part : parts_) {
    part.rescore(k, cache);
    score += part.score(k);
    blank_gain += part.blank_gain(k);
  }
  const double concentration = profiles_->label_prior().concentration();
  score_[k] = score;
  base_[k] = blank_gain + math::log(size_[k] + concentration);
  last_log_[k] = size_[k] > 0 ? math::log((size_[k] - 1) + concentration) : 0;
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

double Mixture::score() const {
  math::Sum sum;
  for (int k = 0; k < slots_; ++k) {
    if (size_[k] > 0) sum.add(score_[k] + profiles_->label_prior().size_score(size_[k]));
  }
  return sum.value() + count_score_(occupied_);
}

// Under a model with effects `scratch` holds the node, written out.
double* Mixture::joining_gains(const Profiles& profiles, int node, int own, double offset,
                               Scratch& scratch, const std::vector<int>& chunks) const {
  scratch.gains.resize(capacity_);
  double* const gains = scratch.gains.data();
  const double* so_far = base_.data();
  bool has_curves = false;
  for (int p = 0; p < length(parts_); ++p) {
    const ClusterBlocks& part = parts_[p];
    const bool has_node = profiles.in(p).has(node);
    if (has_node && part.is_conjugate()) {
      part.tie_gains(profiles.in(p)[node], slots_, chunks, so_far, offset, scratch.parts[p], gains);
    } else {
      has_curves |= has_node;
      for (const int chunk : chunks) {
        for (int k = chunk; k < chunk + kChunk; ++k) {
          // A node that the part lacks is not a blank one there.
          gains[k] = (so_far[k] + offset) - (has_node ? 0 : part.blank_gain(k));
        }
      }
    }
    so_far = gains;
    offset = 0;
  }
  if (has_curves) add_curve_gains(profiles, node, own, scratch, chunks);
  return gains;
}

// Adds what the node's cells give in each cluster, in the parts with effects.
void Mixture::add_curve_gains(const Profiles& profiles, int node, int own, Scratch& scratch,
                              const std::vector<int>& chunks) const {
  // Raising these makes more gains exact: a rough one needs so many clusters to choose from, and so
  // many members.
  constexpr int kFewClusters = 6, kSmallCluster = 10;
  std::vector<int> curved;
  for (int p = 0; p < length(parts_); ++p) {
    if (!parts_[p].is_conjugate() && profiles.in(p).has(node)) curved.push_back(p);
  }
  const auto total = [&](auto gain, int k) {
    double sum = 0;
    for (const int p : curved) sum += (parts_[p].*gain)(k, scratch.parts[p]);
    return sum;
  };
  const auto exact = [&](int k) { return total(&ClusterBlocks::curve_gain, k); };
  const auto is_large = [&](int k) {
    return std::all_of(curved.begin(), curved.end(),
                       [&](int p) { return parts_[p].strip(k).size >= kSmallCluster; });
  };
  double* const gains = scratch.gains.data();
  const bool screens = scratch.rough_margin < kInfinity && occupied_ > kFewClusters;
  for (const int p : curved) {
    if (screens) parts_[p].turn(scratch.parts[p]);
  }
  double best = own == kUnseated ? -kInfinity : 0, error = 0;
  std::vector<std::pair<int, double>> rough;
  for (const int chunk : chunks) {
    for (int k = chunk; k < chunk + kChunk; ++k) {
      if (gains[k] == -kInfinity || k == own) continue;
      if (screens && is_large(k)) {
        gains[k] += rough.emplace_back(k, total(&ClusterBlocks::rough_gain, k)).second;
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
    if (gains[k] + 2 * error + scratch.rough_margin < best) return;
    const double correction = exact(k) - guess;
    best = std::max(best, gains[k] += correction);
    error = std::max(error, correction);
    rough.erase(next);
  }
}

double* Mixture::gains(const Profiles& outside, int node, Scratch& scratch,
                       const std::vector<int>* chunks) const {
  scratch.parts.resize(parts_.size());
  for (int p = 0; p < length(parts_); ++p) {
    if (parts_[p].is_conjugate() || !outside.in(p).has(node)) continue;
    parts_[p].write_out(outside.in(p), node, scratch.parts[p]);
  }
  return joining_gains(outside, node, kUnseated, 0, scratch, chunks ? *chunks : all_chunks_);
}

double* Mixture::gains(int i, Scratch& scratch, const std::vector<int>* chunks) const {
  const int node = nodes_[i], own = labels_[i];
  if (own == kUnseated) return gains(*profiles_, node, scratch, chunks);

  scratch.parts.resize(parts_.size());
  const bool alone = size_[own] == 1;
  double leave = -score_[own] - last_log_[own];
  if (alone) leave += close_gain_;
  for (int p = 0; p < length(parts_); ++p) {
    const ClusterBlocks& part = parts_[p];
    if (!part.profiles().has(node)) {
      leave += part.score(own);
    } else if (!alone || !part.is_conjugate()) {
      part.write_out(part.profiles(), node, scratch.parts[p]);
      leave += part.score_without(node, own, scratch.parts[p]);
    }
  }
  double* const gain =
      joining_gains(*profiles_, node, own, leave, scratch, chunks ? *chunks : all_chunks_);
  if (alone) gain[vacant_] = -kInfinity;
  gain[own] = 0;
  return gain;
}

double* Mixture::listed_gains(int i, int* slots, int count, Scratch& scratch) const {
  const int node = nodes_[i], own = labels_[i];
  const bool seated = own != kUnseated, alone = seated && size_[own] == 1;
  scratch.parts.resize(parts_.size());
  scratch.gains.assign(Shortlist::kMost, 0);
  double* const gains = scratch.gains.data();
  slots[count] = own;
  for (int p = 0; p < length(parts_); ++p) {
    const ClusterBlocks& part = parts_[p];
    if (part.profiles().has(node)) {
      part.add_listed_gains(node, own, slots, count + seated, scratch.parts[p], gains);
    } else {
      for (int j = 0; j < count; ++j) gains[j] -= part.blank_gain(slots[j]);
    }
  }
  const double leave = seated ? (gains[count] - last_log_[own]) + (alone ? close_gain_ : 0) : 0;
  for (int j = 0; j < count; ++j) {
    gains[j] = alone && slots[j] == vacant_ ? -kInfinity : (gains[j] + base_[slots[j]]) + leave;
  }
  return gains;
}

void Mixture::move(int i, int to) {
  const int from = labels_[i];
  if (from == to) return;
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
    for (ClusterBlocks& part : parts_) {
      if (part.profiles().has(nodes_[i])) part.copy_to_table(k, nodes_[i]);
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
    if (turn + 2 * kAhead < moves.size()) {
      profiles_->in(0).prefetch_place(nodes_[moves[turn + 2 * kAhead].first]);
    }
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
  double blocks = 0;
  for (const ClusterBlocks& part : parts_) blocks += part.merged_score(a, b);
  const LabelPrior& prior = profiles_->label_prior();
  const double sizes = prior.size_score(size_[a] + size_[b]) -
                       (prior.size_score(size_[a]) + prior.size_score(size_[b]));
  return (blocks - (score_[a] + score_[b])) + sizes;
}

void Mixture::merge(int kept, int absorbed) {
  for (ClusterBlocks& part : parts_) part.merge(kept, absorbed);
  size_[kept] += std::exchange(size_[absorbed], 0);
  std::replace(labels_.begin(), labels_.end(), absorbed, kept);
  update(kept, cache_);
  copy_to_table(absorbed);
  recount();
}

double icl_of(const Mixture& mixture, const Partition& partition, int side) {
  const Problem& problem = mixture.profiles().in(0).problem();
  return mixture.score() + problem.side_score(partition, 1 - side) + problem.link().constant;
}

}  // namespace coblock
