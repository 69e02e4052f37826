#include "results/markers.hpp"

#include <mutex>
#include <tuple>

namespace coblock {
namespace {

// Chance often gives a difference of fewer standard errors.
constexpr double kLeastStrength = 2;

// A total order, so that the best are the same in whatever order they are offered.
bool is_stronger(const Marker& a, const Marker& b) {
  return std::tuple(-a.contrast.strength(), a.part, a.item) <
         std::tuple(-b.contrast.strength(), b.part, b.item);
}

// A heap, with the weakest in front.
void offer(std::vector<Marker>& best, const Marker& marker, int top) {
  if (length(best) == top) {
    if (!is_stronger(marker, best.front())) return;
    std::pop_heap(best.begin(), best.end(), is_stronger);
    best.pop_back();
  }
  best.push_back(marker);
  std::push_heap(best.begin(), best.end(), is_stronger);
}

}  // namespace

std::vector<std::vector<Marker>> markers_of(const Parts& parts, const JointPartition& partition,
                                            int side, MarkerKind kind, int top, Workers& workers) {
  constexpr int kItemsPerTask = 2000;
  std::vector<std::vector<Marker>> best(partition.count()[side]);
  std::mutex mutex;
  for (int p = 0; p < parts.size(); ++p) {
    const Partition own = parts.own(partition, p);
    const Contrasts contrasts(parts[p], own, side);
    const bool by_node = kind == MarkerKind::kNode;
    const Labels& opposite = own.labels[1 - side];
    const auto items = by_node ? members_of(sequence(length(opposite)), length(opposite))
                               : members_of(opposite, own.count[1 - side]);
    const int first = side == kRows ? 0 : partition.first_cluster(axis_of_part(p));
    workers.for_ranges(length(items), kItemsPerTask, [&](int begin, int end) {
      Contrasts::Sums sums(contrasts);
      std::vector<std::vector<Marker>> found(own.count[side]);
      for (int item = begin; item < end; ++item) {
        sums.take(items[item]);
        for (int k = 0; k < own.count[side]; ++k) {
          if (!sums.has_ties(k) && !contrasts.counts_low_values() &&
              parts[p].link().marginals == 1) {
            continue;
          }
          const Contrast contrast = sums.contrast(k);
          if (!(contrast.strength() >= kLeastStrength)) continue;
          if (contrast.correlation > 0 || contrasts.counts_low_values()) {
            offer(found[k], {p, item, contrast}, top);
          }
        }
      }
      const std::lock_guard<std::mutex> lock(mutex);
      for (int k = 0; k < own.count[side]; ++k) {
        for (const Marker& marker : found[k]) offer(best[first + k], marker, top);
      }
    });
  }
  for (std::vector<Marker>& markers : best) {
    std::sort(markers.begin(), markers.end(), is_stronger);
    for (auto& [p, item, contrast] : markers) {
      if (kind == MarkerKind::kCluster) continue;
      if (side == kCols) {
        for (const int lacking : parts[p].data().lacking_rows) item += lacking <= item;
      } else if (const NormalScores* scores = parts[p].scores()) {
        contrast.inside = scores->value_at(item, contrast.inside);
        contrast.outside = scores->value_at(item, contrast.outside);
      }
    }
  }
  return best;
}

std::vector<double> marker_correlations(const Parts& parts, const JointPartition& partition,
                                        const std::vector<Marker>& markers) {
  const int clusters = partition.counts[kRows];
  std::vector<double> correlations(markers.size() * clusters);
  for (int p = 0; p < parts.size(); ++p) {
    const Partition own = parts.own(partition, p);
    const Contrasts contrasts(parts[p], own, kRows);
    Contrasts::Sums sums(contrasts);
    for (int m = 0; m < length(markers); ++m) {
      if (markers[m].part != p) continue;
      sums.take({markers[m].item});
      for (int k = 0; k < clusters; ++k) {
        correlations[m * clusters + k] = sums.contrast(k, markers[m].contrast.category).correlation;
      }
    }
  }
  return correlations;
}

}  // namespace coblock
