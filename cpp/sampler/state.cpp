#include "sampler/state.hpp"

namespace coblock {

ChainState::ChainState(const Problem& problem, std::array<int, 2> most, Partition start,
                       Workers& workers)
    : problem_(problem),
      workers_(workers),
      partition_(std::move(start)),
      priors_{CountPrior(problem, kRows, most[kRows]), CountPrior(problem, kCols, most[kCols])} {}

Mixture& ChainState::mixture(int side) {
  if (std::exchange(stale_[side], false)) {
    profiles_[side].build(problem_, partition_, side, workers_);
    mixtures_[side].reset(profiles_[side], sequence(problem_.nodes(side)), partition_.labels[side],
                          [&prior = priors_[side]](int occupied) { return prior.score(occupied); });
  }
  return mixtures_[side];
}

void ChainState::commit(int side) {
  partition_.set(side, mixtures_[side].labels());
  stale_[1 - side] = true;
}

void ChainState::jump_to(Partition partition) {
  partition_ = std::move(partition);
  stale_ = {true, true};
}

double ChainState::icl() {
  const int count = partition_.count[kCols];
  const double to_icl =
      problem_.label_prior(kCols).count_score(count) - priors_[kCols].score(count);
  return (mixture(kCols).score() + to_icl) +
         (problem_.side_score(partition_, kRows) + problem_.link().constant);
}

}  // namespace coblock
