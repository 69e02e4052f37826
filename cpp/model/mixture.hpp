// The clusters of one axis, or some of them, with those opposite held fixed, and the exact gain of
// every move and merge. All searches and the sampler run on it.
#pragma once
#include "model/cluster_blocks.hpp"
#include "model/profiles.hpp"

#include <functional>

namespace coblock {

// Limits the memory of a mixture, to between 2 and 5 GB.
constexpr double kMostBlockStatistics = 1e8;

class Mixture {
 public:
  static constexpr int kUnseated = -1;

  // Where gains are worked out. Each thread that reads a mixture needs its own.
  struct Scratch {
    std::vector<double> gains;
    std::vector<ClusterBlocks::Scratch> parts;

    // Under a model with effects, the gain of a large cluster stays rough if it lies this far below
    // the best, beyond twice the largest error seen.
    double rough_margin = kInfinity;
  };

  // The log prior of a number of occupied clusters. Minus infinity forbids the number.
  using CountScore = std::function<double(int)>;

  // With a table, gains() finds a node's gain in every cluster at little cost for each. Without
  // one, a move costs far less, and only listed_gains() works. That is for conjugate links alone.
  enum class Form { kTabled, kListed };

  // Takes some nodes of `profiles`, which it goes on reading, and from here on numbers them by
  // their position in `nodes`. Labels may have gaps or be kUnseated. Keeps its memory between
  // calls. Workers speed it up, and change the last bits by whether they are given, not how many.
  void reset(const Profiles& profiles, std::vector<int> nodes, Labels labels,
             CountScore count_score, Workers* workers = nullptr, Form form = Form::kTabled);

  // All nodes, under the ICL's own count score.
  void reset(const Profiles& profiles, const Labels& labels);

  const Profiles& profiles() const { return *profiles_; }
  const std::vector<int>& nodes() const { return nodes_; }
  const Labels& labels() const { return labels_; }
  Form form() const { return form_; }
  int occupied() const { return occupied_; }
  int size(int k) const { return static_cast<int>(size_[k]); }

  // Clusters live in slots 0 .. slots() - 1. A node that moves to vacant() opens a cluster.
  int slots() const { return slots_; }
  int vacant() const { return vacant_; }

  // The terms of the ICL that these clusters decide: count, sizes, blocks and cluster scores.
  double score() const;
  const ClusterBlocks& in(int part) const { return parts_[part]; }

  // For each slot, what the score gains if node i moves there: 0 for its own, and minus infinity
  // for a forbidden move and for empty slots but vacant(). An unseated node has no own slot. Given
  // `chunks` (multiples of kChunk), only the slots in those are valid. The array is padded.
  double* gains(int i, Scratch& scratch, const std::vector<int>* chunks = nullptr) const;

  // The same for a node that is in no cluster, such as a new one.
  double* gains(const Profiles& outside, int node, Scratch& scratch,
                const std::vector<int>* chunks = nullptr) const;

  // The gains of node i in at most Shortlist::kMost - 1 slots, none of them its own. `slots` has
  // room for one more. The array is padded.
  double* listed_gains(int i, int* slots, int count, Scratch& scratch) const;

  // `to` is a slot or kUnseated.
  void move(int i, int to);

  // Makes many moves, as (node, slot), and scores each changed cluster once.
  void move_all(const std::vector<std::pair<int, int>>& moves, Workers* workers = nullptr);

  double merge_gain(int a, int b) const { return pair_gain(a, b) + close_gain_; }

  // The two parts of merge_gain: one changes only when a or b does, the other is the count's.
  double pair_gain(int a, int b) const;
  double close_gain() const { return close_gain_; }

  void merge(int kept, int absorbed);

 private:
  double* joining_gains(const Profiles& profiles, int node, int own, double offset,
                        Scratch& scratch, const std::vector<int>& chunks) const;
  void add_curve_gains(const Profiles& profiles, int node, int own, Scratch& scratch,
                       const std::vector<int>& chunks) const;
  void allocate(int capacity);
  void shift(int i, int k, double sign);
  void copy_all_to_table(Workers* workers);
  template <class Task>
  void for_slots(Workers* workers, Task task);
  void copy_to_table(int k);
  void rescore(int k, std::vector<double>& cache);
  void update(int k, std::vector<double>& cache);
  void recount();

  const Profiles* profiles_ = nullptr;
  std::vector<ClusterBlocks> parts_;
  Form form_ = Form::kTabled;
  CountScore count_score_;
  std::vector<int> nodes_, all_chunks_;
  Labels labels_;
  int capacity_ = 0, slots_ = 0, occupied_ = 0, vacant_ = 0;
  std::size_t strip_length_ = 0;  // of all parts
  double open_gain_ = 0, close_gain_ = 0;

  // Per slot, over all parts. `base_` is the gain of seating a blank node, minus infinity where
  // none may go; `last_log_` is what the size prior gained from the last node.
  std::vector<double> size_, score_, base_, last_log_;
  std::vector<double> cache_;
};

// The ICL of one matrix's partition, from a mixture of all nodes of one of its sides.
double icl_of(const Mixture& mixture, const Partition& partition, int side);

}  // namespace coblock
