// The least costly merges from a partition down to one block.
#pragma once
#include "model/problem.hpp"

namespace coblock {

struct Merge {
  int side;
  int kept, absorbed;  // labels of the starting partition; the lower one is kept
};

struct MergePath {
  std::vector<Merge> merges;
  std::vector<double> icl;  // after each
};

// Each merge is the one, on either side, that leaves the largest ICL.
MergePath merge_path(const Problem& problem, const Partition& partition, Workers& workers);

}  // namespace coblock
