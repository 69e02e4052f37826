#include "support/cases.hpp"

#include "api/data_record.hpp"
#include "api/fit_record.hpp"
#include "api/options.hpp"
#include "core/random.hpp"

#include <cstdlib>

namespace coblock::test {
namespace {

std::vector<std::string> prior_keys(const std::string& model) {
  if (model == "bernoulli") return {"eta"};
  if (model == "categorical") return {"zeta"};
  if (model == "gaussian") return {"xi", "kappa", "gamma", "delta"};
  return {"delta", "gamma"};
}

double pick(const std::vector<double>& choices, Random& random) {
  return choices[random.below(length(choices))];
}

}  // namespace

std::vector<double> Case::categories() const {
  std::vector<double> values;
  for (const double cell : cells) {
    if (!std::isnan(cell) && !std::count(values.begin(), values.end(), cell))
      values.push_back(cell);
  }
  std::sort(values.begin(), values.end());
  return values;
}

Value Case::input() const {
  const Value dense = record({{"shape", pair_of(shape[kRows], shape[kCols])}, {"layout", "rows"}});
  std::vector<Value> matrices;
  for (const std::vector<double>& values : covariates) {
    const std::string name = "x" + std::to_string(matrices.size());
    matrices.push_back(with(dense, {{"name", name}, {"values", values}}));
  }
  const Value y = with(dense, {{"values", cells}, {"model", model}});
  return matrices.empty() ? y : with(y, {{"covariates", matrices}});
}

Value Case::arguments() const {
  return record({{"data", run("prepare", input())},
                 {"prior", record({prior.begin(), prior.end()})},
                 {"alpha", alpha},
                 {"beta", beta},
                 {"seed", 1}});
}

Problem Case::problem() const {
  Monitor monitor;
  Workers workers(1, monitor);
  return Problem(read_dataset({run("prepare", input()), "data"}, workers).parts[0].data, prior,
                 alpha, beta, workers);
}

int seeds(int usual) {
  const char* const scale = std::getenv("COBLOCK_TEST_SCALE");
  return static_cast<int>(std::ceil(usual * (scale ? std::atof(scale) : 1)));
}

Case from_simulation(const std::string& model, const Value& drawn) {
  const std::vector<int> shape = ints(drawn["shape"]), start = ints(drawn["indptr"]);
  const Ties ties{{}, drawn["indices"].integers, drawn["values"].numbers};
  Case example{
      model, {shape[kRows], shape[kCols]}, std::vector<double>(shape[kRows] * shape[kCols])};
  for (int row = 0; row < shape[kRows]; ++row) {
    for (int tie = start[row]; tie < start[row + 1]; ++tie) {
      example.cells[row * shape[kCols] + ties.index[tie]] = ties.value_at(tie);
    }
  }
  return example;
}

Case planted_case(const std::string& model, std::array<int, 2> shape, std::array<int, 2> clusters,
                  int seed, double missing) {
  const Value design = record({{"shape", pair_of(shape[kRows], shape[kCols])},
                               {"n_clusters", pair_of(clusters[kRows], clusters[kCols])},
                               {"model", model},
                               {"missing", model == "dcpoisson" ? 0 : missing},
                               {"seed", seed}});
  return from_simulation(model, run("simulate", design));
}

Case crowded_case(const std::string& model, int seed) {
  constexpr int kRowClusters = 80, kColClusters = 16;
  Random random(seed, 4);
  std::vector<double> chances(kRowClusters * kColClusters);
  for (double& chance : chances) chance = pick({0.03, 0.97}, random);
  Case example{model, {5 * kRowClusters, 10 * kColClusters}, {}};
  for (int row = 0; row < example.shape[kRows]; ++row) {
    for (int col = 0; col < example.shape[kCols]; ++col) {
      const double chance = chances[row % kRowClusters * kColClusters + col % kColClusters];
      const double height = model == "bernoulli" ? 1 : 2 + random.below(2);
      example.cells.push_back(random.uniform() < chance ? height : 0);
    }
  }
  return example;
}

Case random_case(int seed, std::array<int, 2> largest_shape) {
  Random random(seed, 1);
  std::array<int, 2> shape{}, clusters{};
  for (const int side : {kRows, kCols}) {
    shape[side] =
        1 + std::max(random.below(largest_shape[side]), random.below(largest_shape[side]));
    clusters[side] = std::min(shape[side], 2 + random.below(3));
  }
  const std::string& model = kModels[seed % length(kModels)];
  Case example = planted_case(model, shape, clusters, seed, pick({0, 0, 0.1, 0.7}, random));
  const double zeros = pick({0, 0, 0.7}, random);
  const double scale = model == "bernoulli" ? 1 : pick({1, 1, 1, 40}, random);
  const double shift = model == "categorical" ? pick({0, -1, 1}, random) : 0;
  for (double& cell : example.cells) {
    if (!std::isnan(cell)) cell = random.uniform() < zeros ? 0 : (cell + shift) * scale;
  }
  if (std::isnan(example.cells[0])) example.cells[0] = 1;
  const std::vector<double> weights{0.05, 0.5, 1, 1, 3.7};
  for (const std::string& key : prior_keys(model))
    example.prior.emplace_back(key, pick(weights, random));
  example.alpha = pick(weights, random);
  example.beta = pick(weights, random);
  return example;
}

Case effect_case(int seed, std::array<int, 2> shape) {
  constexpr double kShareStored[] = {0.3, 1};
  Random random(seed, 3);
  Case example = planted_case(seed % 2 ? "ordinal" : "negbin", shape, {3, 2}, seed, 0.1);
  for (int c = 0; c < seed % kEffectCases / 2; ++c) {
    for (double& x : example.covariates.emplace_back(example.cells.size())) {
      if (random.uniform() < kShareStored[c]) x = random.uniform() - 0.3;
    }
  }
  return example;
}

Case ranks_case(int seed, std::array<int, 2> shape) {
  Case example = planted_case("gaussian", shape, {3, 2}, seed, 0.1);
  example.model = "ranks";
  for (double& cell : example.cells) cell = cell > 0 ? cell : std::round(cell);
  return example;
}

Partition random_partition(std::array<int, 2> shape, int most_clusters, int seed) {
  Random random(seed, 2);
  Labelling labels;
  for (const int side : {kRows, kCols}) {
    const int clusters = 1 + random.below(most_clusters);
    for (int node = 0; node < shape[side]; ++node) labels[side].push_back(random.below(clusters));
  }
  return canonical(labels);
}

Labelling labels_of(const Value& fit) { return {ints(fit["row_labels"]), ints(fit["col_labels"])}; }

Value fitted_at(const Case& example, const Partition& partition) {
  Monitor monitor;
  Workers workers(1, monitor);
  const Value data = run("prepare", example.input());
  const Parts parts({example.problem()});
  const JointPartition joint(partition);
  const double icl = parts.icl(joint, workers);
  const Run result{joint, icl, {{icl, partition.count}}, parts.estimates()};
  const Dataset dataset = read_dataset({data, "data"}, workers);
  return record(
      {{"data", data}, {"fit", fit_record(dataset, parts, result, {icl}, 1, options_record({}))}});
}

}  // namespace coblock::test
