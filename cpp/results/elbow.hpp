// Where more clusters stop paying.
#pragma once
#include "core/base.hpp"

namespace coblock {

// `explained[k - 1]` is how much k clusters explain. The score of a number is what it explains
// beyond half as many, less several times what twice as many would add, as a share of all
// that it explains. Higher is better.
double elbow_score(const std::vector<double>& explained, int count);

// The best number from `least`, which is 2 or more, up to `most`.
int elbow(const std::vector<double>& explained, int least, int most);

}  // namespace coblock
