// Where each block's posterior peaks. A node's log likelihood at those points is close to its gain
// in a large cluster, and costs a small part of the integrals.
#pragma once
#include "effects/effect_link.hpp"

namespace coblock {

class PeakTable {
 public:
  void resize(std::size_t clusters, std::size_t groups);

  // Scores cluster k, and notes its peaks.
  double score(int k, const EffectLink& link, const std::vector<double>& unit, const Strip& strip);

  // A node's strip as [group][plane], the form that the next takes.
  void turn(const double* strip, std::size_t planes, std::vector<double>& turned) const;

  double rough_gain(int k, const std::vector<double>& turned) const;

 private:
  struct Peak {
    double t = 0;
    spline::Stencil knots{spline::kBefore};
  };

  std::size_t groups_ = 0;
  std::vector<Peak> peaks_;  // [cluster][group]
};

}  // namespace coblock
