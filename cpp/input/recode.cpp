#include "input/recode.hpp"

#include "core/text.hpp"

namespace coblock {

double recoding_unit(const Cells& cells, Workers& workers) {
  std::vector<double> positive;
  cells.for_each(workers, [&](int, int, double value) {
    if (value > 0) positive.push_back(value);
  });
  if (positive.empty()) return 1;
  const auto quartile = positive.begin() + static_cast<std::ptrdiff_t>((positive.size() - 1) / 4);
  std::nth_element(positive.begin(), quartile, positive.end());
  return *quartile;
}

Cells recoded(const Cells& cells, double unit, const NodeNames& names, Workers& workers) {
  int unit_exponent = 0;
  const double unit_fraction = std::frexp(unit, &unit_exponent);
  std::vector<int> steps;
  steps.reserve(static_cast<std::size_t>(cells.listed()));
  FirstCell refused;
  cells.for_each(workers, [&](int row, int col, double value) {
    if (value < 0 || std::isinf(value)) refused.note(row, col, value);
    if (!(value > 0) || refused) return steps.push_back(std::isnan(value) ? kMissingInteger : 0);
    // Exponents, since the ratio itself may overflow or be rounded across a step.
    int exponent = 0;
    const bool reaches = std::frexp(value, &exponent) >= unit_fraction;
    steps.push_back(std::max(1, exponent - unit_exponent + reaches));
  });
  if (refused) {
    throw InputError("y holds " + number_text(refused.value) + " at " +
                     names.place(refused.row, refused.col) +
                     ", but the log recoding takes only finite numbers from 0 up");
  }
  Cells result = cells;
  result.values = {{}, std::move(steps)};
  return result;
}

}  // namespace coblock
