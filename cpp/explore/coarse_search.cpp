#include "explore/coarse_search.hpp"

#include "data/wording.hpp"
#include "explore/directions.hpp"
#include "results/elbow.hpp"
#include "search/merge.hpp"
#include "search/start.hpp"

namespace coblock {
namespace {

// The most fine clusters: of the rows, and of each part's columns. Raising them costs time, and
// recovers known classes no better.
constexpr int kFineRows = 48, kFineColumns = 64;

// Of the effort asked for. Grouping makes up for most of what a longer search would find.
constexpr double kShareOfEffort = 0.1;

// The fine clusters are all kept if no merge loses less than this share of what the mean one does.
constexpr double kClearMerge = 0.25;

// A level has at most the fine clusters over this, since it is judged against twice its number.
constexpr int kFinePerGroup = 3;

// But so few fine clusters may be the answer themselves, if they have so many rows on average.
constexpr int kFewClusters = 20, kLeastRows = 10;

// Further levels: how many beside the finest, and the least ratio between two of their numbers.
constexpr int kOtherLevels = 3;
constexpr double kLevelsApart = 1.5;

}  // namespace

SearchOptions fine_options(const Parts& parts, SearchOptions options) {
  const std::array<int, 2> asked = std::exchange(options.n_clusters, {});
  options.method = SearchOptions::Method::kAuto;
  options.depth = SearchOptions::Depth::kRough;
  options.max_clusters = {kFineRows, std::max(kFineColumns * parts.size(), asked[kCols])};
  options.effort *= kShareOfEffort;
  return options;
}

Levels::Levels(const Parts& parts, const SearchOptions& options, JointPartition fine,
               Workers& workers)
    : parts_(parts), options_(options), fine_(std::move(fine)), workers_(workers) {
  if (fine_count() > kFineRows) throw InputError("its fine clusters are too many");
  groupings_ = groupings_of(direction_products(parts_, fine_, workers_), fine_count());
}

bool Levels::are_all_distinct() const {
  Profiles profiles;
  profiles.build(parts_, fine_, kRows, workers_);
  Mixture mixture;
  mixture.reset(profiles, fine_.labels[kRows]);
  double cheapest = kInfinity, total = 0;
  merge_clusters({&mixture}, workers_, [&](double gain, int) {
    cheapest = std::min(cheapest, -gain);
    total -= gain;
    return true;
  });
  return cheapest * (fine_count() - 1) >= kClearMerge * total;
}

Levels::Level Levels::main() const {
  if (options_.n_clusters[kRows] > 0) return {options_.n_clusters[kRows], "as requested"};
  const int fine = fine_count(), cap = options_.max_clusters[kRows];
  if (fine == 1) return {1, "no grouping of the rows explains the data better than none"};
  Level level{fine, fine < kFineRows
                        ? "the search found so many, and each is clearly distinct"
                        : "each is clearly distinct, and the default search may find more"};
  if (fine > 2 && !are_all_distinct()) {
    const int few = fine <= kFewClusters ? std::min(fine, parts_.nodes(kRows) / kLeastRows) : 0;
    const int most = std::max(fine / kFinePerGroup, few);
    level = {elbow(groupings_.explained, 2, most),
             "the search found so many, and fewer would lose much"};
    if (level.count < fine) {
      level.why = "half as many would lose much of what " + count_text(fine) +
                  " fine clusters show, and more would add little";
    }
  }
  if (cap > 0 && level.count > cap) return {cap, "max_clusters allows no more"};
  return level;
}

std::vector<int> Levels::worth_a_look(int count) const {
  const int cap = options_.max_clusters[kRows];
  const int finest = cap > 0 ? std::min(cap, fine_count()) : fine_count();
  std::vector<int> levels{count}, candidates;
  for (int other = 2; other <= std::min(finest, std::max(2, fine_count() / 2)); ++other) {
    candidates.push_back(other);
  }
  std::stable_sort(candidates.begin(), candidates.end(), [&](int a, int b) {
    return elbow_score(groupings_.explained, a) > elbow_score(groupings_.explained, b);
  });
  const auto offer = [&](int other) {
    const auto is_near = [&](int taken) {
      return std::max(other, taken) < kLevelsApart * std::min(other, taken);
    };
    if (std::none_of(levels.begin(), levels.end(), is_near)) levels.push_back(other);
  };
  // The best coarser one comes first, since the scores favour the finer ones.
  const auto is_coarser = [&](int other) { return kLevelsApart * other <= count; };
  const auto coarser = std::find_if(candidates.begin(), candidates.end(), is_coarser);
  if (coarser != candidates.end()) offer(*coarser);
  for (const int other : candidates) {
    if (length(levels) <= kOtherLevels) offer(other);
  }
  offer(finest);
  std::sort(levels.begin(), levels.end());
  return levels;
}

JointPartition Levels::grouped(int count) const {
  const auto holds_counts = [](const Problem& part) {
    return cell_kind(part.data()) == Cell::kCount;
  };
  JointPartition partition = fine_;
  if (count < fine_count() && std::all_of(parts_.begin(), parts_.end(), holds_counts)) {
    Labels labels = fine_.labels[kRows];
    for (int& label : labels) label = groupings_.labels[count - 1][label];
    partition.set(kRows, std::move(labels));
  }
  // Other data keeps a small, far cluster apart better with the cheapest merges.
  merge_down_to(partition, kRows, count, parts_, workers_);
  return partition;
}

Run Levels::settled(const Parts& parts, int count, double share_of_progress) const {
  SearchOptions options = fine_options(parts, options_);
  options.start = SearchOptions::Start::kLabels;
  options.start_labels = grouped(count);
  options.n_clusters = {count, options_.n_clusters[kCols]};
  options.max_clusters[kRows] = 0;
  if (options_.max_clusters[kCols] > 0) options.max_clusters[kCols] = options_.max_clusters[kCols];
  // Clusters that the fine partition lacks start as random halves, and need a whole search.
  const bool splits = count > fine_count() || options.n_clusters[kCols] > fine_.count()[kCols];
  options.depth = splits ? SearchOptions::Depth::kFull : SearchOptions::Depth::kSettle;
  options.runs = 1;
  options.share = share_of_progress;
  return search(parts, options, 0, workers_);
}

}  // namespace coblock
