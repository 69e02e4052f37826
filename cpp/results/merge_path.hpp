// The least costly merges from a partition down to one block in each part.
#pragma once
#include "model/parts.hpp"

namespace coblock {

struct Merge {
  int axis;
  int kept, absorbed;  // labels of the starting partition; the lower one is kept
};

struct MergePath {
  std::vector<Merge> merges;
  std::vector<double> icl;  // after each
};

// Each merge is the one, on any axis, that leaves the largest ICL.
MergePath merge_path(const Parts& parts, const JointPartition& partition, Workers& workers);

}  // namespace coblock
