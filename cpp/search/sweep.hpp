// Moves of single nodes within a mixture.
#pragma once
#include "core/random.hpp"
#include "model/mixture.hpp"
#include "search/prospects.hpp"

namespace coblock {

// Raising either overlooks fewer moves.
struct Care {
  double clear_lead = tuning::kClearLead;      // at temperature 0
  double rough_margin = tuning::kRoughMargin;  // see Mixture::Scratch
};

// Visits each node once and draws its cluster from the gains at `temperature`. At 0 it makes the
// best move, if that gains. Returns the number of moves.
//
// A node with a clear lead is passed over, and one with rivals tries only those. A mixture with no
// table needs rivals, unless it has just two clusters.
int sweep(Mixture& mixture, double temperature, Prospects& prospects, Random& random,
          Workers& workers, Care care = {});

// Puts unseated nodes, in order, where each gains most among the occupied clusters.
void seat(Mixture& mixture, const std::vector<int>& nodes, Workers& workers);

}  // namespace coblock
