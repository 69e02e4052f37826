// Random variables from the engine's own generator and special functions.
#pragma once
#include "core/random.hpp"

namespace coblock {

double draw_exponential(Random& random);  // positive, with mean 1
double draw_normal(Random& random);
double draw_poisson(double mean, Random& random);

// A negative binomial count with this mean and variance mean + mean^2 / size, given that it is not
// 0.
double draw_positive_negbin(double mean, double size, Random& random);

// How many trials fail before one succeeds, at a positive probability.
double draw_failures(double probability, Random& random);

// A position, with probability in proportion to the steps of the rising `cumulative`.
int draw_position(const std::vector<double>& cumulative, Random& random);

// Picks each of 0 .. count - 1 with one probability, at a cost that follows the number picked.
void draw_subset(int count, double probability, Random& random, std::vector<int>& picked);

}  // namespace coblock
