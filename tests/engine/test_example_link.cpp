// The link model that docs/architecture.md gives as an example.
#include "data/moments.hpp"
#include "support/reference.hpp"

#include <doctest/doctest.h>

#define COBLOCK_LANES 1
#define COBLOCK_ISA example
#include "kernel/lane_link.hpp"
#include "manual/example_link.hpp"

using namespace coblock;

TEST_CASE("the manual's link model gives a block's likelihood and the mean of its cells") {
  const std::vector<double> cells{7.5, 9, 6.25, 8};
  const double sd = 2, kappa = 0.5;
  Data data;
  data.shape = {1, 4};
  data.rows = {std::vector<int>{0, 4}, sequence(4), cells};
  PriorReader prior({{"sd", sd}, {"kappa", kappa}});
  const auto link = example::LaneLink<example::KnownSpread>::make(data, prior);

  const Labels one_group(4);
  TallySheet sheet(1, link->planes);
  int group[2];
  double block[2], stats[2 * kChunk] = {}, scores[kChunk];
  link->tally(data.rows, 0, one_group.data(), sheet, group, block);
  stats[0] = block[0] += 4;
  stats[kChunk] = block[1];
  link->block_scores(stats, kChunk, scores);

  const auto normal = [](double x, double scale) {
    return std::exp(-0.5 * x * x / (scale * scale)) / (scale * std::sqrt(2 * std::acos(-1.0)));
  };
  const double step = 0.01;
  double likelihood = 0, moment = 0;
  for (double mean = -20; mean < 30; mean += step) {
    double density = normal(mean, sd / std::sqrt(kappa));
    for (const double cell : cells) density *= normal(cell - mean, sd);
    likelihood += step * density;
    moment += step * density * mean;
  }
  CHECK(test::close(scores[0] + link->constant, std::log(likelihood)));
  CHECK(scores[1] == 0);
  CHECK(test::close(link->posterior(block, 0).mean(), moment / likelihood));
}
