// Counts the draws in which each two nodes share a cluster. The work follows the labels that
// change: a pair's count takes the draw's number off when the two meet and adds it when they part.
#pragma once
#include "core/workers.hpp"

namespace coblock {

class CoMembership {
 public:
  void add(const Labels& labels, Workers& workers);

  // For the pairs (1, 0), (2, 0), (2, 1), (3, 0) and so on.
  std::vector<int> pair_counts(Workers& workers) const;

 private:
  Labels last_;
  std::uint32_t draws_ = 0;
  // [node that moved][other node]. An entry may wrap around; a pair's total does not.
  std::vector<std::uint32_t> ledger_;
};

}  // namespace coblock
