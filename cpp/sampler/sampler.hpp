// The collapsed sampler: runs one chain and keeps what is asked of it.
#pragma once
#include "sampler/chain.hpp"
#include "search/search.hpp"

#include <map>

namespace coblock {

struct SamplerOptions {
  int iterations = 25000;  // of each chain, with the burn-in
  int burn_in = 5000;
  int thin = 1;  // Raising it keeps fewer draws.
  int chains = 2;
  std::array<int, 2> most{};  // where the priors of K and G end
  bool keep_labels = false;
  bool co_membership = false;
  Moves moves;

  // Under a model with effects: those of the start, at which the chains run.
  std::shared_ptr<const Estimates> estimates;

  // The seed, the start, and the cap as the user gave it.
  SearchOptions search;

  int draws() const { return (iterations - burn_in) / thin; }  // of each chain
  int iteration_of(int draw) const { return burn_in + (draw + 1) * thin; }
};

struct BestDraw {
  double icl = -kInfinity;
  std::array<Labels, 2> labels;
};

struct ChainDraws {
  std::vector<double> icl;
  std::array<std::vector<int>, 2> count;
  std::map<std::array<int, 2>, BestDraw> best;  // for each (K, G) that was drawn
  Tallies tallies;                              // after the burn-in
  std::array<std::vector<int>, 2> labels;       // [draw][node], canonical
  std::array<std::vector<int>, 2> pair_counts;  // see CoMembership
};

// Turns the default start into labels: the optimum of the default search. Other starts stay.
// The estimates are those of the labels, or of that optimum for a start without labels.
SamplerOptions with_start_found(const Problem& problem, SamplerOptions options, Workers& workers);

// `options` comes from with_start_found. The result does not depend on the workers.
ChainDraws run_chain(const Problem& problem, const SamplerOptions& options, int number,
                     Workers& workers);

}  // namespace coblock
