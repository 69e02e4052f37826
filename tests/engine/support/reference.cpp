#include "support/reference.hpp"

namespace coblock::test {
namespace {

using std::lgamma, std::log;

double prior(const Case& example, const std::string& key) {
  for (const auto& [name, value] : example.prior) {
    if (name == key) return value;
  }
  throw std::logic_error("the case does not set " + key);
}

struct Block {
  double n = 0, sum = 0, squares = 0, log_factorials = 0;
  std::vector<double> cells;

  double count(double value) const {
    return static_cast<double>(std::count(cells.begin(), cells.end(), value));
  }
};

int slots(const Labels& labels) { return 1 + *std::max_element(labels.begin(), labels.end()); }

std::vector<Block> blocks_of(const Case& example, const Labelling& labels) {
  const int groups = slots(labels[kCols]);
  const bool counts = example.model == "poisson" || example.model == "dcpoisson";
  std::vector<Block> blocks(slots(labels[kRows]) * groups);
  for (int row = 0; row < example.shape[kRows]; ++row) {
    for (int col = 0; col < example.shape[kCols]; ++col) {
      const double y = example.at(row, col);
      if (std::isnan(y)) continue;
      Block& block = blocks[labels[kRows][row] * groups + labels[kCols][col]];
      block.n += 1;
      block.sum += y;
      block.squares += y * y;
      if (counts) block.log_factorials += lgamma(y + 1);
      if (example.model == "categorical") block.cells.push_back(y);
    }
  }
  return blocks;
}

double log_beta(double a, double b) { return lgamma(a) + lgamma(b) - lgamma(a + b); }

double block_score(const Case& example, const std::vector<double>& categories, const Block& block) {
  const double n = block.n, sum = block.sum;
  if (example.model == "bernoulli") {
    const double eta = prior(example, "eta");
    return log_beta(sum + eta, n - sum + eta) - log_beta(eta, eta);
  }
  if (example.model == "categorical") {
    const double zeta = prior(example, "zeta"), all = zeta * length(categories);
    double score = lgamma(all) - lgamma(n + all);
    for (const double value : categories) score += lgamma(block.count(value) + zeta) - lgamma(zeta);
    return score;
  }
  const double delta = prior(example, "delta"), gamma = prior(example, "gamma");
  if (example.model != "gaussian") {
    return delta * log(gamma) - lgamma(delta) + lgamma(sum + delta) -
           (sum + delta) * log(n + gamma) - block.log_factorials;
  }
  const double xi = prior(example, "xi"), kappa = prior(example, "kappa");
  const double spread =
      block.squares + kappa * xi * xi - std::pow(sum + kappa * xi, 2) / (n + kappa) + delta;
  return -n / 2 * log(std::acos(-1.0)) + log(kappa / (n + kappa)) / 2 + gamma / 2 * log(delta) +
         lgamma((n + gamma) / 2) - lgamma(gamma / 2) - (n + gamma) / 2 * log(spread);
}

double side_score(const Case& example, const Labels& labels, int side) {
  const double a = side == kRows ? example.alpha : example.beta;
  const bool corrected = example.model == "dcpoisson";
  std::vector<double> size(slots(labels)), mass(size.size());
  double score = 0, clusters = 0;
  for (int node = 0; node < length(labels); ++node) {
    size[labels[node]] += 1;
    if (!corrected) continue;
    double degree = 0;
    for (int other = 0; other < example.shape[1 - side]; ++other) {
      degree += side == kRows ? example.at(node, other) : example.at(other, node);
    }
    mass[labels[node]] += degree;
    score += lgamma(degree + 1);
  }
  for (int k = 0; k < length(size); ++k) {
    if (size[k] == 0) continue;
    clusters += 1;
    score += lgamma(size[k] + a) - lgamma(a);
    if (corrected) score += lgamma(size[k]) - lgamma(size[k] + mass[k]) + mass[k] * log(size[k]);
  }
  return score + lgamma(a * clusters) - lgamma(length(labels) + a * clusters);
}

}  // namespace

double reference_icl(const Case& example, const Labelling& labels) {
  const auto categories =
      example.model == "categorical" ? example.categories() : std::vector<double>();
  double icl =
      side_score(example, labels[kRows], kRows) + side_score(example, labels[kCols], kCols);
  for (const Block& block : blocks_of(example, labels)) {
    if (block.n > 0) icl += block_score(example, categories, block);
  }
  return icl;
}

double reference_mean(const Case& example, const Labelling& labels, int k, int g, double category) {
  const Block block = blocks_of(example, labels)[k * slots(labels[kCols]) + g];
  if (example.model == "bernoulli") {
    return (block.sum + prior(example, "eta")) / (block.n + 2 * prior(example, "eta"));
  }
  if (example.model == "categorical") {
    const double zeta = prior(example, "zeta");
    return (block.count(category) + zeta) / (block.n + zeta * length(example.categories()));
  }
  if (example.model == "gaussian") {
    const double kappa = prior(example, "kappa");
    return (block.sum + kappa * prior(example, "xi")) / (block.n + kappa);
  }
  return (block.sum + prior(example, "delta")) / (block.n + prior(example, "gamma"));
}

std::vector<double> reference_probabilities(const Case& example, Labelling labels, int side,
                                            int node, int clusters) {
  std::vector<double> weights;
  for (int k = 0; k < clusters; ++k)
    weights.push_back(reference_icl(example, moved(labels, side, node, k)));
  const double largest = *std::max_element(weights.begin(), weights.end());
  double total = 0;
  for (double& weight : weights) total += weight = std::exp(weight - largest);
  for (double& weight : weights) weight /= total;
  return weights;
}

Labelling moved(Labelling labels, int side, int node, int to) {
  labels[side][node] = to;
  return labels;
}

Labelling merged(Labelling labels, int side, int kept, int absorbed) {
  std::replace(labels[side].begin(), labels[side].end(), absorbed, kept);
  return labels;
}

std::vector<Labels> all_partitions(int nodes) {
  if (nodes == 1) return {{0}};
  std::vector<Labels> partitions;
  for (const Labels& fewer : all_partitions(nodes - 1)) {
    for (int label = 0; label <= slots(fewer); ++label) {
      partitions.push_back(fewer);
      partitions.back().push_back(label);
    }
  }
  return partitions;
}

bool close(double found, double expected, double relative) {
  return std::abs(found - expected) <= relative * std::max(1.0, std::abs(expected));
}

}  // namespace coblock::test
