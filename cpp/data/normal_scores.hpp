// Numbers as the normal scores of their ranks within their column, and back.
//
// The value of rank r among n has the normal quantile of (r - 1/2) / n. Equal values share a slice
// of the normal distribution: each has the slice's mean as its score, and carries the slice's
// variance along. Without that, a cluster of equal values would have no spread, and would pay.
#pragma once
#include "core/workers.hpp"
#include "data/data.hpp"

namespace coblock {

class NormalScores {
 public:
  // `columns` lists every observed cell.
  NormalScores(const Ties& columns, Workers& workers);

  // The scores of the same columns, or of other values in them. A value that its column did not
  // have lies between the scores of its neighbours, or at the end.
  Ties of(const Ties& columns, Workers& workers) const;

  // Rises with the score, within the column's range. NaN for a column with no observed cell.
  double value_at(int col, double score) const;

 private:
  std::vector<std::vector<double>> sorted_;
};

}  // namespace coblock
