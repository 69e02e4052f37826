#include "search/start.hpp"

#include "search/merge.hpp"
#include "search/spectral.hpp"
#include "search/tuning.hpp"

namespace coblock {
namespace {

int starting_count(int nodes, const Limit& limit, bool capped) {
  if (capped) return limit.most;
  return std::min(nodes, std::clamp(static_cast<int>(std::sqrt(nodes)), tuning::kLeastStart,
                                    tuning::kMostStart));
}

// Halves the largest cluster at random until there are enough.
void split_up_to(Partition& partition, int side, int least, Random& random) {
  auto members = members_of(partition.labels[side], partition.count[side]);
  while (length(members) < least) {
    auto& largest = *std::max_element(members.begin(), members.end(),
                                      [](auto& a, auto& b) { return a.size() < b.size(); });
    random.shuffle(largest);
    std::vector<int> half(largest.begin() + length(largest) / 2, largest.end());
    largest.resize(largest.size() / 2);
    for (const int node : half) partition.labels[side][node] = length(members);
    members.push_back(std::move(half));
  }
  partition.count[side] = length(members);
}

void merge_down_to(Partition& partition, int side, int most, const Problem& problem,
                   Workers& workers) {
  if (partition.count[side] <= most) return;
  Profiles profiles;
  profiles.build(problem, partition, side, workers);
  Mixture mixture;
  mixture.reset(profiles, partition.labels[side]);
  merge_clusters(mixture, workers, [&](double) { return mixture.occupied() > most; });
  partition.set(side, mixture.labels());
}

}  // namespace

Partition starting_partition(const Problem& problem, const SearchOptions& options, Random& random,
                             Workers& workers) {
  const Limits limits = limits_of(problem, options);
  std::array<int, 2> count;
  for (const int side : {kRows, kCols}) {
    const bool capped = options.max_clusters[side] > 0 || options.n_clusters[side] > 0;
    count[side] = starting_count(problem.nodes(side), limits[side], capped);
  }
  Partition partition;
  if (options.start == SearchOptions::Start::kLabels) {
    partition = options.start_labels;
  } else if (options.start == SearchOptions::Start::kSpectral) {
    partition = one_block(problem.data().shape);
    split_spectrally(problem, partition, count, random, workers);
  } else {
    for (const int side : {kRows, kCols}) {
      // Dealt like cards, since independent draws would leave clusters empty from the start.
      Labels labels = sequence(problem.nodes(side));
      for (int& label : labels) label %= count[side];
      random.shuffle(labels);
      partition.set(side, std::move(labels));
    }
  }
  for (const int side : {kRows, kCols}) {
    split_up_to(partition, side, limits[side].least, random);
    merge_down_to(partition, side, limits[side].most, problem, workers);
  }
  return partition;
}

}  // namespace coblock
