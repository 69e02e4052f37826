#include "support/reference.hpp"
#include "core/random.hpp"

#include <doctest/doctest.h>

namespace coblock::test {
namespace {

using Texts = std::vector<std::string>;

// The cells that differ from `absent`, shuffled, with some counts split into two entries.
Value scattered(const Case& example, bool absent_missing, const std::string& layout, int seed) {
  struct Entry {
    std::array<int, 2> at;
    double value;
  };
  Random random(seed);
  std::vector<Entry> entries;
  for (int cell = 0; cell < length(example.cells); ++cell) {
    const std::array<int, 2> at{cell / example.shape[kCols], cell % example.shape[kCols]};
    const double value = example.cells[cell];
    if (absent_missing ? std::isnan(value) : value == 0 && random.below(4) > 0) continue;
    const bool split = seed % 2 && value == std::floor(value) && random.below(4) == 0;
    entries.push_back({at, value - split});
    if (split) entries.push_back({at, 1});
  }
  if (seed % 2) random.shuffle(entries);
  const int major = layout == "csc" ? kCols : kRows;
  std::array<std::vector<int>, 2> node;
  std::vector<double> values;
  std::vector<int> start{0};
  for (int line = 0; line < (layout == "coo" ? 1 : example.shape[major]); ++line) {
    for (const Entry& entry : entries) {
      if (layout != "coo" && entry.at[major] != line) continue;
      for (const int side : {kRows, kCols}) node[side].push_back(entry.at[side]);
      values.push_back(entry.value);
    }
    start.push_back(length(values));
  }
  return with(example.input(), {{"layout", layout},
                                {"indptr", start},
                                {"indices", node[1 - major]},
                                {"rows", node[kRows]},
                                {"cols", node[kCols]},
                                {"values", values},
                                {"absent", absent_missing ? "missing" : "zero"}});
}

TEST_CASE("every layout of the same cells gives one record") {
  for (int seed = 0; seed < seeds(80); ++seed) {
    CAPTURE(seed);
    const Case example = random_case(seed, {9, 7});
    const auto hash = [](const Value& input) {
      return hash_of(with(run("prepare", input), {{"absent", {}}}));
    };
    const std::uint64_t dense = hash(example.input());
    std::vector<double> by_column;
    for (int col = 0; col < example.shape[kCols]; ++col) {
      for (int row = 0; row < example.shape[kRows]; ++row) {
        const double cell = example.at(row, col);
        by_column.push_back(cell == 0 || std::isnan(cell) ? -cell : cell);
      }
    }
    CHECK(hash(with(example.input(), {{"layout", "columns"}, {"values", by_column}})) == dense);
    for (const char* layout : {"csr", "csc", "coo"}) {
      CHECK(hash(scattered(example, false, layout, seed)) == dense);
      CHECK(hash(scattered(example, true, layout, seed)) == dense);
    }
  }
}

Value one_row(const Value& values, const Fields& more = {}) {
  const auto cells = static_cast<double>(values.numbers.size() + values.integers.size());
  return with(record({{"shape", pair_of(1, cells)}, {"layout", "rows"}, {"values", values}}), more);
}

TEST_CASE("the model follows the values") {
  const auto model = [](std::vector<double> cells, const Fields& more = {}) {
    return run("prepare", one_row(cells, more))["model"].text;
  };
  CHECK(model({0, 1, kMissing}) == "bernoulli");
  CHECK(model({0, 2}) == "poisson");
  CHECK(model({0, -1}) == "gaussian");
  CHECK(model({0, 0.5}) == "gaussian");
  CHECK(model({0, 1}, {{"factors", true}}) == "categorical");
  CHECK(model({0, 1}, {{"levels", Texts{"y", "n"}}}) == "categorical");
}

TEST_CASE("only what differs from the commoner background is stored") {
  const int gap = std::numeric_limits<int>::min();
  const Value zeros = run("prepare", one_row(std::vector<int>{0, 0, 1, 0}));
  CHECK(zeros["background"].text == "zero");
  CHECK(ints(zeros["indices"]) == std::vector<int>{2});
  CHECK(zeros["values"].is_null());
  const Value gaps = run("prepare", one_row(std::vector<int>{gap, 0, gap, 4}));
  CHECK(gaps["background"].text == "missing");
  CHECK(doubles(gaps["values"]) == std::vector<double>{0, 4});
}

TEST_CASE("text categories are the texts in use, by code point") {
  const Value data =
      run("prepare", one_row(std::vector<int>{0, 1, 3, 4},
                             {{"levels", Texts{"\xc3\xa9", "a", "unused", "Z", "a"}}}));
  CHECK(data["categories"].texts == Texts{"Z", "a", "\xc3\xa9"});
  CHECK(ints(data["indices"]) == std::vector<int>{0, 1, 3});
  CHECK(doubles(data["values"]) == std::vector<double>{2, 1, 1});
  const Value added =
      run("prepare", one_row(std::vector<int>{0}, {{"levels", Texts{"\xc3\xa9"}}, {"like", data}}));
  CHECK(doubles(added["values"]) == std::vector<double>{2});
}

TEST_CASE("repeated edges follow the rule, and their order changes no bit") {
  const auto combined = [](const char* rule, const Value& values) {
    return run("edges", record({{"shape", pair_of(2, 2)},
                                {"rows", std::vector<int>{1, 1, 1, 1}},
                                {"cols", std::vector<int>{0, 0, 0, 0}},
                                {"values", values},
                                {"repeats", rule}}));
  };
  const std::vector<double> values{2, kMissing, 7, 3};
  for (const auto& [rule, cell] :
       {std::pair("sum", 12.0), {"mean", 4.0}, {"max", 7.0}, {"min", 2.0}}) {
    CHECK(doubles(combined(rule, values)["values"]) == std::vector<double>{cell});
  }
  CHECK(doubles(combined("sum", {})["values"]) == std::vector<double>{4});
  CHECK(combined("once", {})["values"].is_null());
  CHECK(combined("once", {})["n_repeated"].number == 3);
  CHECK_THROWS_AS(combined("once", values), InputError);
  CHECK_THROWS_AS(combined("error", {}), InputError);
  std::vector<double> awkward{-1e16, 0.1, 0.7, 1e16};
  const std::uint64_t first = hash_of(combined("sum", awkward));
  while (std::next_permutation(awkward.begin(), awkward.end()))
    CHECK(hash_of(combined("sum", awkward)) == first);
}

TEST_CASE("ids are ranked by number or by code point") {
  const auto ranks = [](const Value& ids) {
    return ints(run("rank_ids", record({{"ids", ids}}))["ranks"]);
  };
  CHECK(ranks(std::vector<double>{1e12, -3, 7}) == std::vector<int>{2, 0, 1});
  CHECK(ranks(Texts{"7", "\xe5\x8c\x97", "007", "a", "B"}) == std::vector<int>{1, 4, 0, 3, 2});
}

}  // namespace
}  // namespace coblock::test
