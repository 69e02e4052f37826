// Sums of a function of each observed cell's predictor, by row, by column and by block. The zeros
// that are not stored cost only nodes x clusters, since they differ by their effects alone.
#pragma once
#include "core/spline.hpp"
#include "core/workers.hpp"
#include "data/partition.hpp"
#include "effects/observations.hpp"

namespace coblock {

// A number for each row, column and block; a cell has the sum of its three.
constexpr int kBlocks = 2;
using Additive = std::array<std::vector<double>, 3>;  // blocks are [row cluster][column cluster]

Additive zeros_for(const Partition& partition);

// One number for each cell: a smooth function of its predictor for the zeros that are not stored,
// and given for the ties.
struct CellTerms {
  std::function<double(double)> of_zero;
  std::vector<double> of_tie;     // 0 at a missing cell
  std::vector<double> displaced;  // of_zero at each tie; empty on a missing background
};

// x -> the sum of weight * f(effect + x) over some nodes, for x within a range.
class SummedCurve {
 public:
  // `effects` are those of all nodes of the side.
  SummedCurve(const std::function<double(double)>& f, double step,
              const std::vector<double>& effects, double least, double most);

  // Each weighs 1 if `weights` is empty. Evaluate the result at Stencil(x / step).
  spline::Knots of(const std::vector<int>& nodes, const std::vector<double>& weights = {}) const;

 private:
  double step_;
  const std::vector<double>& effects_;
  spline::Knots blank_shares_, blank_curve_, table_;
};

class CellSums {
 public:
  // It goes on reading `predictor` and `offsets`, which may change between calls.
  CellSums(const Observations& cells, const Partition& partition, const Additive& predictor,
           const std::vector<double>& offsets, double step, Workers& workers);

  // Calls visit(tie, row, col, block) for every tie; `in_parallel` on all threads.
  template <class Visit>
  void for_ties(Visit visit, bool in_parallel = false) const {
    const auto rows = [&](int first, int end) {
      const int* const group = partition_.labels[kCols].data();
      for (int row = first; row < end; ++row) {
        const int first_block = partition_.labels[kRows][row] * partition_.count[kCols];
        for (int tie = cells_.rows.start[row]; tie < cells_.rows.start[row + 1]; ++tie) {
          const int col = cells_.rows.index[tie];
          visit(tie, row, col, first_block + group[col]);
        }
      }
    };
    workers_.checkpoint();
    if (!in_parallel) return rows(0, cells_.shape[kRows]);
    workers_.for_ranges(cells_.shape[kRows], rows_per_task(), rows);
  }

  // Two terms at once from f(y, x). y is 0 for the zeros that are not stored.
  template <class Function>
  void evaluate(Function f, std::array<CellTerms, 2>& terms) const {
    for (const int i : {0, 1}) {
      terms[i].of_zero = [f, i](double x) { return f(0.0, x)[i]; };
      terms[i].of_tie.resize(cells_.rows.index.size());
      terms[i].displaced.resize(cells_.background_missing ? 0 : cells_.rows.index.size());
    }
    const auto at_tie = [&](int tie, int row, int col, int block) {
      const double y = cells_.rows.value[tie], x = cell_of(predictor_, row, col, block);
      const auto own = std::isnan(y) ? std::array<double, 2>{} : f(y, with_offset(x, tie));
      for (const int i : {0, 1}) terms[i].of_tie[tie] = own[i];
      if (cells_.background_missing) return;
      const auto zero = f(0.0, x);
      for (const int i : {0, 1}) terms[i].displaced[tie] = zero[i];
    };
    for_ties(at_tie, true);
  }

  // For each row, column or block (`part`), the sum of its cells' terms, each times its cell of
  // `factor` if there is one.
  std::vector<double> by(int part, const CellTerms& terms, const Additive* factor = nullptr) const;

  // The same for numbers that only the ties have.
  Additive of_ties(const std::vector<double>& values) const;

  // Of all observed cells, or of two halves of each with its block's t moved by -/+ `spread`.
  Evidence evidence(const std::vector<double>& spread = {}) const;

  static double cell_of(const Additive& parts, int row, int col, int block) {
    return parts[kRows][row] + parts[kCols][col] + parts[kBlocks][block];
  }

 private:
  int rows_per_task() const;
  int block_of(int side, int cluster, int group) const;
  std::array<double, 2> range_of(int side, const std::vector<double>& blocks) const;
  void add_zeros(int part, const CellTerms& terms, const Additive* factor,
                 std::vector<double>& sums) const;

  double with_offset(double x, int tie) const {
    return offsets_.empty() ? x
                            : std::clamp(x + offsets_[tie], -kLargestPredictor, kLargestPredictor);
  }

  const Observations& cells_;
  const Partition& partition_;
  const Additive& predictor_;
  const std::vector<double>& offsets_;
  const double step_;
  Workers& workers_;
  std::array<std::vector<std::vector<int>>, 2> members_;
};

}  // namespace coblock
