#include "search/anneal.hpp"

#include "search/tuning.hpp"

namespace coblock {
namespace {

double recoverable_loss(const Climber& climber, int side) {
  return tuning::kRecoverableLoss +
         tuning::kRecoverableLossPerNode * climber.nodes(side) / climber.count(side);
}

}  // namespace

bool merge_and_cool(Climber& climber) {
  int merges = 0;
  for (const int side : {kRows, kCols}) {
    merges += climber.merge(side, (climber.count(side) + 1) / tuning::kThinningDivisor,
                            recoverable_loss(climber, side));
  }
  if (merges == 0) return false;
  for (const double heat : {tuning::kCoolingHeat, tuning::kMergingHeat}) {
    for (const int side : {kRows, kCols}) climber.sweep(side, heat);
  }
  climber.descend(tuning::kLastSweeps);
  return true;
}

void anneal(Climber& climber, const Schedule& schedule) {
  const auto share_of = [&](int side, double share) {
    return static_cast<int>(share * climber.count(side) + climber.random().uniform());
  };
  const double step = 1.0 / schedule.stages;
  for (int stage = schedule.stages; stage > 0; --stage) {
    // The heat falls by one step in each stage, a third of it with each of its three sweeps.
    const double left = stage * step;
    const std::array<int, 2> before = climber.partition().count();
    bool frozen = true;
    for (const int side : {kRows, kCols}) {
      climber.split(side, share_of(side, schedule.split_share * left));
      climber.sweep(side, schedule.heat * left);
    }
    for (const int side : {kRows, kCols}) {
      const int moves = climber.sweep(side, schedule.heat * (left - step / 3));
      frozen &= moves < tuning::kFrozenShare * climber.nodes(side) - tuning::kFrozenMargin;
    }
    for (const int side : {kRows, kCols}) {
      const double temperature = schedule.heat * (left - step * 2 / 3);
      climber.sweep(side, temperature);
      const int forced = share_of(side, schedule.merge_share * (left - step));
      const int merges = climber.merge(side, forced, recoverable_loss(climber, side));
      if (merges > 0 && forced > 0) climber.sweep(side, temperature);
    }
    // What this heat and these splits cannot change, the later stages will not.
    if (frozen && climber.partition().count() == before) break;
  }
  climber.descend(tuning::kLastSweeps);
}

}  // namespace coblock
