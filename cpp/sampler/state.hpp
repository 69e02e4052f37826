// Where a chain stands: a partition, and each side's mixture under the sampler's target.
#pragma once
#include "model/mixture.hpp"
#include "sampler/count_prior.hpp"

namespace coblock {

class ChainState {
 public:
  // `start` has at most `most` clusters a side.
  ChainState(const Problem& problem, std::array<int, 2> most, Partition start, Workers& workers);
  ChainState(const ChainState&) = delete;

  const Problem& problem() const { return problem_; }
  Workers& workers() const { return workers_; }
  const Partition& partition() const { return partition_; }
  CountPrior& count_prior(int side) { return priors_[side]; }

  // Rebuilt if the other side has changed. Its slots need not be the partition's labels.
  Mixture& mixture(int side);

  // After changes to a side's mixture, and before any other use of the state.
  void commit(int side);

  void jump_to(Partition partition);

  // Equal to Problem::icl but for rounding.
  double icl();

 private:
  const Problem& problem_;
  Workers& workers_;
  Partition partition_;
  std::array<CountPrior, 2> priors_;
  std::array<Profiles, 2> profiles_;
  std::array<Mixture, 2> mixtures_;
  std::array<bool, 2> stale_{true, true};
};

}  // namespace coblock
