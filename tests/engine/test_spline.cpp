#include "core/random.hpp"
#include "core/spline.hpp"

#include <doctest/doctest.h>

namespace coblock::test {
namespace {

double softplus(double x) { return std::log1p(std::exp(x)); }

TEST_CASE("a stencil's weights add up to 1, and their centre is the point") {
  for (const double x : {0.0, 0.25, 0.999999, -1e-12, -3.0, -7.6, 1234.5}) {
    CAPTURE(x);
    const spline::Stencil stencil(x);
    double sum = 0, centre = 0;
    for (int tap = 0; tap < spline::kTaps; ++tap) {
      CHECK(stencil.weight[tap] > -1e-15);
      sum += stencil.weight[tap];
      centre += stencil.weight[tap] * (stencil.first + tap - x);
    }
    CHECK(std::abs(sum - 1) < 1e-13);
    CHECK(std::abs(centre) < 1e-13);
  }
}

TEST_CASE("a table follows a smooth function, and far better at a third of the step") {
  for (const auto& [step, allowed] : {std::pair(0.7, 1e-6), std::pair(0.7 / 3, 1e-10)}) {
    const spline::Knots range = spline::Knots::around(-10 / step, 10 / step);
    const spline::Knots table = spline::table_of(softplus, step, range.first, range.end(), 1);
    double worst = 0;
    for (double x = -10; x <= 10; x += 0.037) {
      worst = std::max(worst, std::abs(table.at(spline::Stencil(x / step)) - softplus(x)));
    }
    CHECK(worst < allowed);
  }
}

TEST_CASE("a table's entry does not depend on the range that was asked for") {
  const spline::Knots narrow = spline::table_of(softplus, 0.7, -2, 3, 3);
  const spline::Knots wide = spline::table_of(softplus, 0.7, -90, 70, 3);
  for (int knot = narrow.first; knot < narrow.end(); ++knot) CHECK(narrow[knot] == wide[knot]);
}

TEST_CASE("points shared among knots give the sum of a function over them") {
  constexpr double kStep = 0.35;
  Random random(1);
  spline::Knots shares = spline::Knots::around(-6 / kStep, 6 / kStep);
  double direct = 0;
  for (int i = 0; i < 500; ++i) {
    const double x = 12 * random.uniform() - 6, weight = random.uniform();
    shares.share(spline::Stencil(x / kStep), weight);
    direct += weight * softplus(x);
  }
  shares = spline::sharpened(shares);
  double shared = 0;
  for (int knot = shares.first; knot < shares.end(); ++knot) {
    shared += shares[knot] * softplus(knot * kStep);
  }
  CHECK(std::abs(shared - direct) < 1e-9 * direct);
}

}  // namespace
}  // namespace coblock::test
