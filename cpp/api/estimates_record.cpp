#include "api/estimates_record.hpp"

#include "core/text.hpp"
#include "data/wording.hpp"

namespace coblock {
namespace {

constexpr const char* kEffectKeys[] = {"row_effects", "col_effects"};

Value stage_record(const Parameters& parameters) {
  const auto& [rows, cols] = parameters.priors;
  return Value::record()
      .add(kEffectKeys[kRows], parameters.effects[kRows])
      .add(kEffectKeys[kCols], parameters.effects[kCols])
      .add("effect_centres", std::vector<double>{rows.centre, cols.centre})
      .add("effect_scales", std::vector<double>{rows.scale, cols.scale})
      .add("shape", parameters.shape)
      .add("coefficients", parameters.coefficients)
      .add("standard_errors", parameters.standard_errors)
      .add("covariate_centres", parameters.centres);
}

Parameters read_stage(const Field& record, const Data& data) {
  constexpr double kLargest = 1e100, kLeastScale = 1e-50;
  const auto read = [&](const char* key, std::size_t size, double least, double most) {
    const Array<double> given = record[key].numbers();
    const auto in_range = [&](double x) { return x >= least && x <= most; };
    if (given.size() != size || !std::all_of(given.begin(), given.end(), in_range)) {
      throw InputError(std::string("its estimated ") + key + " do not suit its data");
    }
    return std::vector<double>(given.begin(), given.end());
  };
  Parameters parameters;
  const auto centre = read("effect_centres", 2, -kLargestEffect, kLargestEffect);
  const auto scale = read("effect_scales", 2, kLeastScale, kLargest);
  for (const int side : {kRows, kCols}) {
    parameters.effects[side] =
        read(kEffectKeys[side], data.shape[side], -kLargestEffect, kLargestEffect);
    parameters.priors[side] = {centre[side], scale[side]};
  }
  const std::size_t covariates = data.covariates.size();
  const double furthest_centre = data.background_missing ? kLargest : 0;
  parameters.shape =
      read("shape", std::max<std::size_t>(1, data.categories.size()), -kLargest, kLargest);
  parameters.coefficients = read("coefficients", covariates, -kLargest, kLargest);
  parameters.standard_errors = read("standard_errors", covariates, 0, kLargest);
  parameters.centres = read("covariate_centres", covariates, -furthest_centre, furthest_centre);
  return parameters;
}

// "1.76", "12,300"
std::string rounded_text(double x, int digits) {
  constexpr double kLargestInFull = 1e9;
  const std::string text = significant_text(x, digits);
  const double rounded = number_from(text);
  const bool is_whole = rounded == std::floor(rounded) && std::abs(rounded) <= kLargestInFull;
  return is_whole ? with_commas(fixed_text(rounded, 0)) : text;
}

}  // namespace

Value& add_estimates(Value& record, const Estimates* estimates) {
  if (!estimates) return record;
  return record.add("estimates", Value::record()
                                     .add("one_block", stage_record(estimates->one_block))
                                     .add("fitted", stage_record(estimates->fitted)));
}

std::shared_ptr<const Estimates> read_estimates(const Field& record, const Data& data) {
  if (!find_family(data.model)->make_effects) return nullptr;
  const Field stages = record["estimates"];
  return std::make_shared<Estimates>(
      Estimates{read_stage(stages["one_block"], data), read_stage(stages["fitted"], data)});
}

Value parameters_record(const Problem& problem) {
  Value record = Value::record(), coefficients = record, errors = record;
  if (!problem.with_effects()) return record;
  Parameters shown = problem.estimates()->fitted;
  for (int c = 0; c < length(shown.coefficients); ++c) {
    const std::string& name = problem.data().covariates[c].name;
    coefficients.add(name, shown.coefficients[c]);
    errors.add(name, shown.standard_errors[c]);
    for (double& effect : shown.effects[kRows]) effect -= shown.coefficients[c] * shown.centres[c];
  }
  std::vector<double> of_shared_rows;
  for (const int row : problem.data().own_rows()) {
    of_shared_rows.push_back(row == kLacking ? kMissing : shown.effects[kRows][row]);
  }
  const EffectModel& model = problem.with_effects()->model();
  return record.add(kEffectKeys[kRows], std::move(of_shared_rows))
      .add(kEffectKeys[kCols], std::move(shown.effects[kCols]))
      .add(model.shape_name, model.shape_is_number ? Value(shown.shape[0]) : Value(shown.shape))
      .add("coefficients", std::move(coefficients))
      .add("standard_errors", std::move(errors));
}

Value& add_estimate_facts(Value& facts, const Problem& problem, const std::string& of_part) {
  constexpr int kDigits = 3, kErrorDigits = 2;
  if (!problem.with_effects()) return facts;
  const Parameters& fitted = problem.estimates()->fitted;
  if (const EffectModel& model = problem.with_effects()->model(); model.shape_is_number) {
    facts.add(model.shape_name + of_part,
              rounded_text(fitted.shape[0], kDigits) +
                  (model.shape_follows_labels ? " (estimated)" : " (fixed)"));
  }
  std::vector<std::string> covariates;
  for (int c = 0; c < length(fitted.coefficients); ++c) {
    covariates.push_back(short_name(problem.data().covariates[c].name) + " " +
                         rounded_text(fitted.coefficients[c], kDigits) + " (s.e. " +
                         rounded_text(fitted.standard_errors[c], kErrorDigits) + ")");
  }
  return covariates.empty() ? facts : facts.add("covariates" + of_part, joined(covariates));
}

}  // namespace coblock
