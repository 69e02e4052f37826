#include "explore/second_opinion.hpp"

#include "core/random.hpp"
#include "model/problem.hpp"

namespace coblock {
namespace {

// A sample with so many stored cells settles most cases. Raising it asks the whole less often.
constexpr double kSampledTies = 40'000;

// On a random share of each side's nodes.
bool confirms_on(Data data, Partition partition, double share, Workers& workers) {
  Random random(0);
  for (const int side : {kRows, kCols}) {
    std::vector<int> kept;
    Labels labels;
    for (int node = 0; node < data.shape[side]; ++node) {
      if (random.uniform() >= share) continue;
      kept.push_back(node);
      labels.push_back(partition.labels[side][node]);
    }
    if (kept.empty()) return false;
    data.rows = transposed(ties_of(data.rows, kept), data.shape[1 - side]);
    data.shape[side] = length(kept);
    partition.set(side, std::move(labels));
  }
  if (data.rows.index.empty()) return false;
  const Problem problem(data, {}, 1, 1, workers);
  double gain = problem.icl(partition, workers) - problem.icl(one_block(data.shape), workers);
  // A node has only `share` of its cells here, so it pays only that share for its label.
  for (const int side : {kRows, kCols}) gain -= (1 - share) * problem.side_score(partition, side);
  return gain > 0;
}

}  // namespace

bool confirms(const Data& data, const Partition& partition, Workers& workers) {
  const double share = std::sqrt(kSampledTies / std::max(1, length(data.rows.index)));
  return (share < 1 && confirms_on(data, partition, share, workers)) ||
         confirms_on(data, partition, 1, workers);
}

}  // namespace coblock
