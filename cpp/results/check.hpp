// Whether a fit's model suits its data: the rules and their words.
#pragma once
#include "model/problem.hpp"

namespace coblock {

struct CheckLine {
  std::string name, verdict;
  double observed = kMissing, expected = kMissing;
  int direction = 0;  // 1 or -1 if it is flagged as too high or too low

  bool flagged() const { return direction != 0; }
  double ratio() const { return expected > 0 ? observed / expected : kMissing; }
};

struct ModelCheck {
  CheckLine spread, zeros;
  std::array<CheckLine, 2> totals;
  CheckLine alone;

  std::array<CheckLine, 5> lines() const {
    return {spread, zeros, totals[kRows], totals[kCols], alone};
  }
};

ModelCheck check_model(const Problem& problem, const Partition& partition, Workers& workers);

// The same flags, without reading the cells of a model that fits all their lines by construction.
ModelCheck flags_of_model(const Problem& problem, const Partition& partition, Workers& workers);

// Whether complete counts spread too far even if each node has its own activity.
bool too_tight_with_activities(const Problem& problem, const Partition& partition,
                               Workers& workers);

}  // namespace coblock
