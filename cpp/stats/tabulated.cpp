#include "stats/tabulated.hpp"

namespace coblock {

double Tabulated::mean() const {
  double sum = 0;
  for (int i = 0; i < length(at); ++i) sum += probability[i] * at[i];
  return sum;
}

double Tabulated::quantile(double share_below) const {
  int i = 0;
  for (; i + 1 < length(at) && share_below > probability[i]; ++i) share_below -= probability[i];
  const double within = probability[i] > 0 ? std::min(share_below / probability[i], 1.0) - 0.5 : 0;
  const int neighbour = std::clamp(i + (within < 0 ? -1 : 1), 0, length(at) - 1);
  return at[i] + std::abs(within) * (at[neighbour] - at[i]);
}

// The points are the roots of the distribution's orthogonal polynomial of degree `count`. Each
// polynomial is (x - centre) times the one before, less `ratio` times the one before that.
std::vector<std::pair<double, double>> Tabulated::condensed(int count) const {
  const double middle = mean(), width = at.back() - at.front();
  std::vector<double> centre, ratio;
  const auto polynomial = [&](double point, double* squares = nullptr) {
    double before = 0, now = 1, norm = 1;
    for (int j = 0; j < length(centre); ++j) {
      if (squares) *squares += now * now / (norm *= ratio[j]);
      before = std::exchange(now, ((point - middle) / width - centre[j]) * now - ratio[j] * before);
    }
    return now;
  };
  for (double last_norm = 1; length(centre) < count && width > 0;) {
    double norm = 0, moment = 0;
    for (int i = 0; i < length(at); ++i) {
      const double value = polynomial(at[i]), mass = probability[i] * value * value;
      norm += mass;
      moment += mass * (at[i] - middle) / width;
    }
    if (!(norm > 0)) break;
    centre.push_back(moment / norm);
    ratio.push_back(norm / std::exchange(last_norm, norm));
  }
  constexpr int kHalvings = 40;
  std::vector<std::pair<double, double>> points;
  for (int i = 1; i < length(at) && !centre.empty(); ++i) {
    double low = at[i - 1], high = at[i], squares = 0;
    const bool rises = polynomial(low) < 0;
    if (rises == (polynomial(high) < 0)) continue;
    for (int halvings = 0; halvings < kHalvings; ++halvings) {
      const double half = 0.5 * (low + high);
      ((polynomial(half) < 0) == rises ? low : high) = half;
    }
    polynomial(low, &squares);
    points.emplace_back(low, 1 / squares);
  }
  if (points.empty() || points.size() != centre.size()) return {{middle, 1}};
  return points;
}

}  // namespace coblock
