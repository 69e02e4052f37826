#include "search/climber.hpp"

#include "data/limits.hpp"
#include "data/wording.hpp"
#include "search/merge.hpp"
#include "search/spectral.hpp"
#include "search/split.hpp"
#include "search/sweep.hpp"
#include "search/tuning.hpp"

namespace coblock {

void Climber::start_from(JointPartition partition) {
  partition_ = std::move(partition);
  profiled_side_ = kNeither;
  prospects_.resize(partition_.axes());
  for (const int side : {kRows, kCols}) forget_prospects(side);
}

int Climber::room(int side) const {
  const int most = limits_[side].most;
  return most +
         std::min(most / tuning::kRoomDivisor + tuning::kRoomExtra, parts_.nodes(side) - most);
}

void Climber::forget_leads(int side) {
  for (const int axis : partition_.axes_of(side)) prospects_[axis].forget_leads();
}

void Climber::forget_prospects(int side) {
  for (const int axis : partition_.axes_of(side)) {
    prospects_[axis].reset(length(partition_.labels[axis]));
  }
}

void Climber::turn_to(int side) {
  if (profiled_side_ == side) return;
  profiles_.resize(parts_.size());
  mixtures_.resize(parts_.size());
  for (const int axis : partition_.axes_of(side)) {
    profiles_[axis - side].build(parts_, partition_, axis, workers_);
  }
  profiled_side_ = side;
  is_current_.assign(parts_.size(), false);
}

bool Climber::is_worth_screening(int axis) const {
  return tuning::is_worth_screening(partition_.counts[axis], length(partition_.labels[axis]));
}

Mixture& Climber::mixture(int axis) {
  const int side = side_of_axis(axis), place = axis - side;
  turn_to(side);
  const bool screens =
      !is_exact() && is_worth_screening(axis) && Screen::works_for(profiles_[place]);
  const auto form = screens ? Mixture::Form::kListed : Mixture::Form::kTabled;
  if (!std::exchange(is_current_[place], true) || (is_exact() && mixtures_[place].form() != form)) {
    const Limit limit{std::min(limits_[side].least, count(side)),
                      std::max(limits_[side].most, count(side))};
    const int elsewhere = count(side) - partition_.counts[axis];
    mixtures_[place].reset(
        profiles_[place], sequence(profiles_[place].nodes()), partition_.labels[axis],
        limited_count_score(profiles_[place], limit, elsewhere), &workers_, form);
  }
  return mixtures_[place];
}

double Climber::icl() {
  if (profiled_side_ == kRows) {
    double icl = mixture(kRows).score();
    for (int p = 0; p < parts_.size(); ++p) {
      icl =
          icl + parts_[p].side_score(parts_.own(partition_, p), kCols) + parts_[p].link().constant;
    }
    return icl;
  }
  double icl = parts_.sharing_score(partition_);
  for (int p = 0; p < parts_.size(); ++p) {
    icl += icl_of(mixture(axis_of_part(p)), parts_.own(partition_, p), kCols);
  }
  return icl;
}

int Climber::sweep(int side, double temperature) {
  int moves = 0;
  for (const int axis : partition_.axes_of(side)) {
    const int before = count(side);
    Mixture& clusters = mixture(axis);
    Prospects& prospects = prospects_[axis];
    if (clusters.form() == Mixture::Form::kTabled) prospects.forget_rivals();
    prospects.begin_sweep(clusters.labels());
    if (clusters.form() == Mixture::Form::kListed && !prospects.has_rivals()) {
      prospects.find_rivals(clusters, screen_, workers_);
    }
    moves += coblock::sweep(clusters, temperature, prospects, random_, workers_, care_);
    prospects.end_sweep(clusters.labels(), clusters.slots());
    partition_.set(axis, mixture(axis).labels());
    if (count(side) == before) continue;
    // The other axes have more or less room now.
    is_current_.assign(parts_.size(), false);
    is_current_[axis - side] = true;
  }
  return moves;
}

void Climber::split(int side, int forced) {
  turn_to(side);
  do {
    forced = std::max(forced, limits_[side].least - count(side));
    forced -= split_clusters(profiles_, partition_, side, forced, room(side), random_, workers_);
  } while (count(side) < limits_[side].least);
  is_current_.assign(parts_.size(), false);
  forget_prospects(side);
}

void Climber::split_spectrally(std::array<int, 2> count) {
  for (const int side : {kRows, kCols}) {
    count[side] = std::clamp(count[side], limits_[side].least, room(side));
  }
  prospects_.clear();  // now, since the embedding is when the most memory is in use
  coblock::split_spectrally(parts_, partition_, count, random_, workers_);
  start_from(std::move(partition_));
}

int Climber::merge(int side, int forced, double most_loss) {
  if (std::min(count(side), limits_[side].most) > kMostClusters) {
    throw InputError("the search has passed the limit of " + count_text(kMostClusters) + " " +
                     side_noun(side) + " clusters: set max_clusters, or choose another model");
  }
  std::vector<Mixture*> mixtures;
  for (const int axis : partition_.axes_of(side)) mixtures.push_back(&mixture(axis));
  const int merges = merge_clusters(
      mixtures, workers_,
      [&](double gain, int clusters) {
        if (clusters <= limits_[side].least) return false;
        return (forced-- > 0 && gain > -most_loss) || gain > parts_.tolerance() ||
               clusters > limits_[side].most;
      },
      &screen_);
  if (merges == 0) return 0;
  for (const int axis : partition_.axes_of(side)) partition_.set(axis, mixture(axis).labels());
  is_current_.assign(parts_.size(), false);
  forget_leads(side);
  // A screen may have let too few pairs through.
  return count(side) > limits_[side].most ? merges + merge(side) : merges;
}

void Climber::descend(int most_sweeps) {
  for (int round = 0; round < most_sweeps; ++round) {
    const int row_moves = sweep(kRows, 0);
    const int moves = row_moves + sweep(kCols, 0);
    if (moves == 0) break;
    if (moves < tuning::kQuietShare * (nodes(kRows) + nodes(kCols)))
      care_.clear_lead = tuning::kQuietLead;
  }
  care_.clear_lead = tuning::kClearLead;
}

void Climber::settle() {
  // Exact steps are dear where there are rough ones, so they wait until the cheaper ones change
  // nothing. Rough merges overlook the most, which is why the first merges are exact.
  struct Round {
    bool sweeps, merges, exact;
  };
  constexpr Round kRough{true, true, false}, kExactMerges{false, true, true},
      kExactSweeps{true, false, true}, kAllExact{true, true, true};
  const bool many = std::max(count(kRows), count(kCols)) >= tuning::kManyClusters;
  std::vector<Round> rounds{kAllExact};
  if (many || parts_.has_effects()) rounds = {kRough, kExactMerges, kExactSweeps};
  double before = icl();
  for (int next = many, clean = 0; clean < length(rounds);) {
    const Round round = rounds[next];
    care_.rough_margin = round.exact ? kInfinity : tuning::kSettlingMargin;
    int changes = 0;
    for (const int side : {kRows, kCols}) {
      forget_prospects(side);
      if (round.sweeps) changes += sweep(side, 0);
      if (round.merges) changes += merge(side);
    }
    care_.rough_margin = tuning::kSettlingMargin;
    if (changes > 0) descend(tuning::kSweepsBetweenChecks);
    // Changes whose gains were rounding error end the climb too.
    const double after = changes > 0 ? icl() : before;
    const bool rose = after > std::exchange(before, after);
    clean = rose ? 0 : clean + 1;
    next = rose ? 0 : (next + 1) % length(rounds);
  }
  care_ = {};
}

}  // namespace coblock
