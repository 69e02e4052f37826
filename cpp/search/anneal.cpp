#include "search/anneal.hpp"

#include "search/tuning.hpp"

namespace coblock {
namespace {

double recoverable_loss(const Climber& climber, int side) {
  return tuning::kRecoverableLoss +
         tuning::kRecoverableLossPerNode * climber.nodes(side) / climber.count(side);
}

}  // namespace

void anneal(Climber& climber, const Schedule& schedule) {
  const auto share_of = [&](int side, double share) {
    return static_cast<int>(share * climber.count(side) + climber.random().uniform());
  };
  const double step = 1.0 / schedule.stages;
  for (int stage = schedule.stages; stage > 0; --stage) {
    // The heat falls by one step in each stage, a third of it with each of its three sweeps.
    const double left = stage * step;
    for (const int side : {kRows, kCols}) {
      climber.split(side, share_of(side, schedule.split_share * left));
      climber.sweep(side, schedule.heat * left);
    }
    for (const int side : {kRows, kCols}) climber.sweep(side, schedule.heat * (left - step / 3));
    for (const int side : {kRows, kCols}) {
      const double temperature = schedule.heat * (left - step * 2 / 3);
      climber.sweep(side, temperature);
      const int forced = share_of(side, schedule.merge_share * (left - step));
      const int merges = climber.merge(side, forced, recoverable_loss(climber, side));
      if (merges > 0 && forced > 0) climber.sweep(side, temperature);
    }
  }
  climber.descend(tuning::kLastSweeps);
}

}  // namespace coblock
