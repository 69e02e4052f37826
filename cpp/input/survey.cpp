#include "input/survey.hpp"

#include "core/text.hpp"
#include "data/dataset.hpp"
#include "data/limits.hpp"

namespace coblock {

Survey survey_of(const Cells& cells, Workers& workers) {
  Survey survey;
  std::int64_t missing = 0, zeros = 0, ones = 0;
  cells.for_each(workers, [&](int row, int col, double value) {
    if (std::isnan(value)) {
      ++missing;
      return;
    }
    survey.observed.note(row, col, value);
    zeros += value == 0;
    ones += value == 1;
    if (value * (value - 1) == 0) return;
    survey.not_binary.note(row, col, value);
    if (std::abs(value) > kLargestReal) survey.too_large.note(row, col, value);
    if (value > kMostTotalCount) {
      survey.huge_count.note(row, col, value);
      if (value != std::floor(value)) survey.not_count.note(row, col, value);
    } else if (value < 0 || value != static_cast<double>(static_cast<std::int64_t>(value))) {
      survey.not_count.note(row, col, value);
    } else {
      survey.total += value;
    }
  });
  survey.missing = static_cast<double>(missing);
  survey.zeros = static_cast<double>(zeros);
  survey.ones = static_cast<double>(ones);
  survey.total += survey.ones;
  return survey;
}

const Family& family_named(const std::string& model, bool allow_auto) {
  if (const Family* family = find_family(model)) return *family;
  std::vector<std::string> names;
  if (allow_auto) names.push_back("auto");
  for (const Family& family : kernel().families) names.push_back(family.name);
  if (allow_auto) names.push_back(kMixed);
  throw InputError("model must be " + one_of(names) + ", not " + in_quotes(model));
}

ModelChoice choose_model(const std::string& model, const Survey& survey, bool text, bool factors) {
  if (model != "auto") return {&family_named(model, true), "as requested"};
  if (text) return {find_family("categorical"), "the cells hold text"};
  if (factors) return {find_family("categorical"), "the columns are categorical"};
  if (!survey.not_binary) return {find_family("bernoulli"), "the cells are 0 or 1"};
  if (!survey.not_count) return {find_family("poisson"), "the cells are counts"};
  return {find_family("gaussian"), "the cells hold fractions or negative numbers"};
}

void check_values(const Family& family, const Survey& survey, const NodeNames& names) {
  const auto refuse = [&](const FirstCell& cell, const std::string& rule) {
    if (!cell) return;
    throw InputError("y holds " + number_text(cell.value) + " at " +
                     names.place(cell.row, cell.col) + ", but " + rule);
  };
  const std::string model = std::string("the ") + family.name + " model";
  refuse(survey.too_large, std::isinf(survey.too_large.value)
                               ? "cells must be finite or missing"
                               : "no cell may exceed " + number_text(kLargestReal) + " in size");
  if (family.cell == Cell::kBinary) refuse(survey.not_binary, model + " takes only 0 and 1");
  if (family.cell != Cell::kCount) return;
  refuse(survey.not_count, model + " takes only counts: non-negative whole numbers");
  const std::string limit = model + " takes counts that add up to at most " +
                            number_text(kMostTotalCount) + ": rescale y or use model 'gaussian'";
  refuse(survey.huge_count, limit);
  if (survey.total > kMostTotalCount) throw InputError("y is too large in total; " + limit);
}

}  // namespace coblock
