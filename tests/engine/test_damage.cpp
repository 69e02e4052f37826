#include "support/tour.hpp"
#include "core/random.hpp"

#include <doctest/doctest.h>

namespace coblock::test {
namespace {

// Numbers that are valid for some argument are small, so that no call takes long.
double odd_number(Random& random) {
  const double numbers[] = {0,      1,       -1,     2,    3,     0.5,    17,        1e-15,
                            1e-300, -0x1p31, 0x1p31, 1e15, 1e149, -1e300, kInfinity, kMissing};
  return numbers[random.below(std::size(numbers))];
}

template <class T>
std::vector<T> damaged_items(std::vector<T> items, const T& odd, Random& random) {
  const int how = items.empty() ? 0 : random.below(6);
  if (how == 0) items.push_back(odd);
  if (how == 1) items.resize(random.below(length(items)));
  if (how == 2) std::swap(items.front(), items[random.below(length(items))]);
  if (how > 2) items[random.below(length(items))] = odd;
  return items;
}

Value damaged(Value value, Random& random) {
  if (!value.items.empty() && random.below(30) > 0) {
    Value& item = value.items[random.below(length(value.items))];
    item = damaged(item, random);
    return value;
  }
  const int integers[] = {
      0, 1, -1, 2, 5, 300, std::numeric_limits<int>::min(), std::numeric_limits<int>::max()};
  const char* const texts[] = {"",         "zero",      "missing", "categorical",
                               "gaussian", "dcpoisson", "csc",     "\xff"};
  const int integer = integers[random.below(std::size(integers))];
  const char* const text = texts[random.below(std::size(texts))];
  const double number = odd_number(random);
  if (random.below(5) > 0) {
    if (value.kind == Value::Kind::kIntegers) return damaged_items(ints(value), integer, random);
    if (value.kind == Value::Kind::kNumbers) return damaged_items(doubles(value), number, random);
    return value.kind == Value::Kind::kText ? Value(text) : Value(number);
  }
  const Value others[] = {{},
                          true,
                          number,
                          text,
                          Value::record(),
                          std::vector<Value>{},
                          std::vector<Value>{text, number},
                          std::vector<std::string>{},
                          std::vector<std::string>{"a", text},
                          pair_of(number, 1)};
  return others[random.below(std::size(others))];
}

void check_damaged(const std::vector<std::vector<Stop>>& tours, int attempts_to_prepare) {
  int calls = 0, refused = 0;
  for (int seed = 0; seed < length(tours); ++seed) {
    Random random(seed);
    for (const Stop& stop : tours[seed]) {
      const bool searches = stop.command == "fit" || stop.command == "levels";  // and so is slow
      const int attempts = seeds(stop.command == "prepare" ? attempts_to_prepare
                                 : searches                ? 5
                                                           : 20);
      for (int attempt = 0; attempt < attempts; ++attempt, ++calls) {
        INFO(stop.command, ", seed ", seed, ", attempt ", attempt);
        Value arguments = damaged(stop.arguments, random);
        if (attempt % 4 == 0) arguments = damaged(arguments, random);
        if (arguments.kind != Value::Kind::kRecord) continue;
        CHECK_NOTHROW(refused += !error_of(stop.command, arguments).empty());
      }
    }
  }
  // Both outcomes are common, or the test would reach little of the engine.
  CHECK(refused > calls / 4);
  CHECK(refused < calls * 9 / 10);
}

TEST_CASE("damaged arguments give a result or an InputError, and nothing else") {
  std::vector<std::vector<Stop>> tours;
  for (int seed = 0; seed < seeds(15); ++seed) tours.push_back(tour(random_case(seed, {7, 6})));
  for (int seed = 0; seed < seeds(2); ++seed) {
    tours.push_back(tour(effect_case(3 + seed, {7, 6})));  // The first two have covariates.
  }
  for (int seed = 0; seed < seeds(1); ++seed) tours.push_back(tour(ranks_case(seed, {7, 6})));
  check_damaged(tours, 20);
}

TEST_CASE("so do damaged tables and lists of matrices") {
  std::vector<std::vector<Stop>> tours;
  for (int seed = 0; seed < seeds(1); ++seed) {
    tours.push_back(tour_of_parts(table_input(seed, 9)));
    tours.push_back(tour_of_parts(matrices_input(seed, 9)));
  }
  check_damaged(tours, 200);  // Their input has many more fields.
}

TEST_CASE("damage that only several fields together show is refused") {
  const Value input = matrices_input(1, 9);
  const Value data = run("prepare", input);
  const Value links = input["matrices"].items[0];
  const Value shorter = with(planted_case("bernoulli", {4, 5}, {2, 2}, 1).input(),
                             {{"name", "short"}, {"row_names", links["row_names"]}});
  CHECK(unless_it_says(error_of("prepare", record({{"matrices", std::vector{links, shorter}}})),
                       "one name for each") == "");
  for (const char* list : {"parts", "sources"}) {
    std::vector<Value> items = data[list].items;
    items[1].set("name", items[0]["name"]);
    const Value twins = record({{"data", with(data, {{list, items}})}, {"seed", 1}});
    CHECK(unless_it_says(error_of("fit", twins), "names of their own") == "");
  }
}

bool all_finite(const Value& value) {
  const auto finite = [](double x) { return std::isfinite(x); };
  return finite(value.number) && std::all_of(value.numbers.begin(), value.numbers.end(), finite) &&
         std::all_of(value.items.begin(), value.items.end(), all_finite);
}

void check_finite_tour(const Case& example) {
  for (const Stop& stop : tour(example)) {
    CAPTURE(stop.command);
    const Value result = run(stop.command, stop.arguments);
    // In these NaN stands for a missing cell, or for nothing to compare.
    const bool has_gaps = stop.command == "prepare" || stop.command == "picture" ||
                          stop.command == "sample" || stop.command == "load" ||
                          stop.command == "check_model";
    CHECK((all_finite(result) || has_gaps));
  }
}

TEST_CASE("the most extreme priors and cells that are allowed give finite results") {
  for (int seed = 0; seed < seeds(30); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Case example = random_case(seed, {9, 8});
    const auto extreme = [&](double least, double most) { return random.below(2) ? least : most; };
    for (auto& [key, value] : example.prior) value = random.below(3) ? extreme(1e-15, 1e9) : value;
    example.alpha = extreme(1e-15, 1e9);
    const double scale = example.model == "bernoulli" ? 1 : extreme(1, 1e9);
    for (double& cell : example.cells) cell *= scale;
    check_finite_tour(example);
  }
}

TEST_CASE("so do those of the models with effects") {
  for (int seed = 0; seed < seeds(kEffectCases); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Case example = effect_case(seed, {8, 7});
    const auto extreme = [&](double least, double most) { return random.below(2) ? least : most; };
    if (example.model == "negbin") {
      example.prior = {{"delta", extreme(1e-3, 1e6)}, {"gamma", extreme(1e-6, 1e6)}};
      for (double& cell : example.cells) cell *= 1e9;
    } else {
      example.prior = {{"sd", extreme(1e-3, 100)}};
    }
    for (std::vector<double>& covariate : example.covariates) {
      const double scale = extreme(1e-40, 1e50);
      for (double& x : covariate) x *= scale;
    }
    check_finite_tour(example);
  }
}

}  // namespace
}  // namespace coblock::test
