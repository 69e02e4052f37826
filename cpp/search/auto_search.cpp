#include "search/auto_search.hpp"

#include "search/anneal.hpp"
#include "search/budget.hpp"
#include "search/kick.hpp"
#include "search/start.hpp"
#include "search/tuning.hpp"

namespace coblock {
namespace {

struct Candidate {
  JointPartition partition;
  double icl;
};

class AutoSearch {
 public:
  AutoSearch(const Parts& parts, const SearchOptions& options, Random& random, Workers& workers)
      : parts_(parts),
        options_(options),
        random_(random),
        workers_(workers),
        limits_(limits_of(parts, options)),
        climber_(parts, limits_, Random(random.next()), workers) {}

  Run run() {
    begin();
    if (takes(Depth::kGrow)) {
      grow();
      coarsen();
      thin_out();
    }
    if (takes(Depth::kImprove)) {
      improve();
      walk();
    }
    if (options_.depth != Depth::kSettle) climber_.start_from(best_.partition);
    if (options_.depth == Depth::kFull) climber_.settle();
    report(1);
    return {climber_.partition(), 0, std::move(trace_)};
  }

 private:
  static constexpr double kGrowingShare = 0.4, kImprovingShare = 0.5;  // of the progress

  using Depth = SearchOptions::Depth;
  bool takes(Depth step) const {
    return options_.depth == step || options_.depth == Depth::kFull ||
           (options_.depth == Depth::kRough && step != Depth::kSettle);
  }

  // The start is the first to beat: the user's, or a single block.
  void begin() {
    if (options_.start == SearchOptions::Start::kAuto) {
      climber_.start_from(parts_.one_block());
      if (limits_[kRows].least > 1 || limits_[kCols].least > parts_.size()) return;
    } else {
      climber_.start_from(starting_partition(parts_, options_, random_, workers_));
    }
    record({climber_.partition(), climber_.icl()});
    if (options_.start != SearchOptions::Start::kLabels) return;
    takes(Depth::kSettle) ? climber_.settle() : climber_.descend(1);
    offer({climber_.partition(), climber_.icl()});
  }

  int fewest(int side) const { return side == kRows ? 1 : parts_.size(); }

  // How many clusters a spectral split of `count` aims at.
  std::array<int, 2> wider(std::array<int, 2> count) const {
    for (const int side : {kRows, kCols}) {
      const int first = std::clamp(static_cast<int>(std::sqrt(parts_.nodes(side))),
                                   tuning::kLeastFirstAim, tuning::kMostFirstAim);
      count[side] = count[side] <= fewest(side) + 1
                        ? first + fewest(side) - 1
                        : count[side] + count[side] / tuning::kAimDivisor + tuning::kAimExtra;
    }
    return count;
  }

  // Overshoots, and merges back, for as long as that leaves clearly more clusters than before.
  void grow() {
    std::array<int, 2> aim = wider(climber_.partition().count());
    for (bool growing = true; growing;) {
      const std::array<int, 2> before = climber_.partition().count();
      climber_.split_spectrally(aim);
      // At temperature 1 a weak cluster outlives the sweeps that make it strong; at 0 the largest
      // would swallow it.
      for (const int side : {kRows, kCols}) climber_.sweep(side, tuning::kSortingHeat);
      for (const int side : {kRows, kCols}) {
        climber_.sweep(side, tuning::kSortingHeat);
        climber_.split(side);
      }
      for (const int side : {kRows, kCols}) climber_.sweep(side, tuning::kCoolingHeat);
      for (const int side : {kRows, kCols}) {
        climber_.sweep(side, tuning::kMergingHeat);
        climber_.merge(side);
      }
      climber_.descend(1);
      offer({climber_.partition(), climber_.icl()});
      report(progress_ + (kGrowingShare - progress_) / 3);

      growing = false;
      const std::array<int, 2> next = wider(climber_.partition().count());
      for (const int side : {kRows, kCols}) {
        const int count = climber_.count(side);
        growing |= count > tuning::kClearGrowth * before[side];
        aim[side] = count >= tuning::kMostlyKept * aim[side] ? 2 * count : next[side];
      }
    }
  }

  // Two row clusters and two column clusters may gain only if both pairs merge.
  void coarsen() {
    for (int step = parents_[0].partition.count()[kRows] / tuning::kClustersPerForcedMerge + 1;
         step > 0;) {
      const double before = parents_[0].icl;
      climber_.start_from(parents_[0].partition);
      if (climber_.merge(kRows, step) == 0 || climber_.merge(kCols) == 0) return;
      offer({climber_.partition(), climber_.icl()});
      if (!(parents_[0].icl > before)) step /= 2;
    }
  }

  // Clusters that overlap may be better as fewer, but only once the nodes have moved again.
  void thin_out() {
    // Where attempts are many, some of them force merges too.
    if (budget_for(parts_, parents_[0].partition, options_.effort).at_once > 1) return;
    const auto clusters = [&] {
      const auto [rows, cols] = parents_[0].partition.count();
      return rows + cols;
    };
    for (double before = kInfinity; tuning::kClearGrowth * clusters() < before;) {
      before = clusters();
      climber_.start_from(parents_[0].partition);
      if (!merge_and_cool(climber_)) return;
      offer({climber_.partition(), climber_.icl()});
    }
  }

  void improve() {
    for (double done = 0;;) {
      const Budget budget = budget_for(parts_, parents_[0].partition, options_.effort);
      if (done + 0.5 > budget.attempts) return;
      std::vector<Candidate> results(budget.at_once);
      const std::uint64_t seed = random_.next();
      if (done == 0 && budget.at_once == 1) {
        results[0] = first_attempt(budget.stages);
      } else {
        workers_.for_each(budget.at_once, [&](int task) {
          results[task] = random_attempt(budget.stages, Random(seed, task));
        });
      }
      for (Candidate& result : results) offer(std::move(result));
      done += budget.at_once;
      report(kGrowingShare + kImprovingShare * std::min(1.0, done / budget.attempts));
    }
  }

  // Walkers go from one local optimum to the next. They accept losses, fewer and fewer, since the
  // way to a better optimum often leads through worse ones.
  void walk() {
    const int steps = budget_for(parts_, parents_[0].partition, options_.effort).walk_steps;
    if (steps == 0) return;
    const Kicker kicker(parts_);
    std::vector<Candidate> walkers(tuning::kAtOnce, parents_[0]), results = walkers;
    for (int step = 0; step < steps; ++step) {
      const std::uint64_t seed = random_.next();
      workers_.for_each(length(walkers), [&](int w) {
        Climber climber(parts_, limits_, Random(seed, w), workers_);
        climber.start_from(walkers[w].partition);
        kicker.kick(climber);
        results[w] = {climber.partition(), climber.icl()};
      });
      const double done = 1.0 * step / steps;
      for (int w = 0; w < length(walkers); ++w) {
        const double bearable = -tuning::kBearableLoss * (1 - done) * math::log(random_.uniform());
        if (results[w].icl > walkers[w].icl - bearable) walkers[w] = results[w];
        offer(std::move(results[w]));
      }
      if (random_.uniform() < tuning::kShareCalledBack * done) {
        const auto is_worse = [](const Candidate& a, const Candidate& b) { return a.icl < b.icl; };
        *std::min_element(walkers.begin(), walkers.end(), is_worse) = parents_[0];
      }
    }
  }

  // It may be the only one, so it takes the middle course.
  Candidate first_attempt(int stages) {
    climber_.start_from(parents_[0].partition);
    using namespace tuning;
    const bool many = std::max(climber_.count(kRows), climber_.count(kCols)) >= kManyClusters;
    anneal(climber_, many ? Schedule{kHeatOfMany, kSplitShareOfMany, kFirstMergeShare, stages}
                          : Schedule{kFirstHeat, kFirstSplitShare, kFirstMergeShare, stages});
    return {climber_.partition(), climber_.icl()};
  }

  // The best temperature differs from one matrix to the next, so each attempt draws its own.
  Candidate random_attempt(int stages, Random random) const {
    Climber climber(parts_, limits_, Random(random.next()), workers_);
    const int one = random.below(length(parents_)), other = random.below(length(parents_));
    climber.start_from(parents_[std::min(one, other)].partition);
    const bool flat = climber.count(kRows) == 1 || climber.count(kCols) == fewest(kCols);
    const double share = parts_.size() > 1 ? tuning::kShareSpectralOfParts : tuning::kShareSpectral;
    if (flat || random.uniform() < share) {
      climber.split_spectrally(wider(climber.partition().count()));
    }
    const double heat = tuning::kLeastHeat + random.uniform(), split_share = random.uniform();
    const double merge_share = std::max(0.0, random.uniform() - tuning::kShareWithoutMerges);
    anneal(climber, {heat, split_share, merge_share, stages});
    return {climber.partition(), climber.icl()};
  }

  void record(const Candidate& candidate) {
    if (!(candidate.icl > best_.icl + parts_.tolerance())) return;
    best_ = candidate;
    trace_.push_back({best_.icl, best_.partition.count()});
  }

  void offer(Candidate candidate) {
    record(candidate);
    auto place = parents_.begin();
    while (place != parents_.end() && place->icl > candidate.icl + parts_.tolerance()) ++place;
    if (place != parents_.end() && place->icl >= candidate.icl - parts_.tolerance()) return;
    parents_.insert(place, std::move(candidate));
    if (length(parents_) > tuning::kParents) parents_.pop_back();
  }

  void report(double progress) {
    if (progress > progress_)
      workers_.advance((progress - progress_) * options_.share / options_.runs);
    progress_ = std::max(progress_, progress);
  }

  const Parts& parts_;
  const SearchOptions& options_;
  Random& random_;
  Workers& workers_;
  const Limits limits_;
  Climber climber_;
  Candidate best_{{}, -kInfinity};
  std::vector<Candidate> parents_;  // the best distinct ends of climbs, best first
  std::vector<Step> trace_;
  double progress_ = 0;
};

}  // namespace

Run auto_search(const Parts& parts, const SearchOptions& options, Random& random,
                Workers& workers) {
  return AutoSearch(parts, options, random, workers).run();
}

}  // namespace coblock
