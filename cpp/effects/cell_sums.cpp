#include "effects/cell_sums.hpp"

namespace coblock {
namespace {

using spline::Knots;
using spline::Stencil;

// A sum over the ties is cut in at most this many, whatever the threads.
constexpr int kPieces = 8;

std::array<double, 2> extremes(const std::vector<double>& values) {
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  return {*least, *most};
}

Knots shares_for(std::array<double, 2> range, double step) {
  return Knots::around(range[0] / step, range[1] / step);
}

void add_to(Knots& sum, const Knots& part) {
  for (int knot = part.first; knot < part.end(); ++knot) sum[knot] += part[knot];
}

}  // namespace

Additive zeros_for(const Partition& partition) {
  return {std::vector<double>(partition.labels[kRows].size()),
          std::vector<double>(partition.labels[kCols].size()),
          std::vector<double>(std::size_t{1} * partition.count[kRows] * partition.count[kCols])};
}

SummedCurve::SummedCurve(const std::function<double(double)>& f, double step,
                         const std::vector<double>& effects, double least, double most)
    : step_(step),
      effects_(effects),
      blank_shares_(shares_for(extremes(effects), step)),
      blank_curve_(shares_for({least, most}, step)),
      table_(spline::table_of(f, step, blank_shares_.first + blank_curve_.first,
                              blank_shares_.end() + blank_curve_.end(), 2)) {}

Knots SummedCurve::of(const std::vector<int>& nodes, const std::vector<double>& weights) const {
  Knots shares = blank_shares_, curve = blank_curve_;
  for (const int node : nodes) {
    shares.share(Stencil(effects_[node] / step_), weights.empty() ? 1 : weights[node]);
  }
  for (int n = shares.first; n < shares.end(); ++n) {
    const double share = shares[n];
    for (int x = curve.first; share != 0 && x < curve.end(); ++x) curve[x] += share * table_[n + x];
  }
  return curve;
}

CellSums::CellSums(const Observations& cells, const Partition& partition, const Additive& predictor,
                   const std::vector<double>& offsets, double step, Workers& workers)
    : cells_(cells),
      partition_(partition),
      predictor_(predictor),
      offsets_(offsets),
      step_(step),
      workers_(workers),
      members_{members_of(partition.labels[kRows], partition.count[kRows]),
               members_of(partition.labels[kCols], partition.count[kCols])} {}

int CellSums::rows_per_task() const {
  constexpr double kTiesPerTask = 4000;
  const double rows = cells_.shape[kRows];
  return 1 +
         static_cast<int>(std::min(rows, kTiesPerTask * rows / (1 + length(cells_.rows.index))));
}

int CellSums::block_of(int side, int cluster, int group) const {
  return side == kRows ? cluster * partition_.count[kCols] + group
                       : group * partition_.count[kCols] + cluster;
}

// Of a node's effect plus any of `blocks`.
std::array<double, 2> CellSums::range_of(int side, const std::vector<double>& blocks) const {
  const auto own = extremes(predictor_[side]), t = extremes(blocks);
  return {own[0] + t[0], own[1] + t[1]};
}

void CellSums::add_zeros(int part, const CellTerms& terms, const Additive* factor,
                         std::vector<double>& sums) const {
  const int fewer = cells_.shape[kRows] < cells_.shape[kCols] ? kRows : kCols;
  const int side = part == kBlocks ? fewer : part, other = 1 - side;
  const auto [least, most] = range_of(side, predictor_[kBlocks]);
  const SummedCurve curves(terms.of_zero, step_, predictor_[other], least, most);
  for (int group = 0; group < partition_.count[other]; ++group) {
    workers_.checkpoint();
    const Knots plain = curves.of(members_[other][group]);
    const Knots weighted = factor ? curves.of(members_[other][group], (*factor)[other]) : Knots();
    for (int node = 0; node < cells_.shape[side]; ++node) {
      const int block = block_of(side, partition_.labels[side][node], group);
      const Stencil x((predictor_[side][node] + predictor_[kBlocks][block]) / step_);
      double sum = plain.at(x);
      if (factor) sum = sum * ((*factor)[side][node] + (*factor)[kBlocks][block]) + weighted.at(x);
      sums[part == kBlocks ? block : node] += sum;
    }
  }
}

std::vector<double> CellSums::by(int part, const CellTerms& terms, const Additive* factor) const {
  std::vector<double> sums(predictor_[part].size());
  if (!cells_.background_missing) add_zeros(part, terms, factor, sums);
  for_ties([&](int tie, int row, int col, int block) {
    const double term = terms.of_tie[tie] - (terms.displaced.empty() ? 0 : terms.displaced[tie]);
    sums[part == kRows   ? row
         : part == kCols ? col
                         : block] += factor ? term * cell_of(*factor, row, col, block) : term;
  });
  return sums;
}

Additive CellSums::of_ties(const std::vector<double>& values) const {
  Additive sums = zeros_for(partition_);
  for_ties([&](int tie, int row, int col, int block) {
    sums[kRows][row] += values[tie];
    sums[kCols][col] += values[tie];
    sums[kBlocks][block] += values[tie];
  });
  return sums;
}

Evidence CellSums::evidence(const std::vector<double>& spread) const {
  std::vector<std::vector<double>> moved(spread.empty() ? 1 : 2, predictor_[kBlocks]);
  for (int block = 0; block < length(spread); ++block) {
    moved[0][block] -= spread[block];
    moved[1][block] += spread[block];
  }
  const double share = 1.0 / length(moved);
  const auto of_rows = extremes(predictor_[kRows]);
  const std::array<double, 2> of_cols{range_of(kCols, moved.front())[0],
                                      range_of(kCols, moved.back())[1]};
  const Knots blank_rows = shares_for(of_rows, step_), blank_cols = shares_for(of_cols, step_);
  Knots zeros(blank_rows.first + blank_cols.first, blank_rows.end() + blank_cols.end());
  for (int k = 0; k < partition_.count[kRows] && !cells_.background_missing; ++k) {
    workers_.checkpoint();
    Knots rows = blank_rows, cols = blank_cols;
    for (const int row : members_[kRows][k]) rows.share(Stencil(predictor_[kRows][row] / step_), 1);
    for (const std::vector<double>& t : moved) {
      for (int col = 0; col < cells_.shape[kCols]; ++col) {
        const double x =
            predictor_[kCols][col] + t[block_of(kRows, k, partition_.labels[kCols][col])];
        cols.share(Stencil(x / step_), share);
      }
    }
    for (int m = rows.first; m < rows.end(); ++m) {
      for (int n = cols.first; n < cols.end(); ++n) zeros[m + n] += rows[m] * cols[n];
    }
  }
  zeros = spline::sharpened(zeros);  // Each went through two stencils, and a tie goes through one.

  Knots blank = zeros;
  if (!offsets_.empty()) {
    const Knots ties = shares_for({-kLargestPredictor, kLargestPredictor}, step_);
    blank = {std::min(zeros.first, ties.first), std::max(zeros.end(), ties.end())};
  }
  blank = {blank.first, blank.end()};
  std::vector<std::array<Knots, 2>> pieces(kPieces, {blank, blank});
  const int grain = std::max(rows_per_task(), cells_.shape[kRows] / kPieces + 1);
  workers_.for_ranges(cells_.shape[kRows], grain, [&](int first, int end) {
    auto& [cells, totals] = pieces[first / grain];
    for (int row = first; row < end; ++row) {
      for (int tie = cells_.rows.start[row]; tie < cells_.rows.start[row + 1]; ++tie) {
        const int col = cells_.rows.index[tie];
        const int block =
            block_of(kRows, partition_.labels[kRows][row], partition_.labels[kCols][col]);
        const double y = cells_.rows.value[tie];
        const bool stays = !cells_.background_missing && offsets_.empty() && !std::isnan(y);
        for (const std::vector<double>& t : moved) {
          const double x = predictor_[kRows][row] + (predictor_[kCols][col] + t[block]);
          if (!stays && !cells_.background_missing) cells.share(Stencil(x / step_), -share);
          if (std::isnan(y)) continue;
          const Stencil own(with_offset(x, tie) / step_);
          if (!stays) cells.share(own, share);
          totals.share(own, share * y);
        }
      }
    }
  });
  add_to(pieces[0][0], zeros);
  for (int piece = 1; piece < kPieces; ++piece) {
    for (const int i : {0, 1}) add_to(pieces[0][i], pieces[piece][i]);
  }
  const Knots cells = spline::sharpened(pieces[0][0]), totals = spline::sharpened(pieces[0][1]);
  Evidence evidence{{}, {}, {}, cells_.frequencies};
  for (int knot = cells.first; knot < cells.end(); ++knot) {
    if (cells[knot] == 0 && totals[knot] == 0) continue;
    evidence.at.push_back(knot * step_);
    evidence.cells.push_back(cells[knot]);
    evidence.totals.push_back(totals[knot]);
  }
  return evidence;
}

}  // namespace coblock
