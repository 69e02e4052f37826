// A fit and a posterior in words. Bindings only lay them out.
#include "api/commands.hpp"
#include "api/data_record.hpp"
#include "api/estimates_record.hpp"
#include "api/explored_record.hpp"
#include "api/marker_words.hpp"
#include "api/options.hpp"
#include "core/text.hpp"
#include "data/limits.hpp"
#include "results/check.hpp"
#include "results/dataset_notes.hpp"
#include "results/summary.hpp"

namespace coblock {
namespace {

constexpr int kListedClusters = 8, kListedInFull = 16;
constexpr int kListedCategories = 8;
constexpr int kListedColumns = 200;  // of a part
constexpr int kListedPairs = 5;      // of a posterior's (K, G)
constexpr int kPriorDigits = 6;

std::string seed_fact(const Field& fit) { return "seed " + fixed_text(fit["seed"].number(), 0); }

// Whether explore chose the model. It then asked for it by name, and has its own reason.
bool was_chosen(const Field& fit) { return fit["explored"]["choices"].items().size() > 1; }

// It reads no cell and no label, so that printing a fit costs nothing.
Value model_facts(const Field& data, const Field& fit) {
  const std::array<int, 2> shape = read_shape(data["shape"]);
  std::vector<std::string> prior;
  const auto add = [&](const Field& field) {
    prior.push_back(field.name() + " = " + significant_text(field.number(), kPriorDigits));
  };
  for (const std::string& name : fit["prior"].value().texts) {
    if (data["parts"].is_null()) add(fit["prior"][name]);
  }
  for (const char* name : {"alpha", "beta"}) add(fit[name]);
  std::string model = data["model"].text();
  if (!was_chosen(fit)) model += " (" + data["model_reason"].text() + ")";
  if (!data["recode"].is_null()) model += ", on " + data["recode"].text() + " steps";
  return Value::record()
      .add("data", counted(shape[kRows], "row") + " x " + counted(shape[kCols], "column"))
      .add("model", model)
      .add("prior", joined(prior));
}

std::string search_fact(const Field& fit) {
  std::string fact = fit["options"]["search"].text();
  const int runs = length(fit["run_icls"].numbers());
  if (fact == "sample") {
    fact = "refined from the sampler's best draw";
  } else if (fact == "part") {
    fact = "one part of a larger fit";
  } else if (runs > 1) {
    fact += ", best of " + counted(runs, "run");
  }
  fact += ", " + seed_fact(fit);
  if (searched_counts(fit) != cluster_counts(fit))
    fact += "; cut from " + size_text(searched_counts(fit));
  return fact;
}

std::string categories_fact(const Data& data) {
  std::vector<std::string> categories = category_labels(data.categories, data.category_names);
  if (length(categories) > kListedCategories) {
    categories.resize(kListedCategories);
    categories.push_back("...");
  }
  return categories.empty() ? "" : "; categories " + joined(categories);
}

// For each cluster, the names of its most typical members.
std::vector<std::string> members_in_words(const Field& summary, int side,
                                          const std::vector<int>& sizes, const MarkerWords& words) {
  constexpr int kTypicalMembers = 4;
  const Array<int> members =
      summary[side == kRows ? "rows" : "cols"]["members"].positions(kMostNodes);
  std::vector<std::string> texts;
  int first = 0;
  for (const int size : sizes) {
    if (size > length(members) - first) throw InputError("the summary is not that of this fit");
    std::vector<std::string> names;
    for (int i = 0; i < std::min(size, kTypicalMembers); ++i) {
      names.push_back(words.node(side, members[first + i]));
    }
    if (size > kTypicalMembers) names.push_back("...");
    texts.push_back(joined(names));
    first += size;
  }
  return texts;
}

Value cluster_list(const Request& request, const Fitted& fitted, int side,
                   const MarkerWords& words) {
  using Line = std::vector<std::string>;
  const std::vector<int> sizes = fitted.run.partition.side_by_side().sizes(side);
  Line members = members_in_words(request["summary"], side, sizes, words);
  Line markers = words.lines(side, request.workers);
  const bool has_markers = std::count(markers.begin(), markers.end(), "") < length(markers);
  const auto line = [&](std::string k, std::string size, std::string apart, std::string typical) {
    Line cells{k, size, apart, typical};
    if (!has_markers) cells.erase(cells.begin() + 2);
    return cells;
  };
  const int listed = length(sizes) <= kListedInFull ? length(sizes) : kListedClusters;
  std::vector<Value> lines;
  double unlisted = 0;
  for (int k = 0; k < length(sizes); ++k) {
    if (k < listed) {
      lines.push_back(line(std::to_string(k + words.language().first), count_text(sizes[k]),
                           markers[k].empty() ? "nothing stands out" : markers[k], members[k]));
    } else {
      unlisted += sizes[k];
    }
  }
  const std::string rest = "and " + count_text(length(sizes) - listed) + " more, with " +
                           counted(unlisted, side_noun(side));
  return Value::record()
      .add("title", side == kRows ? "Row clusters" : "Column clusters")
      .add("header", line("cluster", "size", "set apart by", "typical members"))
      .add("lines", std::move(lines))
      .add("rest", unlisted > 0 ? rest : "")
      .add("markers", std::move(markers))
      .add("members", std::move(members));
}

// What was made of each matrix, and of each column of a table.
Value part_list(const Fitted& fitted, const std::vector<std::string>& names,
                const Language& language, bool chosen) {
  using Line = std::vector<std::string>;
  std::vector<Value> lines;
  for (int p = 0; p < fitted.size(); ++p) {
    const PartData& part = fitted.dataset.parts[p];
    const bool of_table = fitted.dataset.sources[part.source].is_table;
    std::string text =
        part.data.model + (of_table || !chosen ? " (" + part.model_reason + ")" : "");
    if (of_table) {
      std::vector<std::string> cols;
      for (const int col : part.columns) cols.push_back(column_text(names, col, language));
      if (length(cols) > kListedColumns) cols.resize(kListedColumns), cols.push_back("...");
      text += ": " + joined(cols);
    } else {
      text += ": " + counted(length(part.columns), "column");
    }
    if (const int lacking = length(part.data.lacking_rows); lacking > 0) {
      text += "; lacks " + counted(lacking, "row");
    }
    const int clusters = fitted.run.partition.counts[axis_of_part(p)];
    lines.push_back(Line{short_name(part.name), count_text(clusters), text});
  }
  return Value::record()
      .add("title", "Parts")
      .add("header", Line{"part", "clusters", "model and columns"})
      .add("lines", std::move(lines))
      .add("rest", "");
}

Value description_record(const std::string& title, Value facts, std::vector<Value> clusters,
                         const std::vector<Note>& notes) {
  std::vector<Value> records;
  for (const Note& note : notes) {
    records.push_back(Value::record()
                          .add("text", (note.warning ? "Warning: " : "") + note.text)
                          .add("warning", note.warning));
  }
  return Value::record()
      .add("title", title)
      .add("facts", std::move(facts))
      .add("clusters", std::move(clusters))
      .add("notes", std::move(records));
}

bool is_one_cluster(const Field& field) {
  const Array<int> labels = field.integers();
  return std::all_of(labels.begin(), labels.end(), [](int label) { return label == 0; });
}

std::string why_no_clusters_of_counts(const Request& request) {
  return "Beyond the totals of the rows and the columns, these counts vary no more than chance "
         "allows. To group the nodes by their largest counts all the same, try " +
         read_language(request["language"]).argument("model", "dcpoisson") + ".";
}

// "ICL 1.002, K 1.000, G 1.010"
std::string diagnostic_fact(const Field& record, int decimals, const Language& language) {
  const auto shown = [&](const char* key) -> std::string {
    const double x = record[key].number();
    if (std::isfinite(x)) return fixed_text(x, decimals);
    return std::isnan(x) ? language.nan : language.infinity;
  };
  return "ICL " + shown("icl") + ", K " + shown("n_row_clusters") + ", G " +
         shown("n_col_clusters");
}

}  // namespace

Value command::check_model(const Request& request) {
  const Fitted fitted(request);
  std::vector<std::string> parts, names, verdicts;
  std::vector<double> observed, expected, ratio;
  std::vector<int> flagged;
  for (int p = 0; p < fitted.size(); ++p) {
    const ModelCheck check = coblock::check_model(fitted.parts[p], fitted.own(p), request.workers);
    for (const CheckLine& line : check.lines()) {
      parts.push_back(fitted.dataset.parts[p].name);
      names.push_back(line.name);
      observed.push_back(line.observed);
      expected.push_back(line.expected);
      ratio.push_back(line.ratio());
      flagged.push_back(line.flagged());
      verdicts.push_back(line.verdict);
    }
  }
  Value record = Value::record();
  if (!fitted.dataset.is_plain()) record.add("part", std::move(parts));
  return record.add("check", std::move(names))
      .add("observed", std::move(observed))
      .add("expected", std::move(expected))
      .add("ratio", std::move(ratio))
      .add("flagged", std::move(flagged))
      .add("verdict", std::move(verdicts));
}

Value command::describe(const Request& request) {
  const Field fit = request["fit"], summary = request["summary"];
  const std::string title =
      "Latent block model with " + size_text(cluster_counts(fit)) + " clusters";
  Value facts = model_facts(request["data"], fit);
  facts.add("search", search_fact(fit)).add("ICL", fixed_text(fit["icl"].number(), 3));
  const Field stability = fit["explored"]["stability"];
  if (!stability.is_null()) facts.add("stability", fixed_text(stability.number(), 2));
  std::vector<Note> notes;
  if (!fit["explored"].is_null() && is_one_cluster(fit["explored"]["row_labels"])) {
    notes.push_back({"Nothing was found: the rows do not fall into clusters.", true});
    if (request["data"]["model"].text() == "negbin")
      notes.push_back({why_no_clusters_of_counts(request)});
  }
  if (summary.is_null()) return description_record(title, facts, {}, notes);

  const Fitted fitted(request);
  const Dataset& dataset = fitted.dataset;
  const double gain = fitted.run.icl - summary["icl_one_block"].number();
  const double missing = summary["n_missing"].number();
  facts.set("data", facts["data"].text +
                        (missing > 0 ? ", " + counted(missing, "missing cell") : "") +
                        (dataset.is_plain() ? categories_fact(dataset.parts[0].data) : ""));
  facts.set("ICL", facts["ICL"].text + ", a gain of " + with_commas(fixed_text(gain, 1)) +
                       " over one block" + (fitted.size() > 1 ? " in each part" : " (1 x 1)"));
  for (int p = 0; p < fitted.size(); ++p) {
    const std::string of_part =
        dataset.is_plain() ? "" : " of " + short_name(dataset.parts[p].name);
    add_estimate_facts(facts, fitted.parts[p], of_part);
  }
  const MarkerWords words(request, fitted);
  const std::vector<std::string>& names = words.names(kCols);
  // A model is too tight for fewer clusters than the data has, which is no fault in a coarse fit.
  const bool checks = fit["explored"].is_null();
  for (Note& note : notes_on(dataset, fitted.parts, fitted.run.partition, names, words.language(),
                             checks, request.workers)) {
    notes.push_back(std::move(note));
  }
  std::vector<Value> clusters;
  for (const int side : {kRows, kCols})
    clusters.push_back(cluster_list(request, fitted, side, words));
  Value record = description_record(title, facts, std::move(clusters), notes);
  record.add("choices", choices_in_words(fit["explored"]));
  if (dataset.is_plain()) return record;
  return record.add("parts", part_list(fitted, names, words.language(), was_chosen(fit)));
}

Value command::describe_posterior(const Request& request) {
  const Language language = read_language(request["language"]);
  const Field sampled = request["sample"], options = sampled["options"];
  Value facts = model_facts(request["data"], sampled["fit"]);
  const auto draws = static_cast<double>(sampled["trace"]["icl"].numbers().size());
  facts
      .add("draws", count_text(draws) + " kept from " +
                        counted(options["chains"].number(), "chain") + " of " +
                        counted(options["iterations"].number(), "iteration") + ", " +
                        seed_fact(sampled["fit"]))
      .add("R-hat", diagnostic_fact(sampled["r_hat"], 3, language))
      .add("ESS", diagnostic_fact(sampled["ess"], 0, language));
  const Field pairs = sampled["posterior"];
  const Array<int> rows = pairs["n_row_clusters"].integers();
  const Array<int> cols = pairs["n_col_clusters"].integers();
  const Array<double> probability = pairs["probability"].numbers();
  const int listed = std::min({length(rows), length(cols), length(probability), kListedPairs});
  for (int i = 0; i < listed; ++i) {
    facts.add("P(" + std::to_string(rows[i]) + " x " + std::to_string(cols[i]) + ")",
              fixed_text(probability[i], 3));
  }
  std::vector<Note> notes;
  if (!sampled["warning"].is_null()) notes.push_back({sampled["warning"].text()});
  return description_record("Posterior of the numbers of clusters in a latent block model", facts,
                            {}, notes);
}

Value command::short_names(const Request& request) {
  std::vector<std::string> names = request["names"].texts();
  for (std::string& name : names) name = short_name(name);
  return Value::record().add("names", std::move(names));
}

}  // namespace coblock
