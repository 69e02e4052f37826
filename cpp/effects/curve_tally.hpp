// The statistics of one side's nodes under a model with effects, by the clusters of the other.
//
// A node's planes are nonzero in every group, and too many to keep, so they are worked out when
// needed. Each cell's weight is shared among the knots around its u; a table of the cumulant then
// turns those shares into the curve in t. A cell that is not stored is part of its group's shares,
// which are summed once.
#pragma once
#include "effects/effect_link.hpp"

namespace coblock {

class CurveTally {
 public:
  // `ties` are encoded, and have their effects and offsets.
  CurveTally(const EffectLink& link, int side, const Ties& ties, Labels group_of, int groups);

  // Adds sign times the nodes' statistics to a strip.
  void add(const int* nodes, int count, double sign, double* strip) const;

 private:
  void share_ties(int node, double sign, double* shares, double* strip) const;

  const EffectLink& link_;
  const Ties ties_;
  const std::vector<double>& opposite_effects_;
  const Labels group_of_;
  const int groups_, width_;
  int first_knot_, knots_;  // that the opposite effects touch, with any offset
  std::vector<spline::Stencil> opposite_;
  std::vector<double> background_;  // [knot][group]
  spline::Knots table_;
};

}  // namespace coblock
