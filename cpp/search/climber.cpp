#include "search/climber.hpp"

#include "data/limits.hpp"
#include "data/wording.hpp"
#include "search/merge.hpp"
#include "search/spectral.hpp"
#include "search/split.hpp"
#include "search/sweep.hpp"
#include "search/tuning.hpp"

namespace coblock {

void Climber::start_from(Partition partition) {
  partition_ = std::move(partition);
  profiled_side_ = kNeither;
  for (const int side : {kRows, kCols}) forget_leads(side);
}

int Climber::room(int side) const {
  const int most = limits_[side].most;
  return most +
         std::min(most / tuning::kRoomDivisor + tuning::kRoomExtra, problem_.nodes(side) - most);
}

void Climber::forget_leads(int side) { lead_[side].assign(problem_.nodes(side), 0); }

void Climber::turn_to(int side) {
  if (profiled_side_ == side) return;
  profiles_.build(problem_, partition_, side, workers_);
  profiled_side_ = side;
  mixture_is_current_ = false;
}

Mixture& Climber::mixture(int side) {
  turn_to(side);
  if (!mixture_is_current_) {
    const Limit limit{std::min(limits_[side].least, count(side)),
                      std::max(limits_[side].most, count(side))};
    mixture_.reset(profiles_, sequence(problem_.nodes(side)), partition_.labels[side],
                   limited_count_score(profiles_, limit), &workers_);
  }
  mixture_is_current_ = true;
  return mixture_;
}

double Climber::icl() {
  const int side = profiled_side_ == kNeither ? kCols : profiled_side_;
  return icl_of(mixture(side), partition_);
}

int Climber::sweep(int side, double temperature, bool exact) {
  const int moves =
      coblock::sweep(mixture(side), temperature, lead_[side], random_, workers_, exact);
  partition_.set(side, mixture_.labels());
  return moves;
}

void Climber::split(int side, int forced) {
  turn_to(side);
  do {
    forced = std::max(forced, limits_[side].least - count(side));
    forced -= split_clusters(profiles_, partition_, forced, room(side), random_, workers_);
  } while (count(side) < limits_[side].least);
  mixture_is_current_ = false;
  forget_leads(side);
}

void Climber::split_spectrally(std::array<int, 2> count) {
  for (const int side : {kRows, kCols}) {
    count[side] = std::clamp(count[side], limits_[side].least, room(side));
  }
  coblock::split_spectrally(problem_, partition_, count, random_, workers_);
  start_from(std::move(partition_));
}

int Climber::merge(int side, int forced, double most_loss) {
  if (std::min(count(side), limits_[side].most) > kMostClusters) {
    throw InputError("the search has passed the limit of " + count_text(kMostClusters) + " " +
                     side_noun(side) + " clusters: set max_clusters, or choose another model");
  }
  const int merges = merge_clusters(mixture(side), workers_, [&](double gain) {
    return (forced-- > 0 && gain > -most_loss) || gain > problem_.tolerance() ||
           mixture_.occupied() > limits_[side].most;
  });
  if (merges == 0) return 0;
  partition_.set(side, mixture_.labels());
  mixture_is_current_ = false;
  forget_leads(side);
  return merges;
}

void Climber::descend(int most_sweeps) {
  for (int round = 0; round < most_sweeps; ++round) {
    const int row_moves = sweep(kRows, 0);
    if (row_moves + sweep(kCols, 0) == 0) return;
  }
}

void Climber::settle() {
  // Exact sweeps are dear under a model with effects, so they wait until the others move nothing.
  bool exact = problem_.conjugate();
  for (double before = icl();;) {
    int changes = 0;
    for (const int side : {kRows, kCols}) {
      forget_leads(side);
      changes += sweep(side, 0, exact);
      changes += merge(side);
    }
    if (changes > 0) descend(tuning::kSweepsBetweenChecks);
    // Changes whose gains were rounding error end the climb too.
    const double after = changes > 0 ? icl() : before;
    const bool rose = after > std::exchange(before, after);
    if (!rose && exact) return;
    exact = problem_.conjugate() || !rose;
  }
}

}  // namespace coblock
