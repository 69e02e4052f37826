#include "stats/nmi.hpp"

#include "core/math.hpp"

namespace coblock {
namespace {

// Rising, so that renaming the clusters changes no bit of a sum.
template <class Key>
std::vector<double> cluster_sizes(std::vector<Key> keys) {
  std::sort(keys.begin(), keys.end());
  std::vector<double> sizes;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (i == 0 || keys[i] != keys[i - 1]) sizes.push_back(0);
    sizes.back() += 1;
  }
  std::sort(sizes.begin(), sizes.end());
  return sizes;
}

// The sum of term(size) over the clusters of a, of b, and of both at once.
template <class Term>
std::array<double, 3> sums_over_clusters(const Labels& a, const Labels& b, Term term) {
  std::vector<std::pair<int, int>> pairs(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) pairs[i] = {a[i], b[i]};
  const auto sum_over = [&](const std::vector<double>& sizes) {
    math::Sum sum;
    for (const double size : sizes) sum.add(term(size));
    return sum.value();
  };
  return {sum_over(cluster_sizes(a)), sum_over(cluster_sizes(b)),
          sum_over(cluster_sizes(std::move(pairs)))};
}

}  // namespace

double normalised_mutual_information(const Labels& a, const Labels& b) {
  const auto nodes = static_cast<double>(a.size());
  const auto [first, second, joint] =
      sums_over_clusters(a, b, [&](double size) { return size / nodes * math::log(nodes / size); });
  const double larger = std::max(first, second);
  return larger == 0 ? 1 : std::clamp((first + second - joint) / larger, 0.0, 1.0);
}

double adjusted_rand_index(const Labels& a, const Labels& b) {
  const auto pairs = [](double size) { return size * (size - 1) / 2; };
  const auto [first, second, both] = sums_over_clusters(a, b, pairs);
  if (first == both && second == both) return 1;
  const double by_chance = first * second / pairs(static_cast<double>(a.size()));
  return (both - by_chance) / ((first + second) / 2 - by_chance);
}

}  // namespace coblock
