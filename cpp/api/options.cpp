#include "api/options.hpp"

#include "data/limits.hpp"
#include "data/wording.hpp"
#include "results/block_statistics.hpp"

namespace coblock {
namespace {

using Method = SearchOptions::Method;
using Start = SearchOptions::Start;

// In the order of their enums.
std::vector<std::string> method_names() { return {"auto", "A0", "A1", "A2", "A3", "coarse"}; }
std::vector<std::string> start_names() { return {"auto", "random", "spectral", "labels"}; }

bool is_of_paper(Method method) { return method != Method::kAuto && method != Method::kCoarse; }

void check_by_name(const Field& field) {
  const bool empty_list = field.value().kind == Value::Kind::kList && field.value().items.empty();
  if (!field.is_null() && !field.is_record() && !empty_list) {
    field.refuse("a set of hyperparameters by name");
  }
}

Prior read_prior(const Field& field, const Dataset& dataset, int part) {
  check_by_name(field);
  std::vector<std::string> parts;
  for (const PartData& each : dataset.parts) parts.push_back(each.name);
  Prior prior;
  const auto add = [&](const std::string& key, const Value& value) {
    prior.emplace_back(key, Field(value, "prior " + key).number());
  };
  const Value& given = field.value();
  const Value& own = given[parts[part]];
  const auto is_own = [&](const std::string& key) {
    return own.kind == Value::Kind::kRecord &&
           std::count(own.texts.begin(), own.texts.end(), key) > 0;
  };
  for (int i = 0; i < length(given.items); ++i) {
    const Value& entry = given.items[i];
    const std::string& key = given.texts[i];
    const bool is_set = entry.kind == Value::Kind::kRecord || entry.kind == Value::Kind::kList;
    if (dataset.is_plain()) {
      add(key, entry);
    } else if (!is_set) {
      if (!is_own(key)) add(key, entry);
    } else if (key == parts[part]) {
      check_by_name({entry, "the prior of " + in_quotes(key)});
      for (int j = 0; j < length(entry.items); ++j) add(entry.texts[j], entry.items[j]);
    } else if (std::count(parts.begin(), parts.end(), key) == 0) {
      throw InputError("prior names " + in_quotes(key) + ", but the parts are " + some_of(parts));
    }
  }
  return prior;
}

void read_start(const Field& init, const Dataset& dataset, SearchOptions& options) {
  if (init.is_record()) {
    options.start = Start::kLabels;
    options.start_labels = read_partition(init, dataset, "init's ");
    for (const int side : {kRows, kCols}) {
      check_cluster_limit(options.start_labels.count()[side], side, "init has");
    }
  } else if (!init.is_null()) {
    const std::string name = init.holds_text() ? init.text() : "";
    if (name != "auto" && name != "random" && name != "spectral") {
      init.refuse("'random', 'spectral', a fit, or row and column labels");
    }
    options.start = static_cast<Start>(init.choice(start_names()));
  }
}

void check_counts(const SearchOptions& options, const Parts& parts, int side) {
  const int exact = options.n_clusters[side], cap = options.max_clusters[side];
  const std::string noun = side_noun(side);
  const std::string asked = "n_clusters asks for " + count_text(exact) + " " + noun + " clusters";
  if (exact > parts.nodes(side)) {
    throw InputError(asked + ", but y has only " + count_text(parts.nodes(side)) + " " + noun +
                     (parts.nodes(side) == 1 ? "" : "s"));
  }
  if (const int most = exact > 0 ? exact : cap; side == kCols && most > 0 && most < parts.size()) {
    throw InputError((exact > 0 ? "n_clusters" : "max_clusters") + std::string(" allows ") +
                     counted(most, "column cluster") + ", but each of the " +
                     counted(parts.size(), "part") +
                     " needs one: give a pair, and leave the columns free");
  }
  if (cap > 0 && exact > cap) {
    throw InputError(asked + ", but max_clusters allows " + count_text(cap));
  }
  check_cluster_limit(exact, side, "n_clusters asks for");
  const bool starts_at_cap = is_of_paper(options.method) && options.start != Start::kLabels;
  if (starts_at_cap && exact == 0) {
    check_cluster_limit(std::min(cap, parts.nodes(side)), side,
                        "max_clusters starts this search from");
  }
}

std::vector<int> as_vector(std::array<int, 2> pair) { return {pair[kRows], pair[kCols]}; }

}  // namespace

Parts read_parts(const Dataset& dataset, const Field& record, Workers& workers,
                 const PartEstimates& known) {
  const double alpha = record["alpha"].number(1), beta = record["beta"].number(1);
  check_shape("alpha", alpha);
  check_shape("beta", beta);
  std::vector<Problem> problems;
  for (int p = 0; p < length(dataset.parts); ++p) {
    const PartData& part = dataset.parts[p];
    const Prior prior = read_prior(record["prior"], dataset, p);
    try {
      problems.emplace_back(part.data, prior, alpha, beta, workers,
                            known.empty() ? nullptr : known[p]);
    } catch (const InputError& error) {
      if (dataset.is_plain()) throw;
      throw InputError("in " + in_quotes(part.name) + ": " + error.what());
    }
  }
  return Parts(std::move(problems));
}

void require_one_matrix(const Parts& parts, const std::string& method) {
  if (parts.is_one_matrix()) return;
  throw InputError(method + " takes one matrix with one model, but y has " +
                   counted(parts.size(), "part") + ": fit it with the default search");
}

Language read_language(const Field& name) {
  return name.choice({"python", "r"}) == 0 ? kPython : kR;
}

std::uint64_t read_seed(const Field& seed) {
  return static_cast<std::uint64_t>(seed.whole(0, kLargestSeed));
}

std::array<int, 2> read_cluster_counts(const Field& counts) {
  if (counts.is_null()) return {};
  const char* const wanted = "two whole numbers from 1 up, for the rows and the columns";
  if (counts.holds_text()) counts.refuse(wanted);
  const Array<double> given = counts.numbers();
  if (given.empty() || given.size() > 2) counts.refuse(wanted);
  std::array<int, 2> pair{};
  for (const int side : {kRows, kCols}) {
    const double count = given[side % given.size()];
    if (std::isnan(count)) continue;
    if (count < 1 || count != std::floor(count)) counts.refuse(wanted);
    pair[side] = static_cast<int>(std::min<double>(count, std::numeric_limits<int>::max()));
  }
  return pair;
}

std::array<Labels, 2> read_labels(const Field& record, std::array<int, 2> shape,
                                  const std::string& owner) {
  std::array<Labels, 2> labels;
  for (const int side : {kRows, kCols}) {
    const std::string key = side == kRows ? "row_labels" : "col_labels";
    const Array<int> given = Field(record[key].value(), owner + key).integers();
    if (given.size() != static_cast<std::size_t>(shape[side])) {
      throw InputError(owner + key + " has length " + std::to_string(given.size()) +
                       ", but y has " + std::to_string(shape[side]) + " " + side_noun(side) +
                       (shape[side] == 1 ? "" : "s"));
    }
    labels[side].assign(given.begin(), given.end());
  }
  return labels;
}

JointPartition read_partition(const Field& record, const Dataset& dataset,
                              const std::string& owner) {
  const std::array<Labels, 2> labels = read_labels(record, dataset.shape, owner);
  return dataset.partition(labels[kRows], labels[kCols]);
}

void check_cluster_limit(int clusters, int side, const std::string& source) {
  if (clusters <= kMostClusters) return;
  throw InputError(source + " " + count_text(clusters) + " " + side_noun(side) +
                   " clusters, above the limit of " + count_text(kMostClusters));
}

SearchOptions read_search_options(const Field& arguments, const Dataset& dataset,
                                  const Parts& parts) {
  SearchOptions options;
  options.method = static_cast<Method>(arguments["search"].choice(method_names()));
  if (is_of_paper(options.method))
    require_one_matrix(parts, "search " + arguments["search"].text());
  options.effort = arguments["effort"].positive(options.effort);
  if (options.effort > kMostEffort)
    arguments["effort"].refuse("at most " + count_text(kMostEffort));
  options.runs = arguments["runs"].integer(1, kMostRuns, is_of_paper(options.method) ? 10 : 1);
  options.max_clusters = read_cluster_counts(arguments["max_clusters"]);
  options.n_clusters = read_cluster_counts(arguments["n_clusters"]);
  options.prune_threshold = arguments["prune_threshold"].number(options.prune_threshold);
  if (!(options.prune_threshold >= 0)) arguments["prune_threshold"].refuse("0 or more");
  // Infinity means never, and so does the largest number, which a saved fit can hold.
  options.prune_threshold = std::min(options.prune_threshold, 1e300);
  options.prune_after = arguments["prune_after"].integer(0, 1'000'000'000, options.prune_after);
  options.seed = read_seed(arguments["seed"]);
  read_start(arguments["init"], dataset, options);
  for (const int side : {kRows, kCols}) check_counts(options, parts, side);
  for (const Problem& part : parts) check_block_limit(options.n_clusters, part.link().planes);
  return options;
}

Value options_record(const SearchOptions& options) {
  return Value::record()
      .add("search", method_names()[static_cast<int>(options.method)])
      .add("effort", options.effort)
      .add("runs", options.runs)
      .add("max_clusters", as_vector(options.max_clusters))
      .add("n_clusters", as_vector(options.n_clusters))
      .add("init", start_names()[static_cast<int>(options.start)])
      .add("prune_threshold", options.prune_threshold)
      .add("prune_after", options.prune_after);
}

}  // namespace coblock
