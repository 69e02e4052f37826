#include "input/column.hpp"

#include "core/text.hpp"
#include "input/survey.hpp"

#include <set>

namespace coblock {
namespace {

// Numbers with no more distinct values than this are categories, if most of them repeat. Raising it
// ignores the order of more scales and counts.
constexpr int kFewValues = 10;

// Text with more categories than this is left out. Raising it lets in columns whose categories are
// too rare to tell clusters apart, and costs memory in proportion.
constexpr int kMostTextCategories = 64;

// The distinct values of a column, which it stops collecting when there are too many to matter.
struct Distinct {
  Distinct(const Column& column, int rows) {
    for (int row = 0; row < rows; ++row) {
      const double value = column.values[row];
      counts_up = counts_up && value == column.values[0] + row && value == std::floor(value);
      if (std::isnan(value)) continue;
      ++observed;
      if (count() <= kMostTextCategories) values.insert(value + 0.0);
    }
  }

  int count() const { return length(values); }
  bool mostly_repeat() const { return 2 * count() <= observed; }

  std::set<double> values;
  int observed = 0;
  bool counts_up = true;  // by one from each row to the next
};

std::vector<std::string> categories_of(const Column& column, const Distinct& distinct) {
  if (column.ordered) return column.order;
  std::vector<std::string> texts;
  for (const double value : distinct.values) {
    texts.push_back(column.levels ? (*column.levels)[static_cast<int>(value)] : number_text(value));
  }
  std::sort(texts.begin(), texts.end());
  return texts;
}

// A text that is no number, if most of the column's others are; else empty.
std::string stray_text(const Column& column, const Distinct& distinct) {
  std::vector<std::string> words;
  for (const double code : distinct.values) {
    const std::string& text = (*column.levels)[static_cast<int>(code)];
    const bool is_number = text.find_first_not_of("0123456789+-.,eE ") == text.npos &&
                           text.find_first_of("0123456789") != text.npos;
    if (!is_number) words.push_back(text);
  }
  constexpr int kNumbersPerWord = 10;
  return !words.empty() && length(words) * kNumbersPerWord < distinct.count() ? words[0] : "";
}

std::string why_left_out(const Column& column, const Distinct& distinct) {
  if (distinct.observed == 0) return "it is empty";
  if (distinct.count() == 1) return "it has only one value";
  if (!column.levels && !column.factor) {
    return distinct.counts_up && distinct.count() > kFewValues ? "it only numbers the rows" : "";
  }
  if (const std::string stray = column.levels ? stray_text(column, distinct) : "";
      !stray.empty() && !column.ordered) {
    return "its numbers are text, beside " + in_quotes(stray) + "; convert them to use it";
  }
  if (distinct.count() > kMostTextCategories) {
    return "it has more than " + count_text(kMostTextCategories) + " different values, as names do";
  }
  const bool all_differ = distinct.count() == distinct.observed && distinct.count() > 2;
  if (!column.ordered &&
      (all_differ || (distinct.count() > kFewValues && !distinct.mostly_repeat()))) {
    return "most of its values occur only once, as names do";
  }
  return "";
}

}  // namespace

std::vector<Column> columns_of(const Input& matrix, Workers& workers) {
  const auto [rows, cols] = matrix.cells.shape;
  if (!matrix.cells.start.empty()) {
    throw InputError(
        "the mixed model takes a table or a dense matrix, but y is sparse: name a model for it, or "
        "give several matrices by name");
  }
  std::vector<std::vector<double>> values(cols, std::vector<double>(rows));
  matrix.cells.for_each(workers, [&](int row, int col, double x) { values[col][row] = x; });
  Column like;
  like.factor = matrix.factors;
  if (matrix.text) like.levels = std::make_shared<std::vector<std::string>>(matrix.levels);
  std::vector<Column> columns(cols, like);
  for (int col = 0; col < cols; ++col) columns[col].values.numbers = std::move(values[col]);
  return columns;
}

ColumnUse use_of(const Column& column, int rows, const std::string& asked) {
  if (!column.unusable.empty())
    return {"", "it holds " + column.unusable + ", not numbers or text"};
  const Distinct distinct(column, rows);
  const bool text = column.levels != nullptr, nominal = text || column.factor;
  if (asked != "auto" && distinct.observed > 0) {
    const Family& family = family_named(asked);
    ColumnUse use{asked, "as requested", {}, text, nominal && has_categories(family.cell)};
    if (family.cell == Cell::kCategory || column.ordered) {
      use.categories = categories_of(column, distinct);
    }
    use.alone = (family.cell == Cell::kReal && !family.by_rank) ||
                (family.cell == Cell::kCategory && distinct.count() > kMostTextCategories);
    return use;
  }
  if (std::string why = why_left_out(column, distinct); !why.empty()) return {"", std::move(why)};
  if (!nominal && distinct.values == std::set<double>{0, 1}) return {"bernoulli", "0 and 1"};
  const bool few =
      distinct.count() == 2 || (distinct.count() <= kFewValues && distinct.mostly_repeat());
  if (!nominal && !few) return {"ranks", "numbers, by their ranks"};
  const char* const reason = column.ordered ? "ordered categories"
                             : nominal      ? "categories"
                                            : "numbers with few values";
  return {"categorical", reason, categories_of(column, distinct), text, nominal};
}

}  // namespace coblock
