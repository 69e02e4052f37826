#include "support/tour.hpp"

#include <doctest/doctest.h>

#include <thread>

namespace coblock::test {
namespace {

TEST_CASE("every command gives the same bits on 1, 2 and 3 threads") {
  for (int seed = 0; seed < seeds(5); ++seed) {
    // Large enough for the loops to be cut into several tasks.
    for (const Stop& stop :
         tour(planted_case(kModels[(seed + 3) % 5], {260, 170}, {5, 4}, seed, 0.1))) {
      CAPTURE(stop.command);
      const std::uint64_t alone = hash_of(run(stop.command, stop.arguments));
      CHECK(hash_of(run(stop.command, stop.arguments, {{"threads", 2 + seed % 2}})) == alone);
    }
  }
}

TEST_CASE("so does every command on a table and on several matrices") {
  for (const Value& input : {table_input(1, 650), matrices_input(1, 40)}) {
    for (const Stop& stop : tour_of_parts(input)) {
      CAPTURE(stop.command);
      const std::uint64_t alone = hash_of(run(stop.command, stop.arguments));
      CHECK(hash_of(run(stop.command, stop.arguments, {{"threads", 3}})) == alone);
    }
  }
}

TEST_CASE("a model with effects is fitted and read with the same bits on several threads") {
  for (int seed = 0; seed < seeds(2); ++seed) {
    const Case example = effect_case(5 * seed, {130, 70});  // no covariate first, and then two
    const Value base = with(example.arguments(), {{"effort", 0.05}});
    const Value fit = run("fit", base);
    CHECK(hash_of(run("fit", base, {{"threads", 3}})) == hash_of(fit));
    const Value at = with(
        base,
        {{"fit", fit}, {"side", kRows}, {"new", base["data"]}, {"size", 40}, {"residuals", true}});
    for (const char* command : {"blocks", "predict", "summary", "check_model", "picture"}) {
      CAPTURE(command);
      CHECK(hash_of(run(command, at, {{"threads", 2}})) == hash_of(run(command, at)));
    }
  }
}

TEST_CASE("a fit with many clusters is read with the same bits on several threads") {
  const Case example = planted_case("dcpoisson", {250, 200}, {5, 4}, 1);
  std::array<Labels, 2> labels{sequence(250), sequence(200)};
  for (Labels& side : labels) {
    for (int& label : side) label %= 100;
  }
  const Value at = with(fitted_at(example, canonical(labels)),
                        {{"side", kRows}, {"rows", sequence(200)}, {"cols", sequence(200)}});
  for (const char* command : {"hierarchy", "probabilities", "expected", "summary"}) {
    CHECK(hash_of(run(command, at, {{"threads", 3}})) == hash_of(run(command, at)));
  }
}

TEST_CASE("several callers may be in the engine at once") {
  const Value arguments = with(random_case(2, {60, 40}).arguments(), {{"runs", 2}, {"threads", 2}});
  std::array<std::uint64_t, 3> hashes{};
  std::vector<std::thread> callers;
  for (std::uint64_t& hash : hashes)
    callers.emplace_back([&] { hash = hash_of(run("fit", arguments)); });
  for (std::thread& caller : callers) caller.join();
  for (const std::uint64_t hash : hashes) CHECK(hash == hash_of(run("fit", arguments)));
}

struct Impatient : Monitor {
  bool keep_going(double share_done) override {
    well_told = share_done >= 0 && share_done <= 1 && std::this_thread::get_id() == caller;
    return false;
  }

  const std::thread::id caller = std::this_thread::get_id();
  bool well_told = false;
};

TEST_CASE("the monitor stops a search that would take hours, and the next one is unharmed") {
  const Value arguments = planted_case("poisson", {80, 60}, {3, 3}, 1).arguments();
  const std::uint64_t before = hash_of(run("fit", arguments));
  for (const int threads : {1, 3}) {
    for (const char* search : {"auto", "A0"}) {
      Impatient monitor;
      const Value endless =
          with(arguments, {{"search", search}, {"runs", 1e6}, {"threads", threads}});
      CHECK_THROWS_AS(call("fit", endless, monitor), Interrupted);
      CHECK(monitor.well_told);
    }
  }
  CHECK(hash_of(run("fit", arguments)) == before);
}

}  // namespace
}  // namespace coblock::test
