#include "input/table.hpp"

#include "core/text.hpp"
#include "data/limits.hpp"
#include "input/new_nodes.hpp"
#include "input/survey.hpp"

#include <map>
#include <tuple>

namespace coblock {
namespace {

std::string column_name(const Table& table, int col) {
  const std::vector<std::string>& names = table.names.of[kCols];
  return names.empty() ? "column " + std::to_string(col + 1) : names[col];
}

// Some columns as one matrix. With `text`, numbers count as their text.
Input matrix_of(const Table& table, const std::vector<int>& cols, bool text) {
  Input input;
  input.text = text;
  input.names = {{table.names.of[kRows], {}}, cols};
  std::vector<double> cells;
  std::map<std::string, int> level_of;
  for (const int col : cols) {
    const Column& column = table.columns[col];
    if (!table.names.of[kCols].empty()) input.names.of[kCols].push_back(column_name(table, col));
    std::map<double, int> code_of;
    for (int row = 0; row < table.rows; ++row) {
      const double x = cells.emplace_back(column.values[row]);
      if (std::isnan(x) || !(text || column.levels)) continue;
      const auto [known, is_new] = code_of.try_emplace(x + 0.0);
      if (is_new) {
        const std::string level =
            column.levels ? (*column.levels)[static_cast<int>(x)] : number_text(x + 0.0);
        if (!text) {
          throw InputError("y holds the text " + in_quotes(level) + " at " +
                           table.names.place(row, col) + ", but that column is fitted as numbers");
        }
        const auto [entry, is_first] = level_of.try_emplace(level, length(level_of));
        if (is_first) input.levels.push_back(level);
        known->second = entry->second;
      }
      cells.back() = known->second;
    }
  }
  input.cells = {{table.rows, length(cols)}, kCols, {}, {}, {std::move(cells), {}}};
  return input;
}

bool is_own_order(const Column& column) {
  const auto falls = [](const std::string& a, const std::string& b) {
    return number_from(a) > number_from(b);
  };
  return !column.levels &&
         std::adjacent_find(column.order.begin(), column.order.end(), falls) == column.order.end();
}

std::string part_name(const Table& table, const ColumnUse& use, const std::vector<int>& cols) {
  if (use.model == "ranks") return "numbers";
  if (use.model == "bernoulli") return "binary";
  const std::string first = column_name(table, cols[0]);
  return cols.size() == 1 ? first : first + " and " + count_text(length(cols) - 1) + " more";
}

PartData prepare_part(const Table& table, const ColumnUse& use, const std::vector<int>& cols,
                      Workers& workers) {
  const Column& first = table.columns[cols[0]];
  const bool keeps_order = use.nominal && first.ordered && !is_own_order(first);
  Input input = matrix_of(table, cols, use.nominal && (use.text || keeps_order));
  if (keeps_order) input.orders = {first.order};
  PartData part = prepare(input, use.model, workers);
  part.name = part_name(table, use, cols);
  part.model_reason = use.reason;
  part.columns = cols;
  part.nominal = use.nominal;
  return part;
}

// A column of plain numbers was not meant as categories, so a new number is no error.
void round_to_categories(Input& input, const std::vector<double>& categories) {
  std::vector<double> cells(input.cells.values.numbers.begin(), input.cells.values.numbers.end());
  for (double& x : cells) {
    if (!std::isfinite(x)) continue;
    const auto above = std::lower_bound(categories.begin(), categories.end() - 1, x);
    x = above != categories.begin() && x - above[-1] < *above - x ? above[-1] : *above;
  }
  input.cells.values.numbers = std::move(cells);
}

// For each of the source's columns, where it stands in `table`. Only one that is left out may lack.
std::vector<int> given_columns(const Table& table, const Dataset& fitted, int source,
                               const std::vector<std::string>& fitted_names) {
  Input outline;
  outline.cells.shape = {table.rows, length(table.columns)};
  outline.absent_missing = true;
  const int size = fitted.sources[source].columns, first = fitted.first_column(source);
  const std::vector<int> positions =
      match_new_nodes(outline, kRows, size, table.names.of[kCols], fitted_names).positions;
  if (positions.empty()) return sequence(size);
  std::vector<int> given(size, kLacking);
  for (int col = 0; col < length(positions); ++col) given[positions[col]] = col;
  const auto places = fitted.places();
  std::vector<std::string> lacking;
  for (int col = 0; col < size; ++col) {
    const bool is_needed = places[first + col].first != kNoCluster;
    if (is_needed && given[col] == kLacking) lacking.push_back(fitted_names[col]);
  }
  if (lacking.empty()) return given;
  throw InputError("y_new lacks columns of the fit: " + some_of(lacking) +
                   "; add them, with missing values where they were not observed");
}

}  // namespace

Dataset prepare_table(const Table& table, const std::vector<std::string>& models,
                      Workers& workers) {
  Dataset dataset;
  dataset.shape = {table.rows, length(table.columns)};
  dataset.sources = {{"", length(table.columns), true, !table.names.of[kCols].empty()}};
  std::vector<std::pair<ColumnUse, std::vector<int>>> groups;
  std::map<std::tuple<std::string, std::string, std::vector<std::string>, bool, bool, int>, int>
      group_of;
  for (int col = 0; col < length(table.columns); ++col) {
    workers.checkpoint();
    const ColumnUse use = use_of(table.columns[col], table.rows, models[col]);
    if (use.model.empty()) {
      if (models[col] != "auto" && !table.columns[col].unusable.empty()) {
        throw InputError("column " + in_quotes(column_name(table, col)) +
                         " cannot be fitted: " + use.reason);
      }
      dataset.left_out.push_back({col, use.reason});
      continue;
    }
    const auto [group, is_new] = group_of.try_emplace(
        {use.model, use.reason, use.categories, use.text, use.nominal, use.alone ? col : -1},
        length(groups));
    if (is_new) groups.push_back({use, {}});
    groups[group->second].second.push_back(col);
  }
  if (groups.empty()) {
    throw InputError("y has no column that can be fitted; the first, " +
                     in_quotes(column_name(table, 0)) + ", is left out because " +
                     dataset.left_out[0].reason);
  }
  for (const auto& [use, cols] : groups) {
    dataset.parts.push_back(prepare_part(table, use, cols, workers));
  }
  return dataset;
}

std::vector<PartData> prepare_table_like(const Table& table, const Dataset& fitted, int source,
                                         const std::vector<std::string>& fitted_names,
                                         Workers& workers) {
  const std::vector<int> given = given_columns(table, fitted, source, fitted_names);
  std::vector<PartData> parts;
  for (const PartData& part : fitted.parts) {
    if (part.source != source) continue;
    std::vector<int> cols;
    for (const int col : part.columns) {
      const int place = cols.emplace_back(given[col - fitted.first_column(source)]);
      if (table.columns[place].unusable.empty()) continue;
      throw InputError("column " + in_quotes(column_name(table, place)) + " of y_new holds " +
                       table.columns[place].unusable + ", not numbers or text");
    }
    Input input = matrix_of(table, cols, !part.data.category_names.empty());
    if (!part.nominal && !input.text && !part.data.categories.empty()) {
      round_to_categories(input, part.data.categories);
    }
    parts.emplace_back(part).data = prepare_like(input, part.data, workers);
  }
  return parts;
}

}  // namespace coblock
