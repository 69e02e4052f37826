#include "input/prepare.hpp"

#include "input/categories.hpp"
#include "input/covariates.hpp"
#include "input/levels.hpp"
#include "input/recode.hpp"
#include "core/text.hpp"
#include "data/limits.hpp"

namespace coblock {
namespace {

// Counts of all cells, listed or not.
struct Census {
  double missing, zeros;

  Census(const Cells& cells, const Survey& survey, bool absent_missing)
      : missing(survey.missing + (absent_missing ? cells.unlisted() : 0)),
        zeros(survey.zeros + (absent_missing ? 0 : cells.unlisted())) {}
};

// Calls store(row, col, value) for every cell that differs from the background, listed or not.
template <class Store>
void for_each_stored(const Cells& cells, bool absent_missing, bool background_missing,
                     Workers& workers, Store store) {
  const bool store_absent = cells.unlisted() > 0 && absent_missing != background_missing;
  std::vector<int> next_col(store_absent ? cells.shape[kRows] : 0);
  const auto store_absent_before = [&](int row, int end) {
    for (int col = std::exchange(next_col[row], end + 1); col < end; ++col) {
      store(row, col, absent_missing ? kMissing : 0);
    }
  };
  cells.for_each(workers, [&](int row, int col, double value) {
    if (store_absent) store_absent_before(row, col);
    if (background_missing ? !std::isnan(value) : value != 0) store(row, col, value);
  });
  for (int row = 0; row < length(next_col); ++row) store_absent_before(row, cells.shape[kCols]);
}

Ties stored_ties(const Cells& cells, const Survey& survey, bool absent_missing,
                 bool background_missing, Workers& workers) {
  const double stored = (absent_missing == background_missing ? cells.listed() : cells.total()) -
                        (background_missing ? survey.missing : survey.zeros);
  if (stored > kMostStoredCells) {
    throw InputError("y has " + count_text(stored) + " cells to store, above the limit of " +
                     count_text(kMostStoredCells));
  }
  // While cells are placed, start[row + 1] is that row's next free place; it ends as the row's end.
  const int rows = cells.shape[kRows];
  std::vector<int> start(rows + std::size_t{2}), index(static_cast<std::size_t>(stored));
  std::vector<double> value(survey.ones == stored ? 0 : index.size());
  for_each_stored(cells, absent_missing, background_missing, workers,
                  [&](int row, int, double) { ++start[row + 2]; });
  for (int row = 0; row < rows; ++row) start[row + 2] += start[row + 1];
  start.pop_back();
  for_each_stored(cells, absent_missing, background_missing, workers,
                  [&](int row, int col, double cell) {
                    const int place = start[row + 1]++;
                    // Only another thread that writes to the user's array can bring this about.
                    if (place >= length(index)) throw InputError("y changed while it was read");
                    index[place] = col;
                    if (!value.empty()) value[place] = std::isnan(cell) ? kMissing : cell + 0.0;
                  });
  return {std::move(start), std::move(index), std::move(value)};
}

void check_missing(const Family& family, const Input& input, const Census& census,
                   Workers& workers) {
  if (family.allows_missing || census.missing == 0) return;
  FirstCell first;
  input.cells.for_each(workers, [&](int row, int col, double value) {
    if (std::isnan(value)) first.note(row, col, value);
  });
  throw InputError(
      std::string("the ") + family.name + " model cannot take missing cells, but " +
      (first ? "y has one at " + input.names.place(first.row, first.col) : "absent is 'missing'") +
      ": use model 'poisson' or 'negbin', which leave them out, or fill them in");
}

void check_text(const Family& family, const Input& input, const Survey& survey) {
  const Cells& cells = input.cells;
  for (std::size_t i = 0; i < static_cast<std::size_t>(cells.listed()); ++i) {
    if (survey.not_count || cells.values[i] >= length(input.levels)) {
      throw InputError("the values of y must be positions among its levels");
    }
  }
  if (!has_categories(family.cell) && survey.observed) {
    const FirstCell& cell = survey.observed;
    throw InputError("y holds the text " + in_quotes(input.levels[static_cast<int>(cell.value)]) +
                     " at " + input.names.place(cell.row, cell.col) + ", but the " + family.name +
                     " model takes numbers: convert the text, or use model 'categorical'");
  }
  if (cells.unlisted() > 0 && !input.absent_missing) {
    throw InputError(
        "y holds text, so the cells that it does not store cannot be zero: set "
        "absent to 'missing'");
  }
}

void require_zero_category(const std::vector<double>& categories) {
  if (std::binary_search(categories.begin(), categories.end(), 0.0)) return;
  throw InputError(
      "the cells that y does not store are 0, an unseen category: it is not among "
      "those of the fitted data");
}

Input recoded(Input input, double unit, Workers& workers) {
  if (input.text || input.factors) {
    throw InputError("the log recoding takes numbers, but y holds text or categories");
  }
  input.cells = recoded(input.cells, unit, input.names, workers);
  input.recode = false;
  return input;
}

void put_in_order(std::vector<std::string>& texts, const std::vector<std::string>& order) {
  std::vector<std::string> sorted;
  for (const std::string& level : order) {
    if (std::binary_search(texts.begin(), texts.end(), level)) sorted.push_back(level);
  }
  for (const std::string& text : texts) {
    if (std::count(sorted.begin(), sorted.end(), text) == 1) continue;
    throw InputError("y holds " + in_quotes(text) +
                     ", which no ordered column has among its levels");
  }
  texts = std::move(sorted);
}

}  // namespace

PartData prepare(const Input& input, const std::string& model, Workers& workers,
                 Covariates covariates) {
  if (input.recode) {
    const double unit = recoding_unit(input.cells, workers);
    PartData part = prepare(recoded(input, unit, workers), model, workers, std::move(covariates));
    part.data.recoding_unit = unit;
    return part;
  }
  Cells cells = input.cells;
  Survey survey = survey_of(cells, workers);
  auto [family, reason] = choose_model(model, survey, input.text, input.factors);
  if (!survey.observed && (input.absent_missing || cells.unlisted() == 0)) {
    throw InputError("y has no observed cells: all are missing");
  }
  const bool ordered = family->cell == Cell::kLevel;
  if (ordered && !input.text && !input.orders.empty()) {
    return prepare(numbers_as_text(input, workers), model, workers, std::move(covariates));
  }
  Data data;
  data.shape = cells.shape;
  data.model = family->name;
  if (input.text) {
    check_text(*family, input, survey);
    data.category_names = text_categories(cells, input.levels, family->cell, workers);
    if (ordered || !input.orders.empty()) {
      put_in_order(data.category_names, common_order(input.orders));
    }
    for (int rank = 0; rank < length(data.category_names); ++rank) data.categories.push_back(rank);
    cells = ranked_text(cells, input.levels, data.category_names, input.names, workers);
    survey = survey_of(cells, workers);
  }
  const Census census(cells, survey, input.absent_missing);
  check_values(*family, survey, input.names);
  check_missing(*family, input, census, workers);
  if (family->by_rank && cells.unlisted() > 0 && !input.absent_missing) {
    throw InputError(
        "the ranks model gives every cell a score, so it cannot keep y sparse: make y dense, set "
        "absent to 'missing', or choose another model");
  }
  if (has_categories(family->cell) && !input.text) {
    data.categories = numeric_categories(cells, census.zeros > 0, family->cell, workers);
  }
  // Real values are centred for precision, which zeros that are not stored would forbid.
  data.background_missing = family->cell == Cell::kReal ? 2 * census.zeros <= cells.total()
                                                        : census.missing > census.zeros;
  data.background_missing |= family->by_rank;
  data.covariates = std::move(covariates);
  data.background_missing |= cover_most_cells(data.covariates, cells.total());
  data.rows = stored_ties(cells, survey, input.absent_missing, data.background_missing, workers);
  check_covariates(data, *family, input.names);
  return {std::move(data), std::move(reason), input.absent_missing};
}

Data prepare_like(const Input& input, const Data& fitted, Workers& workers, Covariates covariates) {
  const Family& family = family_named(fitted.model);
  const double unit = fitted.recoding_unit;
  Cells cells = unit > 0 ? recoded(input, unit, workers).cells : input.cells;
  Survey survey = survey_of(cells, workers);
  if (family.cell == Cell::kLevel && !input.text && !fitted.category_names.empty()) {
    return prepare_like(numbers_as_text(input, workers), fitted, workers, std::move(covariates));
  }
  if (input.text) check_text(family, input, survey);
  if (survey.observed && input.text == fitted.category_names.empty()) {
    throw InputError(input.text ? "y holds text, but the fitted categories are numbers"
                                : "y holds numbers, but the fitted categories are text");
  }
  if (input.text) {
    cells = ranked_text(cells, input.levels, fitted.category_names, input.names, workers);
    survey = survey_of(cells, workers);
  }
  const Census census(cells, survey, input.absent_missing);
  check_values(family, survey, input.names);
  check_missing(family, input, census, workers);
  if (has_categories(family.cell)) {
    check_categories(cells, fitted.categories, input.names, workers);
    if (census.zeros > 0) require_zero_category(fitted.categories);
  }
  Data data = fitted;
  data.shape = cells.shape;
  data.lacking_rows = {};
  data.rows = stored_ties(cells, survey, input.absent_missing, data.background_missing, workers);
  data.covariates = in_order_of(fitted.covariates, std::move(covariates));
  check_covariates(data, family, input.names);
  return data;
}

Covariate prepare_covariate(const std::string& name, const Input& input, Workers& workers) {
  const std::string subject = "covariate " + in_quotes(name);
  if (input.text || input.factors) {
    throw InputError(subject +
                     " must hold numbers, not text or categories: give one covariate of " +
                     "0 and 1 for each category but the first");
  }
  const Survey survey = survey_of(input.cells, workers);
  const bool mostly_missing =
      2 * Census(input.cells, survey, input.absent_missing).missing > input.cells.total();
  return {name, stored_ties(input.cells, survey, input.absent_missing, mostly_missing, workers),
          mostly_missing};
}

void check_prepared(const Data& data, Workers& workers) {
  const Family& family = family_named(data.model);
  const Cells cells{data.shape, kRows, data.rows.start, data.rows.index, {data.rows.value, {}}};
  const Survey survey = data.rows.value.empty() ? Survey{} : survey_of(cells, workers);
  check_values(family, survey, {});
  if (data.background_missing ? survey.missing > 0 : survey.zeros > 0) {
    throw InputError("a stored cell equals the background");
  }
  if (!family.allows_missing && (data.background_missing || survey.missing > 0)) {
    throw InputError("its model cannot take missing cells");
  }
  if (family.by_rank && !data.background_missing) throw InputError("its zeros are not stored");
  check_covariates(data, family, {});
  if (has_categories(family.cell) == data.categories.empty()) {
    throw InputError("its categories do not suit its model");
  }
  if (!has_categories(family.cell)) return;
  const auto not_rising = [](const auto& a, const auto& b) { return !(a < b); };
  const auto& values = data.categories;
  const bool ordered = family.cell == Cell::kLevel;
  std::vector<std::string> texts = data.category_names;
  std::sort(texts.begin(), texts.end());
  if (length(values) > (ordered ? kMostLevels : kMostCategories) ||
      !std::isfinite(values.front() + values.back()) ||
      std::adjacent_find(values.begin(), values.end(), not_rising) != values.end() ||
      std::adjacent_find(texts.begin(), texts.end(), not_rising) != texts.end()) {
    throw InputError("its categories are too many, repeated or out of order");
  }
  check_categories(cells, values, {}, workers);
  if (!data.background_missing && cells.unlisted() > 0) require_zero_category(values);
}

}  // namespace coblock
