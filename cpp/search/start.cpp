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
void split_up_to(JointPartition& joint, int side, int least, Random& random) {
  Partition partition = joint.side_by_side();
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
  joint.set_side(side, std::move(partition.labels[side]));
}

}  // namespace

void merge_down_to(JointPartition& partition, int side, int most, const Parts& parts,
                   Workers& workers) {
  if (partition.count()[side] <= most) return;
  const std::vector<int> axes = partition.axes_of(side);
  std::vector<Profiles> profiles(axes.size());
  std::vector<Mixture> mixtures(axes.size());
  std::vector<Mixture*> all;
  for (int i = 0; i < length(axes); ++i) {
    profiles[i].build(parts, partition, axes[i], workers);
    all.emplace_back(&mixtures[i])->reset(profiles[i], partition.labels[axes[i]]);
  }
  merge_clusters(all, workers, [&](double, int clusters) { return clusters > most; });
  for (int i = 0; i < length(axes); ++i) partition.set(axes[i], mixtures[i].labels());
}

JointPartition starting_partition(const Parts& parts, const SearchOptions& options, Random& random,
                                  Workers& workers) {
  const Limits limits = limits_of(parts, options);
  std::array<int, 2> count;
  for (const int side : {kRows, kCols}) {
    const bool capped = options.max_clusters[side] > 0 || options.n_clusters[side] > 0;
    count[side] = starting_count(parts.nodes(side), limits[side], capped);
  }
  JointPartition partition = parts.one_block();
  if (options.start == SearchOptions::Start::kLabels) {
    partition = options.start_labels;
  } else if (options.start == SearchOptions::Start::kSpectral) {
    split_spectrally(parts, partition, count, random, workers);
  } else {
    for (const int side : {kRows, kCols}) {
      // Dealt like cards, since independent draws would leave clusters empty from the start.
      Labels labels = sequence(parts.nodes(side));
      for (int& label : labels) label %= count[side];
      random.shuffle(labels);
      partition.set_side(side, std::move(labels));
    }
  }
  for (const int side : {kRows, kCols}) {
    split_up_to(partition, side, limits[side].least, random);
    merge_down_to(partition, side, limits[side].most, parts, workers);
  }
  return partition;
}

}  // namespace coblock
