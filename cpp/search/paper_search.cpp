#include "search/paper_search.hpp"

#include "model/choice.hpp"
#include "search/merge.hpp"
#include "search/start.hpp"

namespace coblock {
namespace {

// The clusters that each node of one side no longer tries: one bit each, one byte per chunk.
class Exclusions {
 public:
  bool active() const { return !bits_.empty(); }
  void forget() { bits_.clear(); }

  void begin(int nodes, int slots) {
    width_ = padded(slots) / kChunk;
    bits_.assign(nodes * width_, 0);
  }

  void open_chunks(int node, int slots, std::vector<int>& chunks) const {
    chunks.clear();
    for (int k = 0; k < slots; k += kChunk) {
      if (bits_[node * width_ + k / kChunk] != 0xff) chunks.push_back(k);
    }
  }

  // Returns the node's best open slot, and closes those that are far below it.
  int choose_and_prune(int node, int own, const double* gains, const std::vector<int>& chunks,
                       double threshold) {
    std::uint8_t* const bits = &bits_[node * width_];
    int best = own;
    for (const int chunk : chunks) {
      for (int k = chunk; k < chunk + kChunk; ++k) {
        if (gains[k] > gains[best] && !(bits[chunk / kChunk] >> (k - chunk) & 1)) best = k;
      }
    }
    const double least = gains[best] - threshold;
    for (const int chunk : chunks) {
      int closed = 0;
      COBLOCK_UNROLL
      for (int k = 0; k < kChunk; ++k) closed |= (gains[chunk + k] < least) << k;
      bits[chunk / kChunk] |= closed;
    }
    return best;
  }

  // `former[k]` is the slot that cluster k had.
  void renumber(const std::vector<int>& former) {
    std::vector<std::uint8_t> row(width_);
    for (std::size_t first = 0; first < bits_.size(); first += width_) {
      std::fill(row.begin(), row.end(), 0xff);
      for (int k = 0; k < length(former); ++k) {
        const int closed = bits_[first + former[k] / kChunk] >> (former[k] % kChunk) & 1;
        row[k / kChunk] ^= !closed << (k % kChunk);
      }
      std::copy(row.begin(), row.end(), &bits_[first]);
    }
  }

 private:
  std::size_t width_ = 0;
  std::vector<std::uint8_t> bits_;
};

class PaperSearch {
 public:
  PaperSearch(const Parts& parts, const SearchOptions& options, Random& random, Workers& workers)
      : problem_(parts[0]),
        options_(options),
        random_(random),
        workers_(workers),
        limits_(limits_of(parts, options)),
        partition_(starting_partition(parts, options, random, workers).side_by_side()) {}

  Run climb() {
    using Method = SearchOptions::Method;
    const bool prunes = options_.method == Method::kA2 || options_.method == Method::kA3;
    double progress = 0;
    for (int sweeps = 0;; ++sweeps) {
      const bool complete = !exclusions_[kRows].active();
      const bool prune = prunes && sweeps >= options_.prune_after;
      const int row_moves = sweep(kRows, prune);
      const int moves = row_moves + sweep(kCols, prune);
      const double step = (1 - progress) / 16;  // The number of sweeps is not known ahead.
      workers_.advance(step * options_.share / options_.runs);
      progress += step;
      // A sweep whose gains were rounding error counts as one without moves, so the search ends.
      if (record() && moves > 0) continue;
      const int row_merges = merge(kRows);
      if (row_merges + merge(kCols) == 0 && complete) break;
      for (Exclusions& exclusions : exclusions_) exclusions.forget();
    }
    workers_.advance((1 - progress) * options_.share / options_.runs);
    return {JointPartition(std::move(partition_)), 0, std::move(trace_)};
  }

 private:
  void turn_to(int side) {
    using Method = SearchOptions::Method;
    const bool dense = options_.method == Method::kA0 || options_.method == Method::kA2;
    profiles_.build(problem_, partition_, side, workers_,
                    dense ? Profiles::Form::kDense : Profiles::Form::kSparse);
    mixture_.reset(profiles_, sequence(problem_.nodes(side)), partition_.labels[side],
                   limited_count_score(profiles_, limits_[side]));
  }

  // A node's plausible clusters have about as many ties a member as it has. Numbered by that, they
  // lie together, and pruning closes whole chunks.
  void number_by_degree(int side) {
    Labels& labels = partition_.labels[side];
    const Array<int>& start = problem_.ties(side).start;
    const std::vector<int> size = partition_.sizes(side);
    std::vector<double> degree(size.size());
    for (int node = 0; node < length(labels); ++node) {
      degree[labels[node]] += 1.0 * (start[node + 1] - start[node]) / size[labels[node]];
    }
    number_by_rising(degree, labels);
  }

  int sweep(int side, bool prune) {
    Exclusions& exclusions = exclusions_[side];
    if (prune && !exclusions.active()) number_by_degree(side);
    turn_to(side);
    if (prune && !exclusions.active()) exclusions.begin(problem_.nodes(side), mixture_.slots());
    std::vector<int> order = sequence(problem_.nodes(side)), chunks;
    random_.shuffle(order);
    int moves = 0;
    for (int turn = 0; turn < length(order); ++turn) {
      const int node = order[turn];
      if (turn + 1 < length(order)) profiles_.prefetch(order[turn + 1]);
      if (node % 32 == 0) workers_.checkpoint();
      if (prune) exclusions.open_chunks(node, mixture_.slots(), chunks);
      double* const gains = mixture_.gains(node, scratch_, prune ? &chunks : nullptr);
      gains[mixture_.vacant()] = -kInfinity;
      const int best = prune ? exclusions.choose_and_prune(node, mixture_.labels()[node], gains,
                                                           chunks, options_.prune_threshold)
                             : best_slot(gains, mixture_.slots());
      if (gains[best] <= problem_.tolerance()) continue;
      mixture_.move(node, best);
      ++moves;
    }
    if (prune && mixture_.occupied() < partition_.count[side]) {
      std::vector<int> survivors;
      for (int k = 0; k < mixture_.slots(); ++k) {
        if (mixture_.size(k) > 0) survivors.push_back(k);
      }
      exclusions.renumber(survivors);
    }
    partition_.set(side, mixture_.labels());
    return moves;
  }

  int merge(int side) {
    turn_to(side);
    const int merges = merge_clusters(
        {&mixture_}, workers_, [&](double gain, int) { return gain > problem_.tolerance(); });
    partition_.set(side, mixture_.labels());
    return merges;
  }

  // After the columns' turn. Returns whether the ICL has risen.
  bool record() {
    const double icl = icl_of(mixture_, partition_, kCols);
    if (!trace_.empty() && icl <= trace_.back().icl) return false;
    trace_.push_back({icl, partition_.count});
    return true;
  }

  const Problem& problem_;
  const SearchOptions& options_;
  Random& random_;
  Workers& workers_;
  const Limits limits_;
  Partition partition_;
  std::vector<Step> trace_;
  Profiles profiles_;
  Mixture mixture_;
  Mixture::Scratch scratch_;
  std::array<Exclusions, 2> exclusions_;
};

}  // namespace

Run paper_search(const Parts& parts, const SearchOptions& options, Random& random,
                 Workers& workers) {
  return PaperSearch(parts, options, random, workers).climb();
}

}  // namespace coblock
