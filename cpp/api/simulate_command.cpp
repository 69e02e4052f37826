#include "api/commands.hpp"
#include "api/data_record.hpp"
#include "api/options.hpp"
#include "core/math.hpp"
#include "core/text.hpp"
#include "data/limits.hpp"
#include "effects/parameters.hpp"
#include "model/simulate.hpp"
#include "input/survey.hpp"
#include "results/block_statistics.hpp"

#include <numeric>

namespace coblock {
namespace {

constexpr int kDefaultClusters = 3;
constexpr double kLargestRate = 1e9;
constexpr int kDefaultLevels = 5;
constexpr double kDefaultSize = 2, kLeastDrawnSize = 1e-4, kMostDrawnSize = 1e12;
constexpr double kDefaultEffectSd = 0.5, kMostEffectSd = 5;

// The first two sizes of the means, or zeros without means. Sets the number of categories.
std::array<int, 2> read_means(const Request& request, Design& design) {
  const bool categorical = design.cell == Cell::kCategory;
  design.categories = categorical ? kDefaultCategories : 1;
  if (request["means"].is_null()) return {};
  const Array<double> means = request["means"].numbers();
  const Array<int> shape = request["means_shape"].integers();
  double size = 1;
  for (const int extent : shape) size *= std::max(extent, 0);
  if (length(shape) != 2 + categorical || size != length(means) || means.empty()) {
    throw InputError(categorical ? "means must be a K x G x C array: the probabilities of C "
                                   "categories in each block"
                                 : "means must be a K x G matrix: one mean for each block");
  }
  if (categorical) design.categories = shape[2];
  if (design.categories > kMostCategories) {
    throw InputError("means has more than " + count_text(kMostCategories) + " categories");
  }
  design.means.assign(means.begin(), means.end());
  return {shape[kRows], shape[kCols]};
}

void check_means(const Design& design, const std::string& model) {
  const double most = design.cell == Cell::kReal    ? kLargestReal
                      : design.cell == Cell::kCount ? kLargestRate
                      : design.cell == Cell::kLevel ? kLargestEffect
                                                    : 1;
  const double least = design.cell == Cell::kReal || design.cell == Cell::kLevel ? -most : 0;
  const int groups = length(design.weights[kCols]);
  for (int block = 0; block * design.categories < length(design.means); ++block) {
    const auto place = [&] { return NodeNames().place(block / groups, block % groups); };
    const double* const first = &design.means[block * design.categories];
    for (const double* mean = first; mean < first + design.categories; ++mean) {
      if (*mean >= least && *mean <= most) continue;
      throw InputError("means must be between " + number_text(least) + " and " + number_text(most) +
                       " under the " + model + " model, but has " + number_text(*mean) + " at " +
                       place());
    }
    const double total = std::accumulate(first, first + design.categories, 0.0);
    if (design.cell == Cell::kCategory && std::abs(total - 1) > 1e-6) {
      throw InputError("the probabilities in means must add up to 1 in each block, but add up to " +
                       number_text(total) + " at " + place());
    }
  }
}

std::vector<double> read_weights(const Request& request, int side, int nodes, int in_means) {
  const Field field = request[side == kRows ? "row_weights" : "col_weights"];
  const Array<double> given = field.numbers();
  const int asked = read_cluster_counts(request["n_clusters"])[side];
  const std::string noun = side_noun(side);
  if (asked > 0 && in_means > 0 && asked != in_means) {
    throw InputError("n_clusters asks for " + count_text(asked) + " " + noun +
                     " clusters, but means has " + count_text(in_means));
  }
  int clusters = std::max(asked, in_means);
  if (clusters == 0) clusters = given.empty() ? std::min(kDefaultClusters, nodes) : length(given);
  if (clusters > nodes) {
    throw InputError("shape has too few " + noun + "s (" + count_text(nodes) + ") for " +
                     count_text(clusters) + " " + noun + " clusters");
  }
  check_cluster_limit(clusters, side, "the simulation has");
  if (field.is_null()) return std::vector<double>(clusters, 1);
  const auto usable = [](double weight) { return weight > 0 && weight <= kLargestReal; };
  if (length(given) != clusters || !std::all_of(given.begin(), given.end(), usable)) {
    field.refuse(count_text(clusters) + " positive numbers, one for each " + noun + " cluster");
  }
  return {given.begin(), given.end()};
}

double number_between(const Field& field, double otherwise, double least, double most) {
  const double value = field.number(otherwise);
  if (!(value >= least && value <= most)) {
    field.refuse("between " + number_text(least) + " and " + number_text(most));
  }
  return value;
}

// Throws if the argument is given, and `uses` does not hold of the model.
template <class Uses>
void check_used(const Field& argument, const Family& family, Uses uses) {
  if (argument.is_null() || uses(family)) return;
  std::vector<std::string> models;
  for (const Family& other : kernel().families) {
    if (uses(other)) models.push_back(other.name);
  }
  throw InputError(argument.name() + " is for the model " + one_of(models) + ", but model is " +
                   in_quotes(family.name));
}

// With these a cell is binomial, and symmetric where its predictor is 0.
std::vector<double> binomial_log_weights(int levels) {
  std::vector<double> logs;
  double choose = 1;
  for (int c = 0; c < levels; ++c) {
    logs.push_back(math::log(choose));
    choose = choose * (levels - 1 - c) / (c + 1);
  }
  return logs;
}

void read_effects(const Request& request, const Family& family, Design& design) {
  const auto has_effects = [](const Family& one) { return one.make_effects != nullptr; };
  const auto has_size = [](const Family& one) { return std::string(one.name) == "negbin"; };
  const auto has_levels = [](const Family& one) { return one.cell == Cell::kLevel; };
  check_used(request["size"], family, has_size);
  check_used(request["levels"], family, has_levels);
  check_used(request["effect_sd"], family, has_effects);
  if (!has_effects(family)) return;
  design.effect_sd = number_between(request["effect_sd"], kDefaultEffectSd, 0, kMostEffectSd);
  const int levels =
      has_levels(family) ? request["levels"].integer(2, kMostLevels, kDefaultLevels) : 0;
  Data blank;
  for (int c = 0; c < levels; ++c) blank.categories.push_back(c);
  PriorReader prior({});
  std::unique_ptr<EffectModel> model = family.make_effects(blank, prior);
  if (has_levels(family)) model->set_shape(binomial_log_weights(levels));
  if (has_size(family)) {
    model->set_shape(
        {number_between(request["size"], kDefaultSize, kLeastDrawnSize, kMostDrawnSize)});
  }
  design.with_effects = std::move(model);
}

// Named as a fit's parameters are.
Value true_parameters(const Design& design, const Simulation& drawn) {
  Value record = Value::record();
  if (!design.with_effects) return record;
  const EffectModel& model = *design.with_effects;
  return record.add("row_effects", drawn.effects[kRows])
      .add("col_effects", drawn.effects[kCols])
      .add(model.shape_name,
           model.shape_is_number ? Value(model.shape()[0]) : Value(model.shape()));
}

Design read_design(const Request& request) {
  Design design;
  design.shape = read_shape(request["shape"]);
  const std::string model = request["model"].text("bernoulli");
  const Family& family = family_named(model);
  design.cell = family.cell;
  design.degree_corrected = model == "dcpoisson";
  design.sd = request["sd"].positive(1);
  if (design.sd > kLargestReal) request["sd"].refuse("at most " + number_text(kLargestReal));
  design.missing = request["missing"].number(0);
  if (!(design.missing >= 0 && design.missing <= 1)) request["missing"].refuse("between 0 and 1");
  if (design.missing > 0 && !family.allows_missing) {
    request["missing"].refuse("0 under the " + model + " model");
  }
  read_effects(request, family, design);
  design.seed = read_seed(request["seed"]);
  const std::array<int, 2> in_means = read_means(request, design);
  for (const int side : {kRows, kCols}) {
    design.weights[side] = read_weights(request, side, design.shape[side], in_means[side]);
  }
  const int rows = length(design.weights[kRows]), cols = length(design.weights[kCols]);
  check_block_limit({rows, cols}, design.categories);
  if (design.means.empty()) design.means = default_means(design);
  check_means(design, model);
  return design;
}

}  // namespace

Value command::simulate(const Request& request) {
  const Design design = read_design(request);
  Simulation drawn = simulate(design, request.workers);
  std::vector<int> means_shape{length(design.weights[kRows]), length(design.weights[kCols])};
  if (design.cell == Cell::kCategory) means_shape.push_back(design.categories);
  Value record = Value::record();
  return add_ties(record, drawn.rows)
      .add("shape", std::vector<int>{design.shape[kRows], design.shape[kCols]})
      .add("row_labels", std::move(drawn.labels[kRows]))
      .add("col_labels", std::move(drawn.labels[kCols]))
      .add("means", design.means)
      .add("means_shape", std::move(means_shape))
      .add("parameters", true_parameters(design, drawn));
}

}  // namespace coblock
