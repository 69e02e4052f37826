// Moves a row and a column together.
//
// A row and a column that share a large cell hold each other in place: whichever moves first loses
// far more than any heat allows, and so does a split of either's cluster. A kick changes both sides
// at once, and lets the other nodes adapt.
#pragma once
#include "search/climber.hpp"

namespace coblock {

class Kicker {
 public:
  explicit Kicker(const Parts& parts);

  // The result is within the limits and near a local optimum, which may be worse than the start.
  void kick(Climber& climber) const;

 private:
  struct StoredCell {
    int part, row, col;
    double weight_so_far;
  };

  std::vector<StoredCell> cells_;
};

}  // namespace coblock
