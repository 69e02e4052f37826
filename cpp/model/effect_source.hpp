// Draws the cells of a model with row and column effects.
#pragma once
#include "model/simulate.hpp"

namespace coblock {

class EffectSource {
 public:
  // Draws the effects. Throws InputError if they make a cell's mean too large.
  EffectSource(const Design& design, const std::array<Labels, 2>& labels, Random& random);

  const std::array<std::vector<double>, 2>& effects() const { return effects_; }

  // The expected number of cells that are not zero.
  double nonzero_cells(Workers& workers) const;

  // Appends the column and value of those in one row and column cluster, at a cost that follows
  // their number.
  void draw(int row, int g, Random& random, std::vector<std::pair<int, double>>& cells) const;

 private:
  // The predictor less the column's effect.
  double base(int row, int g) const {
    return effects_[kRows][row] + t_[row_labels_[row] * members_.size() + g];
  }

  double nonzero_share(double x) const { return 1 - model_.law(x).of_zero; }

  const EffectModel& model_;
  Labels row_labels_;
  std::array<std::vector<double>, 2> effects_;
  std::vector<std::vector<int>> members_;  // of each column cluster, the largest effect first
  std::vector<double> t_;                  // of each block
  std::array<double, 2> bases_;            // bounds on base()
};

// Block means that differ between every two clusters by more than their nodes' effects could.
std::vector<double> default_means_with_effects(const Design& design);

}  // namespace coblock
