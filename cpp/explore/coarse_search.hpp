// The search "coarse": a quick search for fine clusters, which are then grouped into a few.
#pragma once
#include "explore/grouping.hpp"
#include "search/search.hpp"

namespace coblock {

// Those of the search for the fine clusters, from the user's.
SearchOptions fine_options(const Parts& parts, SearchOptions options);

// All the levels that a fine partition can be brought to.
class Levels {
 public:
  // `parts` has the estimates of the fine partition. `options` are the user's.
  Levels(const Parts& parts, const SearchOptions& options, JointPartition fine, Workers& workers);

  struct Level {
    int count;  // of row clusters
    std::string why;
  };
  Level main() const;

  // A few numbers of row clusters that are well apart, rising. `count` is one of them.
  std::vector<int> worth_a_look(int count) const;

  // The fine partition with its row clusters in so many groups, or as it is if it has no more.
  JointPartition grouped(int count) const;

  // That as a local optimum with exactly so many row clusters. `parts` is as the fit began.
  Run settled(const Parts& parts, int count, double share_of_progress) const;

 private:
  int fine_count() const { return fine_.counts[kRows]; }
  bool are_all_distinct() const;

  const Parts& parts_;
  const SearchOptions options_;
  const JointPartition fine_;
  Workers& workers_;
  Groupings groupings_;
};

}  // namespace coblock
