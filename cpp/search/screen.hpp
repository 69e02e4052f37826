// Finds the few clusters of a mixture that are worth an exact gain.
//
// A rough gain is a weighted sum of numbers that are worked out once for each block. For counts
// these are the exact gains of a few sizes of sum, between which it interpolates. For other
// statistics they are slopes, which treat a block's parameter as known. In single precision that
// costs a small part of an exact gain.
#pragma once
#include "kernel/row_sums.hpp"
#include "model/mixture.hpp"

namespace coblock {

// It keeps its memory from one use to the next.
class Screen {
 public:
  // Whether every link that the nodes lie in has slopes.
  static bool works_for(const Profiles& profiles);

  // Takes a node or a slot, and up to RowSums::kHeats other occupied slots, the likeliest first. It
  // is called from several threads.
  using Visit = std::function<void(int, const int*, int)>;

  void rivals_of_nodes(const Mixture& mixture, Workers& workers, const Visit& visit);

  // For each occupied slot, the rivals of its average member.
  void partners_of_clusters(const Mixture& mixture, Workers& workers, const Visit& visit);

 private:
  // What is screened: so many items, each with a slot and a profile in some of the parts.
  struct Items {
    struct Scratch {
      std::vector<int> group;
      std::vector<double> stats;
    };
    int count;
    std::function<int(int)> slot;
    std::function<std::optional<Profile>(int, int, Scratch&)> profile;  // of an item and a part
  };

  // Where each kind of a part's rows begins. Row 0 holds what the size prior gains.
  struct Rows {
    int blank, blocks, masses;
    int sum_levels, mass_levels;  // With no sum levels, the blocks' rows hold slopes.
  };

  void run(const Mixture& mixture, const Items& items, Workers& workers, const Visit& visit);
  double lay_out(const Items& items, Workers& workers);
  const float* fill_table(int slices, Workers& workers);
  void fill_column(int k, double* column) const;
  void add_terms(int part, const Profile& node, std::vector<RowSums::Term>& terms) const;

  const Mixture* mixture_ = nullptr;
  std::vector<Rows> parts_;
  std::size_t rows_ = 0;
  std::vector<float> table_;
};

}  // namespace coblock
