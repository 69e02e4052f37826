#include "sampler/count_prior.hpp"

#include "core/math.hpp"

namespace coblock {

double CountPrior::score(int occupied) {
  if (occupied > most_) return -kInfinity;
  if (occupied >= length(known_)) known_.resize(occupied + 1, kMissing);
  if (!std::isnan(known_[occupied])) return known_[occupied];

  // The count score falls with K, so later terms are below 1 / 20! of the first.
  constexpr int kMostEmpty = 20;
  const double first = problem_.label_prior(side_).count_score(occupied);
  double sum = 1, factorial = 1;
  for (int empty = 1; empty <= std::min(kMostEmpty, most_ - occupied); ++empty) {
    factorial *= empty;
    sum += math::exp(problem_.label_prior(side_).count_score(occupied + empty) - first) / factorial;
  }
  return known_[occupied] = first + math::log(sum);
}

}  // namespace coblock
