#include "search/split.hpp"

#include "search/sweep.hpp"
#include "search/tuning.hpp"

namespace coblock {
namespace {

struct Split {
  int axis;
  std::vector<int> leavers;
  double gain = -kInfinity;  // less the count's part
};

// Each half starts as one member drawn at random, and the others join them one by one.
Split halve(Mixture& mixture, const Profiles& profiles, int axis, const std::vector<int>& members,
            Random& random, Workers& workers) {
  const int size = length(members);
  Labels labels(size, Mixture::kUnseated);
  labels[0] = 0;
  labels[1] = 1;
  const bool is_wide = profiles.blocks() >= tuning::kManyBlocks && !profiles.has_effects();
  mixture.reset(
      profiles, members, std::move(labels),
      [](int clusters) { return clusters == 2 ? 0 : -kInfinity; }, nullptr,
      is_wide ? Mixture::Form::kListed : Mixture::Form::kTabled);
  std::vector<int> others = sequence(size);
  others.erase(others.begin(), others.begin() + 2);
  seat(mixture, others, workers);
  Prospects prospects;
  prospects.reset(size);
  if (size > 2) sweep(mixture, 0, prospects, random, workers);
  Split split{axis, {}, -mixture.pair_gain(0, 1)};
  const int smaller = mixture.size(1) <= mixture.size(0);
  for (int i = 0; i < size; ++i) {
    if (mixture.labels()[i] == smaller) split.leavers.push_back(members[i]);
  }
  return split;
}

// A large cluster is tried on a sample first. If next to none of those leave, and that loses, the
// others would not follow either.
Split propose(Mixture& mixture, const Profiles& profiles, int axis, std::vector<int> members,
              Random& random, Workers& workers) {
  random.shuffle(members);
  if (length(members) > 2 * tuning::kSplitSample) {
    const std::vector<int> sample(members.begin(), members.begin() + tuning::kSplitSample);
    Split split = halve(mixture, profiles, axis, sample, random, workers);
    if (split.gain < 0 && length(split.leavers) < tuning::kFewLeavers) return split;
  }
  return halve(mixture, profiles, axis, members, random, workers);
}

}  // namespace

int split_clusters(const std::vector<Profiles>& profiles, JointPartition& partition, int side,
                   int forced, int most, Random& random, Workers& workers) {
  const int count = partition.count()[side];
  if (count >= most) return 0;
  std::vector<Split> splits;
  std::vector<std::vector<int>> members;
  for (const int axis : partition.axes_of(side)) {
    for (std::vector<int>& nodes : members_of(partition.labels[axis], partition.counts[axis])) {
      members.push_back(std::move(nodes));
      splits.push_back({axis, {}});
    }
  }
  const std::uint64_t seed = random.next();
  workers.for_ranges(count, count / 32 + 1, [&](int first, int end) {
    Mixture mixture;
    for (int k = first; k < end; ++k) {
      if (length(members[k]) == 1) continue;
      Random own(seed, k);
      const int axis = splits[k].axis;
      splits[k] = propose(mixture, profiles[axis - side], axis, members[k], own, workers);
    }
  });
  std::stable_sort(splits.begin(), splits.end(),
                   [](const Split& a, const Split& b) { return a.gain > b.gain; });
  int made = 0;
  for (const Split& split : splits) {
    if (count + made == most || split.leavers.empty()) break;
    const Profiles& nodes = profiles[split.axis - side];
    int& now = partition.counts[split.axis];
    const double opening =
        nodes.label_prior().count_score(now + 1) - nodes.label_prior().count_score(now);
    if (split.gain + opening <= nodes.tolerance() && forced-- <= 0) continue;
    for (const int node : split.leavers) partition.labels[split.axis][node] = now;
    ++now;
    ++made;
  }
  return made;
}

}  // namespace coblock
