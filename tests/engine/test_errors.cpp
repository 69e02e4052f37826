#include "support/reference.hpp"

#include <doctest/doctest.h>

namespace coblock::test {
namespace {

using Numbers = std::vector<double>;
using Integers = std::vector<int>;
using Texts = std::vector<std::string>;

struct Mistake {
  Fields changes;
  std::string words;
};

void check_messages(const std::string& command, const Value& valid,
                    const std::vector<Mistake>& mistakes) {
  CHECK(error_of(command, valid) == "");
  for (const Mistake& mistake : mistakes) {
    CHECK(unless_it_says(error_of(command, valid, mistake.changes), mistake.words) == "");
  }
}

Case small() { return {"bernoulli", {2, 3}, {0, 1, 1, 1, 0, 0}}; }

Fields last_cell(const char* model, double value) {
  return {{"model", model}, {"values", Numbers{0, 1, 1, 1, 0, value}}};
}

TEST_CASE("a bad cell is named, the same one in any layout") {
  const std::string place = " at row 2, column 3 (counting from 1)";
  const Fields text{{"levels", Texts{"n", "y\n"}}};
  check_messages(
      "prepare", small().input(),
      {
          {last_cell("bernoulli", 2), "2" + place + ", but the bernoulli model takes only 0 and 1"},
          {last_cell("poisson", -1), "-1" + place},
          {last_cell("dcpoisson", 0.5), "0.5" + place},
          {last_cell("dcpoisson", kMissing), "cannot take missing cells, but y has one" + place},
          {last_cell("auto", kInfinity), "infinity" + place},
          {last_cell("categorical", -kInfinity), "-infinity" + place},
          {last_cell("gaussian", 1e200), "1e+200" + place},
          {last_cell("poisson", 1e16), "add up to at most 1e+15"},
          {{{"model", "poisson"}, {"values", Numbers(6, 9e14)}}, "add up to at most 1e+15"},
          {{{"values", Numbers{0, 0, 5, 6, 0, 0}}}, "5 at row 1, column 3"},
          {{{"values", Numbers{0, 6, 0, 0, 5, 0}}, {"layout", "columns"}}, "5 at row 1, column 3"},
          {{{"values", Numbers(6, 2)}, {"row_names", Texts{"bee", "fly"}}}, "row 'bee'"},
          {{{"values", Numbers(6, kMissing)}}, "no observed cells"},
          {text, "the text 'n' at row 1, column 1"},
          {{{"levels", Texts{"n"}}, {"model", "auto"}}, "among its levels"},
          {{{"model", "binomial"}}, "model must be 'auto', 'bernoulli',"},
          {{{"absent", "none"}}, "absent must be 'zero' or 'missing', not 'none'"},
          {{{"shape", pair_of(0, 3)}}, "empty"},
          {{{"shape", pair_of(3, 3)}}, "6 values for 9 cells"},
      });
}

TEST_CASE("a malformed sparse matrix is refused") {
  const Value valid = record({{"shape", pair_of(2, 3)},
                              {"layout", "csr"},
                              {"indptr", Integers{0, 1, 2}},
                              {"indices", Integers{2, 0}}});
  const std::string words = "malformed sparse matrix";
  check_messages(
      "prepare", valid,
      {
          {{{"indptr", Integers{0, 2}}}, words},
          {{{"indptr", Integers{0, 3, 2}}}, words},
          {{{"indptr", Integers{1, 1, 2}}}, words},
          {{{"indptr", Integers{0, 1, 9}}}, words},
          {{{"indices", Integers{3, 0}}}, words},
          {{{"indices", Numbers{1e12, 0}}}, words},
          {{{"values", Numbers{1}}}, words},
          {{{"layout", "coo"}, {"rows", Integers{-1}}, {"cols", Integers{0}}}, words},
          {{{"levels", Texts{"a", "b"}}}, "set absent to 'missing'"},
          {{{"model", "dcpoisson"}, {"absent", "missing"}}, "cannot take missing cells"},
          {{{"shape", pair_of(1e12, 3)}}, "1,000,000,000,000 rows, above the limit of 100,000,000"},
      });
}

TEST_CASE("there are at most 256 categories") {
  const auto distinct = [](int count) {
    Texts names;
    for (int i = 0; i < count; ++i) names.push_back("id" + std::to_string(i));
    return Fields{{"shape", pair_of(count, 1)}, {"values", sequence(count)}, {"levels", names}};
  };
  const Value valid = with(record({{"layout", "rows"}, {"model", "categorical"}}), distinct(256));
  Fields numbers = distinct(257);
  numbers.emplace_back("levels", Value());
  check_messages("prepare", valid, {{distinct(257), "more than 256"}, {numbers, "more than 256"}});
}

TEST_CASE("new nodes must suit the fit") {
  Case fitted = small();
  fitted.model = "categorical";
  check_messages("prepare", with(fitted.input(), {{"like", run("prepare", fitted.input())}}),
                 {
                     {last_cell("categorical", 2),
                      "2 at row 2, column 3 (counting from 1), an unseen category"},
                     {{{"levels", Texts{"n", "y"}}}, "the fitted categories are numbers"},
                 });
  const Value at = fitted_at(fitted, one_block(fitted.shape));
  check_messages("predict", with(at, {{"side", kRows}, {"new", at["data"]}}),
                 {
                     {{{"side", kCols}}, "has 3 rows, but the fit has 2"},
                     {{{"new", run("prepare", small().input())}}, "not prepared like"},
                 });
}

TEST_CASE("a bad option is named, with its value and what is allowed") {
  check_messages(
      "fit", small().arguments(),
      {
          {{{"prior", record({{"eta", 0}})}}, "prior eta must be positive, not 0"},
          {{{"prior", record({{"eta", "one"}})}}, "prior eta must be a number, not 'one'"},
          {{{"prior", record({{"etta", 1}})}}, "'etta'"},
          {{{"prior", 1}}, "prior must be"},
          {{{"alpha", -1}}, "alpha must be positive, not -1"},
          {{{"beta", kMissing}}, "beta must be"},
          {{{"search", "a3"}},
           "search must be 'auto', 'A0', 'A1', 'A2', 'A3' or 'coarse', not 'a3'"},
          {{{"effort", 0}}, "effort must be"},
          {{{"runs", 2.5}}, "runs must be a whole number from 1 to 1,000,000, not 2.5"},
          {{{"runs", true}}, "runs must be"},
          {{{"threads", 0}}, "threads must be"},
          {{{"seed", 0x1p53}}, "seed must be a whole number from 0 to 9,007,199,254,740,991"},
          {{{"seed", -1}}, "seed must be"},
          {{{"max_clusters", pair_of(0, 2)}}, "max_clusters must be two whole numbers"},
          {{{"n_clusters", Numbers{1, 1, 1}}}, "not (1, 1, 1)"},
          {{{"n_clusters", pair_of(3, 1)}}, "3 row clusters, but y has only 2 rows"},
          {{{"n_clusters", 2}, {"max_clusters", pair_of(2, 1)}}, "max_clusters allows 1"},
          {{{"prune_threshold", -1}}, "prune_threshold must be"},
          {{{"prune_after", -1}}, "prune_after must be"},
          {{{"init", "kmeans"}}, "init must be"},
          {{{"init", record({{"row_labels", Integers{0, 1}}, {"col_labels", Integers{0}}})}},
           "init's col_labels has length 1, but y has 3 columns"},
      });
  const Case tall{"bernoulli", {20'001, 1}, Numbers(20'001, 1)};
  check_messages("plan_fit", with(tall.arguments(), {{"max_clusters", 1e6}}),
                 {
                     {{{"search", "A3"}}, "above the limit of 20,000"},
                     {{{"n_clusters", pair_of(20'001, 1)}}, "above the limit of 20,000"},
                 });
}

TEST_CASE("commands that read a fit check their arguments") {
  const Value at = fitted_at(small(), canonical({{{0, 1}, {0, 1, 1}}}));
  const auto changed = [&](const char* part, const Fields& changes) {
    return Fields{{part, with(at[part], changes)}};
  };
  check_messages("cut", at,
                 {{{{"n_clusters", pair_of(3, 1)}}, "the fit has only 2"},
                  {{{"n_clusters", pair_of(0, 1)}}, "k and g must be"},
                  {{{"hierarchy", record({})}}, "not that of this fit"}});
  check_messages("blocks", at, {{{{"level", 95}}, "level must be above 0 and below 1, not 95"}});
  check_messages("expected", with(at, {{"rows", 1}, {"cols", 2}}),
                 {{{{"rows", 2}}, "rows is out of range"}, {{{"cols", 0.5}}, "whole numbers"}});
  check_messages("check_fit", at,
                 {
                     {changed("fit", {{"icl", at["fit"]["icl"].number + 1e-6}}),
                      "its data, labels and prior give"},
                     {changed("fit", {{"col_labels", Integers{0, 1, 1}}}), "falling size"},
                     {changed("fit", {{"n_clusters", Integers{2, 3}}}), "n_clusters"},
                     {changed("fit", {{"prior", record({})}}), "eta"},
                     {changed("data", {{"indices", Integers{2, 1, 0}}}), "damaged"},
                     {changed("data", {{"values", Numbers{1, 2, 1}}}), "damaged"},
                 });
}

TEST_CASE("simulate checks its design") {
  const Value valid = record({{"shape", pair_of(4, 4)},
                              {"seed", 1},
                              {"means", Numbers{0.2, 0.9}},
                              {"means_shape", Integers{1, 2}}});
  check_messages(
      "simulate", valid,
      {
          {{{"means", Numbers{0.2, 1.5}}}, "1.5 at row 1, column 2"},
          {{{"n_clusters", 2}}, "2 row clusters, but means has 1"},
          {{{"model", "categorical"}}, "K x G x C"},
          {{{"model", "categorical"}, {"means_shape", Integers{1, 1, 2}}}, "add up to 1"},
          {{{"col_weights", Numbers{1, 0}}}, "col_weights must be 2 positive numbers"},
          {{{"shape", pair_of(4, 1)}}, "too few columns"},
          {{{"missing", 2}}, "missing must be"},
          {{{"shape", pair_of(1e5, 1e5)}}, "above the limit of 2,000,000,000"},
          {{{"shape", pair_of(1e5, 1e5)}, {"means", {}}, {"n_clusters", 2e4}}, "too many blocks"},
      });
}

}  // namespace
}  // namespace coblock::test
