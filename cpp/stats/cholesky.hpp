// Small symmetric systems of linear equations.
#pragma once
#include "core/base.hpp"

namespace coblock {

using SquareMatrix = std::vector<std::vector<double>>;

class Cholesky {
 public:
  // Reads the lower triangle. An unknown whose pivot is not above its `least_pivot` depends on the
  // ones before it, and is left out.
  Cholesky(SquareMatrix matrix, const std::vector<double>& least_pivot) : root_(std::move(matrix)) {
    for (int i = 0; i < length(root_); ++i) {
      for (int j = 0; j <= i; ++j) {
        double rest = root_[i][j];
        for (int k = 0; k < j; ++k) rest -= root_[i][k] * root_[j][k];
        root_[i][j] = j < i ? over_pivot(rest, j) : rest > least_pivot[i] ? std::sqrt(rest) : 0;
      }
    }
  }

  bool is_left_out(int i) const { return root_[i][i] == 0; }

  std::vector<double> solve(std::vector<double> x) const {
    for (int i = 0; i < length(x); ++i) {
      for (int j = 0; j < i; ++j) x[i] -= root_[i][j] * x[j];
      x[i] = over_pivot(x[i], i);
    }
    for (int i = length(x) - 1; i >= 0; --i) {
      for (int j = i + 1; j < length(x); ++j) x[i] -= root_[j][i] * x[j];
      x[i] = over_pivot(x[i], i);
    }
    return x;
  }

 private:
  double over_pivot(double x, int i) const { return is_left_out(i) ? 0 : x / root_[i][i]; }

  SquareMatrix root_;
};

}  // namespace coblock
