// Moves of single nodes within a mixture.
#pragma once
#include "core/random.hpp"
#include "model/mixture.hpp"

namespace coblock {

// Visits each node once and draws its cluster from the gains at `temperature`. At 0 it makes the
// best move, if that gains. Returns the number of moves.
//
// `lead` holds by how much each node's cluster beat all others at its last visit. A node with a
// clear lead is passed over; leads of 0 make the sweep complete. Unless it is `exact`, it may
// overlook a move under a model with effects.
int sweep(Mixture& mixture, double temperature, std::vector<float>& lead, Random& random,
          Workers& workers, bool exact = false);

// Puts unseated nodes, in order, where each gains most among the occupied clusters.
void seat(Mixture& mixture, const std::vector<int>& nodes, Workers& workers);

}  // namespace coblock
