#include "support/part_cases.hpp"

#include "core/random.hpp"

namespace coblock::test {
namespace {

using Texts = std::vector<std::string>;

Value named(const Value& matrix, const std::string& name, const std::vector<int>& rows) {
  Texts names;
  for (const int row : rows) names.push_back("r" + std::to_string(row));
  return with(matrix, {{"name", name}, {"row_names", names}});
}

}  // namespace

Value table_input(int seed, int rows) {
  Random random(seed, 4);
  // The first rows are complete and in turn of each group, so that every category occurs.
  const auto column = [&](auto cell_of_group) {
    std::vector<double> values;
    for (int row = 0; row < rows; ++row) {
      const bool odd = row >= 6 && random.uniform() < 0.2;
      values.push_back(odd && row % 2 ? kMissing : cell_of_group(odd ? random.below(3) : row % 3));
    }
    return record({{"values", values}});
  };
  const auto group = [](int k) { return 1.0 * k; };
  const Texts scale{"low", "mid", "high"};
  const std::vector<Value> columns{
      column([&](int k) { return k + random.uniform(); }),
      record({{"unusable", "dates"}}),
      with(column(group), {{"levels", Texts{"red", "blue", "white"}}}),
      with(column(group), {{"levels", scale}, {"order", scale}, {"factor", true}}),
      column([&](int k) { return 100.0 * k + random.below(40); }),
      column([](int k) { return k == 1 ? 1.0 : 0.0; }),
      with(column([](int k) { return 10.0 * k; }), {{"factor", true}}),
      column([](int k) { return 4.0 + k; }),
      column([](int) { return 7.0; }),
      column([&](int k) { return 1.0 * random.below(2 + 4 * k); })};
  const Texts names{"height", "seen", "colour", "size", "mass",
                    "woody",  "plot", "petals", "site", "visits"};
  return record({{"shape", pair_of(rows, length(columns))},
                 {"columns", columns},
                 {"col_names", names},
                 {"model", record({{"visits", "poisson"}})}});
}

Value matrices_input(int seed, int rows) {
  const std::vector<int> all = sequence(rows), some(all.rbegin(), all.rend() - rows / 3);
  const Case links = planted_case("bernoulli", {rows, 5}, {2, 2}, seed, 0.1);
  const Case counts = planted_case("dcpoisson", {length(some), 4}, {2, 2}, seed);
  const Case visits = effect_case(kEffectCases * seed + 2, {rows, 5});
  const std::vector<Value> matrices{
      named(links.input(), "links", all), named(counts.input(), "counts", some),
      named(visits.input(), "visits", all), named(table_input(seed, rows), "traits", all)};
  return record({{"matrices", matrices},
                 {"model", record({{"counts", counts.model}, {"visits", visits.model}})}});
}

}  // namespace coblock::test
