#include "results/elbow.hpp"

namespace coblock {

double elbow_score(const std::vector<double>& explained, int count) {
  constexpr double kWeightOfDoubling = 4;  // Raising it gives more clusters.
  const auto at = [&](int clusters) {
    return explained[std::min(clusters, length(explained)) - 1];
  };
  const double half = (at(count / 2) + at((count + 1) / 2)) / 2;
  const double own = at(count) - at(1);
  return own > 0 ? (at(count) - half - kWeightOfDoubling * (at(2 * count) - at(count))) / own
                 : -kInfinity;
}

int elbow(const std::vector<double>& explained, int least, int most) {
  int best = least;
  for (int count = least + 1; count <= most; ++count) {
    if (elbow_score(explained, count) > elbow_score(explained, best)) best = count;
  }
  return best;
}

}  // namespace coblock
