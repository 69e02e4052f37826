// The call that gives a fit again, and the reasons for its choices.
#include "api/code.hpp"
#include "api/explored_record.hpp"
#include "api/fit_record.hpp"
#include "api/options.hpp"
#include "input/recode.hpp"

namespace coblock {
namespace {

Value variable(const char* name) { return std::vector<Value>{name}; }

// Of `fit` and `sample`. A call leaves these out.
bool is_default(const std::string& name, const Value& value) {
  const Value defaults = options_record({})
                             .add("alpha", 1)
                             .add("beta", 1)
                             .add("absent", "zero")
                             .add("iterations", 25'000)
                             .add("burn_in", 5'000)
                             .add("thin", 1)
                             .add("chains", 2);
  if (value.is_null()) return true;
  if (value.kind == Value::Kind::kRecord) return value.items.empty();
  return !defaults[name].is_null() && code_of(defaults[name], kPython) == code_of(value, kPython);
}

bool has_default_prior(const Fitted& fitted, Workers& workers) {
  try {
    const Value none;
    const Parts usual = read_parts(fitted.dataset, {none, ""}, workers, fitted.run.estimates);
    return std::equal(usual.begin(), usual.end(), fitted.parts.begin(),
                      [](const Problem& a, const Problem& b) { return a.prior() == b.prior(); });
  } catch (const InputError&) {
    return false;  // The estimates belong to another prior.
  }
}

// Only the columns that the user named: naming others would sort them into other parts.
Value model_of_table(const Dataset& dataset, int source, const std::vector<std::string>& names) {
  Value named = Value::record();
  for (const PartData& part : dataset.parts) {
    if (part.source != source || part.model_reason != "as requested") continue;
    for (const int col : part.columns) {
      if (col < length(names)) named.set(names[col], part.data.model);
    }
  }
  return named.items.empty() ? kMixed : named;
}

// `model`, `recode` and `absent`, which several matrices have by name.
Value data_arguments(const Dataset& dataset, const std::vector<std::string>& col_names) {
  const bool several = !dataset.is_plain() && !dataset.sources[0].name.empty();
  Value all = Value::record();
  for (const char* option : {"model", "recode", "absent"}) all.add(option, Value::record());
  for (const PartData& part : dataset.parts) {
    const auto put = [&](const char* option, const Value& value) {
      const std::string name = several ? dataset.sources[part.source].name : "";
      all.set(option, several ? Value(all[option]).set(name, value) : value);
    };
    const bool of_table = !dataset.is_plain() && dataset.sources[part.source].is_table;
    put("model", of_table ? model_of_table(dataset, part.source, col_names) : part.data.model);
    if (part.data.recoding_unit > 0) put("recode", kLogRecoding);
    if (part.absent_missing && !of_table) put("absent", "missing");
  }
  return all;
}

// Empty if there are none.
std::string covariates_remark(const Dataset& dataset) {
  std::string own;
  for (const PartData& part : dataset.parts) {
    std::vector<std::string> names;
    for (const Covariate& covariate : part.data.covariates) names.push_back(covariate.name);
    if (names.empty()) continue;
    own += (own.empty() ? "" : "; ") + (dataset.is_plain() ? "" : part.name + ": ") + joined(names);
  }
  if (own.empty()) return "";
  return (dataset.is_plain()
              ? "covariates stands for the matrices by name, in this order: "
              : "covariates has, under each matrix's name, its own by name and in this order: ") +
         own + ".";
}

struct Recipe {
  Value arguments = Value::record();
  std::string code;
  std::vector<std::string> remarks;
};

// No search gives a part alone, since the other parts helped to cluster its rows.
Recipe recipe_of_part(const Field& name, const Language& language) {
  Recipe recipe;
  const std::string key = code_of(name.is_null() ? variable("name") : name.value(), language);
  recipe.code =
      language.first == kR.first ? "whole$parts[[" + key + "]]" : "whole.parts[" + key + "]";
  recipe.remarks = {
      "This is one part of a larger fit, whole, whose recipe has the call that gives it."};
  if (name.is_null()) recipe.remarks.push_back("name stands for the name of this part.");
  return recipe;
}

Recipe recipe_of_search(const Request& request, const Language& language) {
  const Fitted fitted(request);
  const Field fit = request["fit"];
  const bool sampled = fit["options"]["search"].text() == "sample";
  const Value& options = (sampled ? request["sampler_options"] : fit["options"]).value();
  Value given = data_arguments(fitted.dataset, request["col_names"].texts());
  if (!has_default_prior(fitted, request.workers)) given.add("prior", fit["prior"].value());
  given.add("alpha", fit["alpha"].number()).add("beta", fit["beta"].number());
  for (int i = 0; i < length(options.texts) && i < length(options.items); ++i) {
    given.set(options.texts[i], options.items[i]);
  }
  given.set("seed", fit["seed"].number());

  Recipe recipe;
  recipe.remarks = {"With coblock " + fit["version"].text() +
                    ", this gives the same labels and the same ICL."};
  if (sampled && options.is_null()) {
    recipe.remarks.push_back(
        "Add the options that the sampler was given: a fit does not record them.");
  }
  // The paper's searches make more runs by default.
  const bool states_runs = given["search"].text.rfind('A', 0) == 0;
  for (int i = 0; i < length(given.items); ++i) {
    const std::string& name = given.texts[i];
    if (is_default(name, given.items[i]) && !(name == "runs" && states_runs)) continue;
    recipe.arguments.add(name, given.items[i]);
  }
  Value in_call = recipe.arguments;
  if (given["init"].text == "labels") {
    recipe.arguments.remove("init");
    in_call.set("init", variable("start"));
    recipe.remarks.push_back("start stands for the labels that the search was started from.");
  }
  const std::string covariates = covariates_remark(fitted.dataset);
  if (!covariates.empty()) in_call.add("covariates", variable("covariates"));
  if (!request["has_inputs"].flag(false)) {
    if (!covariates.empty()) recipe.remarks.push_back(covariates);
    std::vector<std::string> matrices;
    for (const Source& source : fitted.dataset.sources) matrices.push_back(source.name);
    if (!matrices.empty() && !matrices[0].empty()) {
      recipe.remarks.push_back("y has the matrices by name, in this order: " + joined(matrices) +
                               ".");
    }
  }
  recipe.code = code_of_call(sampled ? "sample" : "fit", in_call, language);
  if (sampled) recipe.code += language.first == kR.first ? "$fit" : ".fit";
  return recipe;
}

}  // namespace

Value command::recipe(const Request& request) {
  const Language language = read_language(request["language"]);
  const Field fit = request["fit"];
  const std::string search = fit["options"]["search"].text();
  Recipe recipe = search == "part" ? recipe_of_part(request["data"]["name"], language)
                                   : recipe_of_search(request, language);
  const bool in_r = language.first == kR.first;
  std::string code = (in_r ? "fit <- " : "fit = ") + recipe.code;
  if (const auto [rows, cols] = cluster_counts(fit); searched_counts(fit) != cluster_counts(fit)) {
    code += (in_r ? "\nfit <- cut(fit, " : "\nfit = fit.cut(") + std::to_string(rows) + ", " +
            std::to_string(cols) + ")";
  }
  for (std::string& remark : recipe.remarks) remark = printable(remark);
  return Value::record()
      .add("choices", choices_in_words(fit["explored"]))
      .add("arguments", std::move(recipe.arguments))
      .add("code", code)
      .add("remarks", std::move(recipe.remarks));
}

}  // namespace coblock
