// What all chains say together.
#pragma once
#include "sampler/diagnostics.hpp"
#include "sampler/sampler.hpp"

namespace coblock {

struct PairProbability {
  std::array<int, 2> count;
  double probability;
};

struct Posterior {
  std::vector<PairProbability> pairs;  // most probable first, ties by K and then G
  Run best;                            // at the first pair
  ChainDraws draws;                    // of all chains, in their order

  // Of the ICL, K and G.
  std::array<Diagnosis, 3> diagnoses;
  std::string warning;  // empty when the chains agree
};

Posterior combine_chains(const Problem& problem, const SamplerOptions& options,
                         std::vector<ChainDraws> chains, Workers& workers);

// Nodes x nodes: the share of the draws in which two nodes of a side are in one cluster.
std::vector<double> co_membership_matrix(const ChainDraws& draws, int side, int nodes,
                                         Workers& workers);

}  // namespace coblock
