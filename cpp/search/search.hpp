// One run of a search for the partition with the largest ICL.
#pragma once
#include "model/parts.hpp"

namespace coblock {

struct SearchOptions {
  enum class Method { kAuto, kA0, kA1, kA2, kA3, kCoarse };
  enum class Start { kAuto, kRandom, kSpectral, kLabels };

  Method method = Method::kAuto;
  Start start = Start::kAuto;
  JointPartition start_labels;  // for Start::kLabels; it is merged or split to fit the two below

  // 0 leaves a side free. A cap may exceed the number of nodes; an exact number exceeds neither.
  // The columns' are for all parts together, and allow each a cluster.
  std::array<int, 2> max_clusters{};
  std::array<int, 2> n_clusters{};

  double effort = 1;             // Raising it makes kAuto work longer, in proportion.
  int runs = 1;                  // Each run reports 1 / runs of the progress.
  double prune_threshold = 150;  // Raising it keeps more clusters on trial for each node.
  int prune_after = 5;           // Raising it delays pruning by that many sweeps.
  std::uint64_t seed = 0;

  // For searches that are one step of a longer one. kRough is kGrow and kImprove.
  enum class Depth { kFull, kRough, kGrow, kImprove, kSettle };
  Depth depth = Depth::kFull;  // which of its steps kAuto takes
  double share = 1;            // of the run's progress
};

struct Step {
  double icl;
  std::array<int, 2> count;
};

struct Run {
  JointPartition partition;  // canonical
  double icl = 0;
  std::vector<Step> trace;       // never falls, and ends at the result
  PartEstimates estimates = {};  // that belong to the partition
};

// The result depends on the parts, the options and `run`, and not on the workers. The paper's
// searches take one matrix. kCoarse is made of several calls: see explore/coarse_search.hpp.
Run search(const Parts& parts, const SearchOptions& options, int run, Workers& workers);

}  // namespace coblock
