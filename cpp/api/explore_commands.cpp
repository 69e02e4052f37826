// What explore adds to a fit with the coarse search: its choices before, and other levels after.
#include "api/explored_record.hpp"
#include "api/fit_record.hpp"
#include "api/input_record.hpp"
#include "api/options.hpp"
#include "explore/choice.hpp"
#include "explore/stability.hpp"
#include "input/recode.hpp"

namespace coblock {
namespace {

// `wishes` has the user's `model`, `recode` and `absent` for this matrix.
Choice choice_of(const Request& matrix, const Field& wishes) {
  const Field model = wishes["model"];
  if (!model.holds_text() || model.text() != "auto") return {};
  if (!matrix["columns"].is_null()) return {kMixed, "the columns are of several kinds"};
  const std::string recode = wishes["recode"].text("none");
  std::optional<Partition> tried;
  if (!matrix["tried"].is_null()) {
    tried = canonical(read_labels(matrix["tried"], read_shape(matrix["shape"]), "the tried "));
  }
  const ChoiceHints hints{recode != "none", wishes["absent"].text("zero") == "auto",
                          !matrix["covariates"].items().empty(), wishes["ordered"].flag(false),
                          tried ? &*tried : nullptr};
  try {
    Input input = read_input(matrix);
    input.recode = recode == kLogRecoding;
    return choice_for(std::move(input), hints, matrix.workers);
  } catch (const InputError&) {
    return {};  // The fit will refuse it, and say which matrix it is.
  }
}

// The options of a fit record, where 0 is a free side and the start is not kept.
SearchOptions options_of(const Fitted& fitted, const Field& fit, const Parts& parts) {
  Value arguments = fit["options"].value();
  for (const char* pair : {"max_clusters", "n_clusters"}) {
    std::vector<double> counts;
    for (const double count : fit["options"][pair].numbers()) {
      counts.push_back(count == 0 ? kMissing : count);
    }
    arguments.set(pair, std::move(counts));
  }
  arguments.set("init", {}).set("seed", fit["seed"].value());
  return read_search_options({arguments, "options"}, fitted.dataset, parts);
}

}  // namespace

Value command::choose(const Request& request) {
  const Field wishes = request["wishes"];
  Choice choice = choice_of(request, wishes);
  if (request["is_rated"].flag(false)) choice.why_missing = kUnrated;
  const std::string name = request["name"].text("");
  const std::string of_matrix = name.empty() ? "" : " for " + in_quotes(name);
  Value record = Value::record();
  std::vector<Value> choices;
  const auto choose = [&](const char* option, const std::string& value, const std::string& why) {
    if (why.empty()) return;
    record.add(option, value);
    choices.push_back(choice_record(option + (" " + value) + of_matrix, why));
  };
  choose("absent", "missing", choice.why_missing);
  choose("recode", kLogRecoding, choice.why_recoded);
  choose("model", choice.model, choice.why);
  return record.add("choices", std::move(choices)).add("provisional", choice.provisional);
}

Value command::levels(const Request& request) {
  constexpr double kShareOfSettling = 0.4;  // of the progress
  const Field fit = request["fit"], explored = fit["explored"];
  if (explored.is_null()) return Value::record().add("fits", std::vector<Value>());
  Workers& workers = request.workers;
  const Fitted fitted(request);
  const Parts parts = read_parts(fitted.dataset, fit, workers);
  const SearchOptions options = options_of(fitted, fit, parts);
  const JointPartition fine = read_partition(explored, fitted.dataset, "the fine ");
  const Parts at_fine = parts.at_labels(fine, workers);
  const Levels levels(at_fine, options, fine, workers);

  std::vector<Value> earlier = explored["choices"].value().items;
  if (!earlier.empty()) earlier.pop_back();
  const Value choices(std::move(earlier));
  const int own = fitted.run.partition.counts[kRows];
  const std::vector<int> counts = levels.worth_a_look(own);
  std::vector<Value> fits(counts.size(), fit.value());
  std::vector<Labels> labels(counts.size(), fitted.run.partition.labels[kRows]);
  for (int i = 0; i < length(counts); ++i) {
    if (counts[i] == own) continue;
    const Run run = levels.settled(parts, counts[i], kShareOfSettling / (length(counts) - 1));
    labels[i] = run.partition.labels[kRows];
    Value asked = fit["options"].value();
    asked.set("n_clusters", std::vector<int>{counts[i], options.n_clusters[kCols]});
    const Levels::Level level{counts[i], "another level that is worth a look"};
    put_run(fits[i], fitted.dataset, run)
        .set("options", std::move(asked))
        .set("explored", explored_record(fitted.dataset, fine, {choices, "choices"}, level));
  }

  std::vector<Data> cells;
  for (const PartData& part : fitted.dataset.parts) cells.push_back(part.data);
  const auto found = stabilities(cells, parts, options, labels, 1 - kShareOfSettling, workers);
  for (int i = 0; i < length(counts); ++i) {
    if (std::isnan(found[i])) continue;
    fits[i].set("explored", Value(fits[i]["explored"]).set("stability", found[i]));
  }
  return Value::record().add("fits", std::move(fits));
}

}  // namespace coblock
