#include "support/reference.hpp"

#include <doctest/doctest.h>

namespace coblock::test {
namespace {

// The largest ICL that one merge leaves.
double best_merge(const Case& example, const Labelling& labels) {
  const Partition partition = canonical(labels);
  double best = -kInfinity;
  for (const int side : {kRows, kCols}) {
    for (int a = 0; a < partition.count[side]; ++a) {
      for (int b = 0; b < a; ++b)
        best = std::max(best, reference_icl(example, merged(partition.labels, side, b, a)));
    }
  }
  return best;
}

bool nested(const Labels& fine, const Labels& coarse) {
  std::vector<int> parent(fine.size(), -1);
  for (int node = 0; node < length(fine); ++node) {
    if (parent[fine[node]] >= 0 && parent[fine[node]] != coarse[node]) return false;
    parent[fine[node]] = coarse[node];
  }
  return true;
}

// Whether each cluster's nodes stand together when the fitted clusters are in this order.
bool contiguous(const std::vector<int>& order, const Labels& fitted, const Labels& coarse) {
  Labels runs;
  for (const int k : order) {
    const int label = coarse[std::find(fitted.begin(), fitted.end(), k) - fitted.begin()];
    if (runs.empty() || runs.back() != label) runs.push_back(label);
  }
  std::sort(runs.begin(), runs.end());
  return std::adjacent_find(runs.begin(), runs.end()) == runs.end();
}

TEST_CASE("each level of the hierarchy is the least costly merge, with its exact ICL") {
  for (int seed = 0; seed < seeds(40); ++seed) {
    CAPTURE(seed);
    const Case example = random_case(seed, {18, 18});
    const Partition start = random_partition(example.shape, 14, seed);
    const Value at = fitted_at(example, start), tree = run("hierarchy", at);
    const std::vector<double> icl = doubles(tree["icl"]);
    REQUIRE(length(icl) == start.count[kRows] + start.count[kCols] - 2);
    Labelling labels = start.labels;
    double height = 0;
    for (int step = 0; step < length(icl); ++step) {
      CHECK(close(icl[step], best_merge(example, labels)));
      labels = merged(labels, ints(tree["side"])[step], ints(tree["kept"])[step],
                      ints(tree["absorbed"])[step]);
      CHECK(close(icl[step], reference_icl(example, labels)));
      height = std::max(height, at["fit"]["icl"].number - icl[step]);
      CHECK(doubles(tree["height"])[step] == height);
      CHECK(contiguous(ints(tree["row_order"]), start.labels[kRows], labels[kRows]));
      CHECK(contiguous(ints(tree["col_order"]), start.labels[kCols], labels[kCols]));
      const Value level =
          pair_of(ints(tree["n_row_clusters"])[step], ints(tree["n_col_clusters"])[step]);
      CHECK(labels_of(run("cut", at, {{"n_clusters", level}, {"hierarchy", tree}})) ==
            canonical(labels).labels);
    }
  }
}

TEST_CASE("a cut at any pair is nested in the finer ones, and is a valid fit") {
  for (int seed = 0; seed < seeds(10); ++seed) {
    const Case example = random_case(seed, {18, 18});
    const Partition start = random_partition(example.shape, 6, seed);
    const Value at = fitted_at(example, start);
    Labels finer_rows = start.labels[kRows];
    for (int k = start.count[kRows]; k >= 1; --k) {
      Labelling finer{finer_rows, start.labels[kCols]};
      for (int g = start.count[kCols]; g >= 1; --g) {
        const Value coarse = run("cut", at, {{"n_clusters", pair_of(k, g)}});
        const Labelling labels = labels_of(coarse);
        CHECK(ints(coarse["n_clusters"]) == std::vector<int>{k, g});
        CHECK(close(coarse["icl"].number, reference_icl(example, labels)));
        CHECK((nested(finer[kRows], labels[kRows]) && nested(finer[kCols], labels[kCols])));
        CHECK(error_of("check_fit", at, {{"fit", coarse}}) == "");
        finer = labels;
      }
      finer_rows = finer[kRows];
    }
  }
}

double pixel_of(const Case& example, const std::vector<double>& cells) {
  if (cells.empty()) return kMissing;
  double total = 0;
  for (const double cell : cells) total += cell;
  if (example.model != "categorical") return total / length(cells);
  std::vector<long> counts;
  for (const double value : example.categories())
    counts.push_back(std::count(cells.begin(), cells.end(), value));
  return static_cast<double>(std::max_element(counts.begin(), counts.end()) - counts.begin());
}

TEST_CASE("the picture is the reordered matrix, binned") {
  for (int seed = 0; seed < seeds(40); ++seed) {
    CAPTURE(seed);
    const Case example = random_case(seed, {18, 12});
    const Partition partition = random_partition(example.shape, 4, seed);
    const Value picture =
        run("picture", fitted_at(example, partition), {{"size", seed % 2 ? 5 : 100}});
    const std::vector<int> shape = ints(picture["shape"]);
    const std::vector<int> rows = ints(picture["row_order"]), cols = ints(picture["col_order"]);
    std::vector<std::vector<double>> covered(shape[kRows] * shape[kCols]);
    std::vector<int> breaks;
    for (int i = 0; i < length(rows); ++i) {
      const Labels& labels = partition.labels[kRows];
      if (i + 1 == length(rows) || labels[rows[i]] != labels[rows[i + 1]]) breaks.push_back(i + 1);
      for (int j = 0; j < length(cols); ++j) {
        const int down = i * shape[kRows] / length(rows), across = j * shape[kCols] / length(cols);
        const double cell = example.at(rows[i], cols[j]);
        if (!std::isnan(cell)) covered[down * shape[kCols] + across].push_back(cell);
      }
    }
    CHECK(ints(picture["row_breaks"]) == breaks);
    for (int pixel = 0; pixel < length(covered); ++pixel) {
      const double found = picture["pixels"].numbers[pixel],
                   wanted = pixel_of(example, covered[pixel]);
      CHECK((std::isnan(wanted) ? std::isnan(found) : close(found, wanted)));
    }
  }
}

}  // namespace
}  // namespace coblock::test
