#include "support/reference.hpp"
#include "model/mixture.hpp"
#include "search/tuning.hpp"

#include <doctest/doctest.h>

namespace coblock::test {
namespace {

const char* const kSearches[] = {"auto", "A0", "A1", "A2", "A3"};

// The most that one move to another cluster or one merge gains, within a fixed number if `exact`.
double best_gain(const Case& example, const Value& fit, bool exact = false) {
  const Labelling labels = labels_of(fit);
  double best = -kInfinity;
  for (const int side : {kRows, kCols}) {
    const int clusters = ints(fit["n_clusters"])[side];
    for (int k = 0; k < clusters; ++k) {
      for (int node = 0; node < example.shape[side]; ++node) {
        const Labels& all = labels[side];
        if (exact && std::count(all.begin(), all.end(), all[node]) == 1) continue;
        best = std::max(best, reference_icl(example, moved(labels, side, node, k)));
      }
      for (int other = 0; other < k && !exact; ++other) {
        best = std::max(best, reference_icl(example, merged(labels, side, other, k)));
      }
    }
  }
  return best - reference_icl(example, labels);
}

// The options differ by the search's name.
std::uint64_t outcome(const Value& fit) { return hash_of(with(fit, {{"options", {}}})); }

TEST_CASE("every search ends in a local optimum, and reports its ICL and its way there") {
  for (int seed = 0; seed < seeds(75); ++seed) {
    CAPTURE(seed);
    const Case example = random_case(seed, {24, 16});
    const Value fit = run("fit", example.arguments(),
                          {{"search", kSearches[seed / 5 % 5]},
                           {"runs", 1 + seed % 2},
                           {"seed", seed},
                           {"prune_after", seed % 2},
                           {"prune_threshold", seed % 3},
                           {"init", seed % 7 ? Value() : Value("spectral")}});
    const double icl = fit["icl"].number;
    CHECK(close(icl, reference_icl(example, labels_of(fit))));
    CHECK(best_gain(example, fit) < 1e-6);
    CHECK(canonical(labels_of(fit)).labels == labels_of(fit));
    const std::vector<double> trace = doubles(fit["trace"]["icl"]), runs = doubles(fit["run_icls"]);
    CHECK(std::is_sorted(trace.begin(), trace.end()));
    CHECK(trace.back() == icl);
    CHECK(length(runs) == 1 + seed % 2);
    CHECK(*std::max_element(runs.begin(), runs.end()) == icl);
  }
}

TEST_CASE("a search that screens its moves ends in a local optimum too, on any threads") {
  Monitor monitor;
  Workers workers(1, monitor);
  for (int seed = 0; seed < seeds(5); ++seed) {
    CAPTURE(seed);
    const Case example = crowded_case(kModels[seed % 5], seed);
    const Value arguments = with(example.arguments(), {{"effort", 0.1}});
    const Value fit = run("fit", arguments);
    REQUIRE(ints(fit["n_clusters"])[kRows] >= tuning::kManyClusters);
    CHECK(hash_of(run("fit", arguments, {{"threads", 3}})) == hash_of(fit));

    // The reference is too slow here. It checks the gains of a full table in test_icl.cpp.
    const Problem problem = example.problem();
    const Partition found = canonical(labels_of(fit));
    double best = 0;
    for (const int side : {kRows, kCols}) {
      Profiles profiles;
      profiles.build(problem, found, side, workers);
      Mixture mixture;
      mixture.reset(profiles, found.labels[side]);
      Mixture::Scratch scratch;
      for (int node = 0; node < example.shape[side]; ++node) {
        const double* const gains = mixture.gains(node, scratch);
        best = std::max(best, *std::max_element(gains, gains + found.count[side]));
      }
      for (int a = 0; a < found.count[side]; ++a) {
        for (int b = 0; b < a; ++b) best = std::max(best, mixture.merge_gain(a, b));
      }
    }
    CHECK(best < 1e-6);
  }
}

TEST_CASE("the dense and the sparse forms give the same bits") {
  for (int seed = 0; seed < seeds(20); ++seed) {
    CAPTURE(seed);
    const Value arguments = with(random_case(seed, {60, 40}).arguments(),
                                 {{"runs", 2}, {"prune_after", 1}, {"prune_threshold", 3}});
    const auto result = [&](const char* search) {
      return outcome(run("fit", arguments, {{"search", search}}));
    };
    CHECK(result("A0") == result("A1"));
    CHECK(result("A2") == result("A3"));
  }
}

TEST_CASE("the default search finds the enumerated optimum of a tiny matrix") {
  for (int seed = 0; seed < seeds(50); ++seed) {
    CAPTURE(seed);
    const Case example = random_case(seed, {5, 4});
    double best = -kInfinity;
    for (const Labels& rows : all_partitions(example.shape[kRows])) {
      for (const Labels& cols : all_partitions(example.shape[kCols])) {
        best = std::max(best, reference_icl(example, {rows, cols}));
      }
    }
    CHECK(close(run("fit", example.arguments())["icl"].number, best));
  }
}

TEST_CASE("it does so too where a few huge cells tie rows to columns") {
  for (int seed = 0; seed < seeds(6); ++seed) {
    CAPTURE(seed);
    Case example = planted_case(seed % 2 ? "poisson" : "dcpoisson", {5, 5}, {2, 2}, seed);
    example.prior = {{"delta", 1}, {"gamma", 1}};
    for (int i = 0; i < 4; ++i) example.cells[i * 5 + (i + seed) % 5] = 150 + 20 * i;
    double best = -kInfinity;
    for (const Labels& rows : all_partitions(5)) {
      for (const Labels& cols : all_partitions(5)) {
        best = std::max(best, reference_icl(example, {rows, cols}));
      }
    }
    CHECK(close(run("fit", example.arguments())["icl"].number, best));
  }
}

TEST_CASE("n_clusters is exact and max_clusters a cap, from every start") {
  for (int seed = 0; seed < seeds(40); ++seed) {
    CAPTURE(seed);
    const Case example = random_case(seed, {18, 14});
    const Labelling given = random_partition(example.shape, 8, seed).labels;
    const Value starts[] = {{},
                            "random",
                            "spectral",
                            record({{"row_labels", given[kRows]}, {"col_labels", given[kCols]}})};
    const Value arguments =
        with(example.arguments(),
             {{"search", seed / 4 % 2 ? "auto" : "A3"}, {"init", starts[seed % 4]}, {"runs", 1}});
    const std::vector<int> wanted{1 + seed % example.shape[kRows], 1 + seed % example.shape[kCols]};
    const Value exact = run("fit", arguments, {{"n_clusters", wanted}});
    CHECK(ints(exact["n_clusters"]) == wanted);
    CHECK(best_gain(example, exact, true) < 1e-6);
    const std::vector<int> found =
        ints(run("fit", arguments,
                 {{"n_clusters", pair_of(kMissing, wanted[kCols])},
                  {"max_clusters", pair_of(2, kMissing)}})["n_clusters"]);
    CHECK(found[kRows] <= 2);
    CHECK(found[kCols] == wanted[kCols]);
  }
}

TEST_CASE("a search from given labels ends no lower than they are") {
  for (int seed = 0; seed < seeds(25); ++seed) {
    const Case example = random_case(seed, {24, 16});
    const Value start = run("fit", example.arguments(), {{"search", "A1"}});
    const Value fit = run("fit", example.arguments(),
                          {{"search", kSearches[seed / 5 % 5]}, {"runs", 1}, {"init", start}});
    CHECK(fit["icl"].number >= start["icl"].number - 1e-8);
    CHECK(fit["options"]["init"].text == "labels");
  }
}

TEST_CASE("clear clusters are recovered, by default and from the spectral start") {
  for (const std::string& model : kModels) {
    CAPTURE(model);
    const Value drawn =
        run("simulate", record({{"shape", pair_of(120, 90)}, {"model", model}, {"seed", 2}}));
    const Value arguments = from_simulation(model, drawn).arguments();
    const double planted =
        run("icl", arguments,
            {{"row_labels", drawn["row_labels"]}, {"col_labels", drawn["col_labels"]}})["icl"]
            .number;
    const Fields spectral{{"search", "A1"}, {"runs", 1}, {"init", "spectral"}, {"max_clusters", 6}};
    for (const Value& fit : {run("fit", arguments), run("fit", arguments, spectral)}) {
      CHECK(fit["icl"].number >= planted);
      CHECK(ints(fit["n_clusters"]) == std::vector<int>{3, 3});
    }
  }
}

TEST_CASE("pure noise gives one block") {
  for (int seed = 0; seed < seeds(10); ++seed) {
    CAPTURE(seed);
    const Case noise = planted_case(kModels[seed % 5], {70, 50}, {1, 1}, seed);
    CHECK(ints(run("fit", noise.arguments())["n_clusters"]) == std::vector<int>{1, 1});
  }
}

TEST_CASE("an offset or a unit changes no Gaussian label") {
  const Case plain = planted_case("gaussian", {50, 40}, {4, 3}, 1, 0.1);
  const Labelling labels = labels_of(run("fit", plain.arguments()));
  for (const auto& [scale, offset] : {std::pair(1.0, 1e9), {1e-6, 0.0}, {-1e100, 0.0}}) {
    Case changed = plain;
    for (double& cell : changed.cells) cell = cell * scale + offset;
    CHECK(labels_of(run("fit", changed.arguments())) == labels);
  }
}

TEST_CASE("degenerate matrices fit under every model and search") {
  const double gap = kMissing;
  const Case shapes[] = {{"", {1, 1}, {1}},
                         {"", {1, 1}, {0}},
                         {"", {1, 4}, {0, 1, 1, 0}},
                         {"", {4, 1}, {0, 1, 1, 0}},
                         {"", {2, 3}, {0, 0, 0, 0, 0, 0}},
                         {"", {2, 3}, {1, 1, 1, 1, 1, 1}},
                         {"", {3, 3}, {0, 0, 0, 0, 1, 1, 0, 1, 0}},
                         {"", {3, 2}, {gap, gap, 1, 0, 0, 1}}};
  for (Case example : shapes) {
    for (const std::string& model : kModels) {
      if (model == "dcpoisson" && std::isnan(example.cells[0])) continue;
      example.model = model;
      example.prior.clear();
      const Value arguments = with(example.arguments(), {{"runs", 1}, {"max_clusters", 1e12}});
      for (const char* search : kSearches) {
        const Value fit = run("fit", arguments, {{"search", search}});
        example.prior.clear();
        for (const std::string& key : fit["prior"].texts)
          example.prior.emplace_back(key, fit["prior"][key].number);
        CHECK(close(fit["icl"].number, reference_icl(example, labels_of(fit))));
      }
    }
  }
}

TEST_CASE("runs that are made apart and collected give the fit's bits") {
  for (const char* search : {"auto", "A2"}) {
    const Value arguments =
        with(random_case(7, {40, 30}).arguments(), {{"search", search}, {"runs", 3}});
    std::vector<Value> results;
    for (int task = 0; task < run("plan_fit", arguments)["tasks"].number; ++task) {
      results.push_back(run("fit_task", arguments, {{"task", task}}));
    }
    CHECK(hash_of(run("collect_fit", arguments, {{"results", results}})) ==
          hash_of(run("fit", arguments)));
  }
}

}  // namespace
}  // namespace coblock::test
