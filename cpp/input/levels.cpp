#include "input/levels.hpp"

#include "core/text.hpp"
#include "data/limits.hpp"
#include "input/categories.hpp"

namespace coblock {

std::vector<std::string> common_order(std::vector<std::vector<std::string>> orders) {
  if (orders.empty()) {
    throw InputError(
        "y holds text with no order, but the ordinal model needs one: make every column an ordered "
        "factor or ordered categorical, code the levels as numbers, or use model 'categorical'");
  }
  std::vector<std::string> common;
  for (;;) {
    orders.erase(std::remove(orders.begin(), orders.end(), std::vector<std::string>()),
                 orders.end());
    if (orders.empty()) return common;
    const auto follows_another = [&](const std::string& level) {
      return std::any_of(orders.begin(), orders.end(), [&](const auto& order) {
        return std::find(order.begin() + 1, order.end(), level) != order.end();
      });
    };
    std::optional<std::string> lowest;
    for (const auto& order : orders) {
      if (order[0] == lowest || follows_another(order[0])) continue;
      if (lowest) {
        throw InputError("the columns of y do not share one scale: none says whether " +
                         in_quotes(*lowest) + " comes before or after " + in_quotes(order[0]) +
                         "; give them all the same levels");
      }
      lowest = order[0];
    }
    if (!lowest) {
      throw InputError("the columns of y disagree on where the level " + in_quotes(orders[0][0]) +
                       " comes; give them all the same levels in the same order");
    }
    common.push_back(*lowest);
    for (auto& order : orders) {
      if (order[0] == lowest) order.erase(order.begin());
    }
  }
}

Input numbers_as_text(Input input, Workers& workers) {
  const bool with_zero = input.cells.unlisted() > 0 && !input.absent_missing;
  if (with_zero) throw InputError("y is sparse with zeros, but the levels of the fit are text");
  const std::vector<double> numbers = numeric_categories(input.cells, false, Cell::kLevel, workers);
  std::vector<int> codes;
  input.cells.for_each(workers, [&](int, int, double value) {
    const auto rank = std::lower_bound(numbers.begin(), numbers.end(), value) - numbers.begin();
    codes.push_back(std::isnan(value) ? kMissingInteger : static_cast<int>(rank));
  });
  input.cells.values = {{}, std::move(codes)};
  input.text = true;
  for (const double number : numbers) input.levels.push_back(number_text(number));
  return input;
}

}  // namespace coblock
