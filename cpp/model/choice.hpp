// Choosing a slot from the gains that a Mixture gives.
#pragma once
#include "core/random.hpp"
#include "dispatch/registry.hpp"

namespace coblock {

// The first of the largest.
inline int best_slot(const double* gains, int slots) {
  int best = 0;
  double largest = gains[0];
  for (int k = 1; k < slots; ++k) {
    best = gains[k] > largest ? k : best;
    largest = gains[k] > largest ? gains[k] : largest;
  }
  return best;
}

// Overwrites the gains with weights in proportion to exp(gain / temperature) and returns their sum.
inline double to_weights(double* gains, int slots, double temperature = 1) {
  kernel().exponentiate(gains, slots, gains[best_slot(gains, slots)], 1 / temperature);
  double total = 0;
  for (int k = 0; k < slots; ++k) total += gains[k];
  return total;
}

// At temperature 1 this is a Gibbs step. Overwrites the gains.
inline int draw_slot(double* gains, int slots, double temperature, Random& random) {
  double left = to_weights(gains, slots, temperature) * random.uniform();
  int last = 0;
  for (int k = 0; k < slots; ++k) {
    if (gains[k] > 0) last = k;
    if ((left -= gains[k]) < 0) break;
  }
  return last;
}

}  // namespace coblock
