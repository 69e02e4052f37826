#include "input/categories.hpp"

#include "core/text.hpp"
#include "data/limits.hpp"

namespace coblock {
namespace {

// Stops at the limit, so that a column of identifiers is refused at once.
template <class T>
void add_category(std::vector<T>& categories, const T& value, Cell cell, const char* advice) {
  const auto at = std::lower_bound(categories.begin(), categories.end(), value);
  if (at != categories.end() && *at == value) return;
  if (cell == Cell::kLevel && length(categories) == kMostLevels) {
    throw InputError("y has more than " + count_text(kMostLevels) +
                     " distinct values, the most levels that the ordinal model takes: bin them, or "
                     "use model 'negbin' for counts or 'gaussian' for measurements");
  }
  if (length(categories) == kMostCategories) {
    throw InputError(
        "y has more than " + count_text(kMostCategories) +
        " distinct values, the most categories that the categorical model takes: " + advice);
  }
  categories.insert(at, value);
}

[[noreturn]] void refuse_unseen(const std::string& category, const FirstCell& cell,
                                const NodeNames& names) {
  throw InputError("y holds " + category + " at " + names.place(cell.row, cell.col) +
                   ", an unseen category: it is not among those of the fitted data");
}

}  // namespace

std::vector<double> numeric_categories(const Cells& cells, bool with_zero, Cell cell,
                                       Workers& workers) {
  std::vector<double> categories(with_zero, 0.0);
  cells.for_each(workers, [&](int, int, double value) {
    if (std::isnan(value)) return;
    add_category(categories, value + 0.0, cell, "bin them, or use model 'poisson' or 'gaussian'");
  });
  return categories;
}

std::vector<std::string> text_categories(const Cells& cells, const std::vector<std::string>& levels,
                                         Cell cell, Workers& workers) {
  std::vector<char> seen(levels.size());
  std::vector<std::string> categories;
  cells.for_each(workers, [&](int, int, double code) {
    if (std::isnan(code) || std::exchange(seen[static_cast<std::size_t>(code)], 1)) return;
    add_category(categories, levels[static_cast<std::size_t>(code)], cell,
                 "does a column hold names, identifiers or numbers written as text?");
  });
  return categories;
}

Cells ranked_text(Cells cells, const std::vector<std::string>& levels,
                  const std::vector<std::string>& categories, const NodeNames& names,
                  Workers& workers) {
  std::vector<int> rank_of_level, ranks;
  for (const std::string& level : levels) {
    const auto at = std::find(categories.begin(), categories.end(), level);
    const bool known = at != categories.end();
    rank_of_level.push_back(known ? static_cast<int>(at - categories.begin()) : -1);
  }
  ranks.reserve(static_cast<std::size_t>(cells.listed()));
  FirstCell unseen;
  cells.for_each(workers, [&](int row, int col, double code) {
    ranks.push_back(std::isnan(code) ? kMissingInteger
                                     : rank_of_level[static_cast<std::size_t>(code)]);
    if (ranks.back() == -1) unseen.note(row, col, code);
  });
  if (unseen)
    refuse_unseen(in_quotes(levels[static_cast<std::size_t>(unseen.value)]), unseen, names);
  cells.values = {{}, std::move(ranks)};
  return cells;
}

void check_categories(const Cells& cells, const std::vector<double>& categories,
                      const NodeNames& names, Workers& workers) {
  FirstCell unseen;
  cells.for_each(workers, [&](int row, int col, double value) {
    if (std::isnan(value) || std::binary_search(categories.begin(), categories.end(), value))
      return;
    unseen.note(row, col, value);
  });
  if (unseen) refuse_unseen(number_text(unseen.value), unseen, names);
}

}  // namespace coblock
