// One Markov chain on co-clusterings. Its target is exp(ICL) pi(K) pi(G) with the empty clusters
// summed out (count_prior.hpp).
#pragma once
#include "sampler/allocation.hpp"
#include "sampler/state.hpp"
#include "sampler/tally.hpp"

namespace coblock {

// Each kind leaves the target unchanged by itself, and tests turn the others off.
struct Moves {
  bool gibbs = true;
  bool split_combine = true;
  bool joint = true;
};

class Chain {
 public:
  Chain(ChainState& state, Moves moves, Random random)
      : state_(state), moves_(moves), random_(random), allocation_(state.workers()) {}

  // Some joint moves; then on each side a Gibbs step for every node, and some splits and combines.
  void iterate();

  Tallies tallies;

 private:
  bool gibbs_sweep(Mixture& mixture);

  ChainState& state_;
  Moves moves_;
  Random random_;
  Allocation allocation_;
  Mixture::Scratch scratch_;
};

}  // namespace coblock
