// Prints a hash of every command's result, which run.sh compares between builds and processors.
#include "support/tour.hpp"

#include <cstdio>

using namespace coblock;
using namespace coblock::test;

int main(int arguments, char**) {
  // With any argument, only says which code path would run.
  if (arguments > 1) return std::puts(kernel().instruction_set) < 0;
  std::vector<Case> cases;
  for (int seed = 0; seed < 15; ++seed) cases.push_back(random_case(seed, {50, 30}));
  // Large enough for blocks that lie beyond the tables.
  for (const std::string& model : kModels)
    cases.push_back(planted_case(model, {420, 330}, {2, 1}, 1, 0.02));
  for (int seed = 0; seed < kEffectCases; ++seed) cases.push_back(effect_case(seed, {40, 25}));
  cases.push_back(ranks_case(1, {60, 12}));
  const auto print = [](int i, const std::string& name, const std::vector<Stop>& stops) {
    for (const Stop& stop : stops) {
      const auto hash = static_cast<unsigned long long>(hash_of(run(stop.command, stop.arguments)));
      std::printf("%d %s %s %016llx\n", i, name.c_str(), stop.command.c_str(), hash);
    }
  };
  for (int i = 0; i < length(cases); ++i) print(i, cases[i].model, tour(cases[i]));
  for (const std::string& model : kModels) {
    print(0, "crowded " + model,
          {{"fit", with(crowded_case(model, 1).arguments(), {{"effort", 0.1}})}});
  }
  print(0, "table", tour_of_parts(table_input(1, 200)));
  print(0, "matrices", tour_of_parts(matrices_input(1, 40)));
}
