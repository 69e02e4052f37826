// A fit and a posterior in words. Bindings only lay them out.
#include "api/commands.hpp"
#include "api/data_record.hpp"
#include "api/estimates_record.hpp"
#include "api/fit_record.hpp"
#include "core/text.hpp"
#include "data/limits.hpp"
#include "results/check.hpp"
#include "results/dataset_notes.hpp"
#include "results/summary.hpp"

namespace coblock {
namespace {

constexpr int kListedClusters = 8;
constexpr int kListedCategories = 8;
constexpr int kListedColumns = 200;  // of a part
constexpr int kListedPairs = 5;      // of a posterior's (K, G)
constexpr int kPriorDigits = 6;

Language read_language(const Field& name) {
  return name.choice({"python", "r"}) == 0 ? kPython : kR;
}

std::array<int, 2> read_two_counts(const Field& field) {
  const Array<int> counts = field.integers();
  if (counts.size() != 2) field.refuse("two whole numbers");
  return {counts[kRows], counts[kCols]};
}

int last_count(const Field& field) {
  const Array<int> counts = field.integers();
  if (counts.empty()) field.refuse("whole numbers");
  return counts[counts.size() - 1];
}

std::string seed_fact(const Field& fit) { return "seed " + fixed_text(fit["seed"].number(), 0); }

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
  return Value::record()
      .add("data", counted(shape[kRows], "row") + " x " + counted(shape[kCols], "column"))
      .add("model", data["model"].text() + " (" + data["model_reason"].text() + ")")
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
  // A cut keeps the trace of the search that it came from.
  const std::array<int, 2> searched{last_count(fit["trace"]["n_row_clusters"]),
                                    last_count(fit["trace"]["n_col_clusters"])};
  if (searched != read_two_counts(fit["n_clusters"])) fact += "; cut from " + size_text(searched);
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
std::vector<std::string> members_in_words(const Request& request, int side,
                                          const std::vector<int>& sizes, const Language& language) {
  std::vector<std::string> names = request[side == kRows ? "row_names" : "col_names"].texts();
  if (names.empty()) {
    const Field typical = request["summary"][side == kRows ? "rows" : "cols"]["typical"];
    for (const int node : typical.positions(kMostNodes)) {
      names.push_back(std::to_string(node + language.first));
    }
  }
  std::vector<std::string> texts;
  auto name = names.begin();
  for (const int size : sizes) {
    std::vector<std::string> members;
    while (length(members) < std::min(size, kTypicalMembers)) {
      if (name == names.end()) throw InputError("the summary is not that of this fit");
      members.push_back(short_name(*name++));
    }
    if (size > kTypicalMembers) members.push_back("...");
    texts.push_back(joined(members));
  }
  return texts;
}

Value cluster_list(int side, const std::vector<int>& sizes, std::vector<std::string> members,
                   const Language& language) {
  using Line = std::vector<std::string>;
  std::vector<Value> lines;
  double unlisted = 0;
  for (int k = 0; k < length(sizes); ++k) {
    if (k < kListedClusters) {
      lines.push_back(Line{std::to_string(k + language.first), count_text(sizes[k]), members[k]});
    } else {
      unlisted += sizes[k];
    }
  }
  const std::string rest = "and " + count_text(length(sizes) - length(lines)) + " more, with " +
                           counted(unlisted, side_noun(side));
  return Value::record()
      .add("title", side == kRows ? "Row clusters" : "Column clusters")
      .add("header", Line{"cluster", "size", "typical members"})
      .add("lines", std::move(lines))
      .add("rest", unlisted > 0 ? rest : "")
      .add("members", std::move(members));
}

// What was made of each matrix, and of each column of a table.
Value part_list(const Fitted& fitted, const std::vector<std::string>& names,
                const Language& language) {
  using Line = std::vector<std::string>;
  std::vector<Value> lines;
  for (int p = 0; p < fitted.size(); ++p) {
    const PartData& part = fitted.dataset.parts[p];
    std::string text = part.data.model + " (" + part.model_reason + ")";
    if (fitted.dataset.sources[part.source].is_table) {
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
  const Language language = read_language(request["language"]);
  const Field fit = request["fit"], summary = request["summary"];
  const std::string title =
      "Latent block model with " + size_text(read_two_counts(fit["n_clusters"])) + " clusters";
  Value facts = model_facts(request["data"], fit);
  facts.add("search", search_fact(fit)).add("ICL", fixed_text(fit["icl"].number(), 3));
  if (summary.is_null()) return description_record(title, facts, {}, {});

  const Fitted fitted(request);
  const Dataset& dataset = fitted.dataset;
  const double gain = fitted.run.icl - summary["icl_one_block"].number();
  const double missing = summary["n_missing"].number();
  facts.set("data", facts["data"].text +
                        (missing > 0 ? ", " + counted(missing, "missing cell") : "") +
                        (dataset.is_plain() ? categories_fact(dataset.parts[0].data) : ""));
  facts.set("ICL", facts["ICL"].text + ", a gain of " + with_commas(fixed_text(gain, 1)) +
                       " over one block" + (fitted.size() > 1 ? " in each part" : " (1 x 1)"));
  const Partition partition = fitted.run.partition.side_by_side();
  for (int p = 0; p < fitted.size(); ++p) {
    const std::string of_part =
        dataset.is_plain() ? "" : " of " + short_name(dataset.parts[p].name);
    add_estimate_facts(facts, fitted.parts[p], of_part);
  }
  std::vector<Value> clusters;
  for (const int side : {kRows, kCols}) {
    const std::vector<int> sizes = partition.sizes(side);
    clusters.push_back(
        cluster_list(side, sizes, members_in_words(request, side, sizes, language), language));
  }
  const auto names = request[dataset.is_plain() ? "col_names" : "all_col_names"].texts();
  Value record = description_record(
      title, facts, std::move(clusters),
      notes_on(dataset, fitted.parts, fitted.run.partition, names, language, request.workers));
  return dataset.is_plain() ? record : record.add("parts", part_list(fitted, names, language));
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
