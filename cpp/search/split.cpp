#include "search/split.hpp"

#include "search/sweep.hpp"

namespace coblock {
namespace {

struct Split {
  std::vector<int> leavers;
  double gain = -kInfinity;  // less the count's part
};

// Each half starts as one member drawn at random, and the others join them one by one.
Split propose(Mixture& mixture, const Profiles& profiles, std::vector<int> members, Random& random,
              Workers& workers) {
  const int size = length(members);
  random.shuffle(members);
  Labels labels(size, Mixture::kUnseated);
  labels[0] = 0;
  labels[1] = 1;
  mixture.reset(profiles, members, std::move(labels),
                [](int clusters) { return clusters == 2 ? 0 : -kInfinity; });
  std::vector<int> others = sequence(size);
  others.erase(others.begin(), others.begin() + 2);
  seat(mixture, others, workers);
  std::vector<float> lead(size);
  if (size > 2) sweep(mixture, 0, lead, random, workers);
  Split split{{}, -mixture.pair_gain(0, 1)};
  for (int i = 0; i < size; ++i) {
    if (mixture.labels()[i] == 1) split.leavers.push_back(members[i]);
  }
  return split;
}

}  // namespace

int split_clusters(const Profiles& profiles, Partition& partition, int forced, int most,
                   Random& random, Workers& workers) {
  Labels& labels = partition.labels[profiles.side()];
  const int count = partition.count[profiles.side()];
  if (count >= most) return 0;
  const auto members = members_of(labels, count);
  std::vector<Split> splits(count);
  const std::uint64_t seed = random.next();
  workers.for_ranges(count, count / 32 + 1, [&](int first, int end) {
    Mixture mixture;
    for (int k = first; k < end; ++k) {
      Random own(seed, k);
      if (length(members[k]) > 1) splits[k] = propose(mixture, profiles, members[k], own, workers);
    }
  });
  std::stable_sort(splits.begin(), splits.end(),
                   [](const Split& a, const Split& b) { return a.gain > b.gain; });
  const Problem& problem = profiles.problem();
  int& now = partition.count[profiles.side()];
  for (const Split& split : splits) {
    if (now == most || split.leavers.empty()) break;
    const double opening =
        problem.count_score(profiles.side(), now + 1) - problem.count_score(profiles.side(), now);
    if (split.gain + opening <= problem.tolerance() && forced-- <= 0) break;
    for (const int node : split.leavers) labels[node] = now;
    ++now;
  }
  return now - count;
}

}  // namespace coblock
