#include "support/reference.hpp"

#include <doctest/doctest.h>

namespace coblock::test {
namespace {

constexpr int kDraws = 60;  // 3 chains x (70 - 10) / 3

Value short_chains(const Case& example) {
  return with(example.arguments(), {{"iterations", 70},
                                    {"burn_in", 10},
                                    {"thin", 3},
                                    {"chains", 3},
                                    {"keep_labels", true},
                                    {"co_membership", true}});
}

Labelling labels_at(const Value& result, std::array<int, 2> shape, int draw) {
  Labelling labels;
  for (const int side : {kRows, kCols}) {
    const int* const all = result[side == kRows ? "row_labels" : "col_labels"].integers.data();
    labels[side].assign(all + draw * shape[side], all + (draw + 1) * shape[side]);
  }
  return labels;
}

Value chains_apart(const Value& arguments) {
  const Value plan = run("plan_sample", arguments);
  const Value init = plan["init"].is_null() ? arguments["init"] : plan["init"];
  std::vector<Value> results;
  for (int task = 0; task < plan["tasks"].number; ++task) {
    results.push_back(run("sample_task", arguments, {{"task", task}, {"init", init}}));
  }
  return results;
}

TEST_CASE("the sampler's trace, fit and co-membership follow from its labels") {
  for (int seed = 0; seed < 15; ++seed) {
    CAPTURE(seed);
    const Case example = random_case(seed, {14, 9});
    const Value result = run("sample", short_chains(example), {{"init", "random"}});
    const std::vector<double> icl = doubles(result["trace"]["icl"]);
    REQUIRE(length(icl) == kDraws);
    const Value& fit = result["fit"];
    const Value& pairs = result["posterior"];
    const std::array<int, 2> mode{ints(pairs["n_row_clusters"])[0],
                                  ints(pairs["n_col_clusters"])[0]};
    CHECK(canonical(labels_of(fit)).count == mode);
    CHECK(close(fit["icl"].number, reference_icl(example, labels_of(fit))));

    const int rows = example.shape[kRows];
    std::vector<double> together(rows * rows);
    double at_mode = 0;
    for (int draw = 0; draw < kDraws; ++draw) {
      const Labelling labels = labels_at(result, example.shape, draw);
      CHECK(close(icl[draw], reference_icl(example, labels)));
      if (canonical(labels).count == mode) {
        at_mode += 1;
        CHECK(fit["icl"].number >= icl[draw] - 1e-9);
      }
      for (int pair = 0; pair < rows * rows; ++pair) {
        together[pair] += labels[kRows][pair / rows] == labels[kRows][pair % rows];
      }
    }
    for (double& share : together) share /= kDraws;
    CHECK(doubles(result["row_co_membership"]) == together);
    CHECK(doubles(pairs["probability"])[0] == at_mode / kDraws);
  }
}

TEST_CASE("the sampler gives the same bits on any threads and as separate tasks") {
  for (int seed = 0; seed < 5; ++seed) {
    const Case example = planted_case(kModels[seed], {30, 20}, {3, 2}, seed, 0.1);
    const Value arguments =
        with(short_chains(example), {{"init", seed % 2 ? Value("random") : Value()}});
    const std::uint64_t alone = hash_of(run("sample", arguments));
    CHECK(hash_of(run("sample", arguments, {{"threads", 2 + seed % 2}})) == alone);
    CHECK(hash_of(run("collect_sample", arguments, {{"results", chains_apart(arguments)}})) ==
          alone);
  }
}

TEST_CASE("the sampler keeps to max_clusters, even from a start that does not") {
  const Case example = planted_case("gaussian", {30, 20}, {5, 4}, 1);
  const Value start = record({{"row_labels", sequence(30)}, {"col_labels", sequence(20)}});
  for (const Value& init : {Value(), Value("random"), Value("spectral"), start}) {
    const Value result =
        run("sample", short_chains(example), {{"init", init}, {"max_clusters", pair_of(3, 2)}});
    for (const int count : ints(result["posterior"]["n_row_clusters"])) CHECK(count <= 3);
    for (const int count : ints(result["posterior"]["n_col_clusters"])) CHECK(count <= 2);
  }
}

TEST_CASE("the sampler refuses options that cannot work, by name") {
  const Value arguments = short_chains(planted_case("bernoulli", {300, 4}, {2, 2}, 1));
  const std::vector<std::pair<Fields, std::string>> refusals{
      {{{"iterations", 0}}, "iterations must be"},
      {{{"iterations", 10}}, "burn_in (10) must be below iterations (10)"},
      {{{"burn_in", -1}}, "burn_in must be"},
      {{{"thin", 61}}, "keeps none of the 60"},
      {{{"chains", 1.5}}, "chains must be"},
      {{{"keep_labels", "yes"}}, "keep_labels must be"},
      {{{"moves", "leap"}}, "moves must be"},
      {{{"iterations", 2e9}}, "draws to keep"},
      {{{"iterations", 1e7}}, "with keep_labels"},
      {{{"chains", 10000}}, "with co_membership"}};
  for (const auto& refusal : refusals) {
    CHECK(unless_it_says(error_of("sample", arguments, refusal.first), refusal.second) == "");
  }
}

TEST_CASE("the sampler refuses to collect chains that are damaged or from other options") {
  const Value arguments = short_chains(random_case(1, {14, 9}));
  const Value results = chains_apart(arguments);
  CHECK(error_of("collect_sample", arguments, {{"results", results}, {"thin", 2}}) != "");
  CHECK(error_of("collect_sample", arguments, {{"results", results}, {"chains", 2}}) != "");
  for (const std::string& key : results.items[0].texts) {
    Value damaged = results;
    damaged.items[1].set(key, Value());
    CHECK(error_of("collect_sample", arguments, {{"results", damaged}}) != "");
  }
}

TEST_CASE("the monitor stops a sampler that would take hours") {
  struct Impatient : Monitor {
    bool keep_going(double) override { return false; }
  } monitor;
  const Value endless =
      with(random_case(1, {14, 9}).arguments(), {{"iterations", 2e9}, {"thin", 1e6}});
  for (const int threads : {1, 2}) {
    CHECK_THROWS_AS(call("sample", with(endless, {{"threads", threads}}), monitor), Interrupted);
  }
}

}  // namespace
}  // namespace coblock::test
