#include "search/spectral.hpp"

#include "search/embedding.hpp"

#include "search/tuning.hpp"
#include <queue>

namespace coblock {
namespace {

float squared_distance(const Point& a, const Point& b) {
  std::array<float, 4> sum{};
  for (int d = 0; d < kDimensions; d += 4) {
    for (int i = 0; i < 4; ++i) sum[i] += (a[d + i] - b[d + i]) * (a[d + i] - b[d + i]);
  }
  return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

int nearest(const Point& point, const Points& centres) {
  int best = 0;
  float least = squared_distance(point, centres[0]);
  for (int c = 1; c < length(centres); ++c) {
    const float distance = squared_distance(point, centres[c]);
    best = distance < least ? c : best;
    least = std::min(least, distance);
  }
  return best;
}

// Each is drawn in proportion to its squared distance from the earlier ones (k-means++).
Points first_centres(const Points& sample, int count, Random& random) {
  Points centres{sample[0]};
  std::vector<float> distance(sample.size(), std::numeric_limits<float>::max());
  while (length(centres) < count) {
    double left = 0;
    for (int i = 0; i < length(sample); ++i) {
      left += distance[i] = std::min(distance[i], squared_distance(sample[i], centres.back()));
    }
    if (!(left > 0)) break;
    left *= random.uniform();
    int i = 0;
    while (i + 1 < length(sample) && (left -= distance[i]) >= 0) ++i;
    centres.push_back(sample[i]);
  }
  return centres;
}

// From a sample of the members, which is enough for a start.
Points k_means(const Points& points, std::vector<int> members, int count, Random& random,
               Workers& workers) {
  random.shuffle(members);
  members.resize(std::min(members.size(), std::size_t{tuning::kSamplePerCentre} * count));
  Points sample;
  for (const int node : members) sample.push_back(points[node]);
  Points centres = first_centres(sample, count, random);
  Labels home(sample.size());
  for (int iteration = 0; iteration < tuning::kMeansIterations; ++iteration) {
    workers.for_ranges(length(sample), 1 + 20000 / count, [&](int first, int end) {
      for (int i = first; i < end; ++i) home[i] = nearest(sample[i], centres);
    });
    std::vector<float> seen(centres.size());
    for (int i = 0; i < length(sample); ++i) {
      const float share = 1 / ++seen[home[i]];
      Point& centre = centres[home[i]];
      for (int d = 0; d < kDimensions; ++d) centre[d] += share * (sample[i][d] - centre[d]);
    }
  }
  return centres;
}

// Each new part goes to the cluster whose parts hold the most scatter.
std::vector<int> share_out(const Points& points, const Labels& labels, const std::vector<int>& size,
                           int count) {
  std::vector<double> scatter(size.size());
  for (int node = 0; node < length(points); ++node) {
    scatter[labels[node]] += squared_distance(points[node], {});
  }
  std::vector<int> parts(size.size(), 1);
  std::priority_queue<std::pair<double, int>> claims;
  const auto claim = [&](int k) {
    if (parts[k] < size[k] && scatter[k] > 0) claims.emplace(scatter[k] / parts[k], -k);
  };
  for (int k = 0; k < length(size); ++k) claim(k);
  for (int total = length(size); total < count && !claims.empty(); ++total) {
    const int k = -claims.top().second;
    claims.pop();
    ++parts[k];
    claim(k);
  }
  return parts;
}

void split_side(const Points& points, Partition& partition, int side, int count, Random& random,
                Workers& workers) {
  Labels labels = partition.labels[side];
  const auto members = members_of(labels, partition.count[side]);
  const std::vector<int> parts = share_out(points, labels, partition.sizes(side), count);
  std::vector<Points> centres(parts.size(), Points(1));
  const std::uint64_t seed = random.next();
  workers.for_each(length(parts), [&](int k) {
    Random own(seed, k);
    if (parts[k] > 1) centres[k] = k_means(points, members[k], parts[k], own, workers);
  });
  std::vector<int> first_label(parts.size());
  for (int k = 1; k < length(parts); ++k) first_label[k] = first_label[k - 1] + parts[k - 1];
  workers.for_ranges(length(labels), 1024, [&](int first, int end) {
    for (int node = first; node < end; ++node) {
      labels[node] = first_label[labels[node]] + nearest(points[node], centres[labels[node]]);
    }
  });
  partition.set(side, std::move(labels));
}

}  // namespace

void split_spectrally(const Parts& parts, JointPartition& joint, std::array<int, 2> count,
                      Random& random, Workers& workers) {
  const std::array<Points, 2> points =
      embed(parts, joint, tuning::kSubspaceIterations, random, workers);
  Partition partition = joint.side_by_side();
  for (const int side : {kRows, kCols}) {
    split_side(points[side], partition, side, count[side], random, workers);
    joint.set_side(side, std::move(partition.labels[side]));
  }
}

}  // namespace coblock
