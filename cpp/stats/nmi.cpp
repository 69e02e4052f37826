#include "stats/nmi.hpp"

#include "core/math.hpp"

namespace coblock {
namespace {

// Sizes are added in rising order, so that renaming the clusters changes no bit.
template <class Key>
double entropy(std::vector<Key> keys) {
  std::sort(keys.begin(), keys.end());
  std::vector<double> sizes;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (i == 0 || keys[i] != keys[i - 1]) sizes.push_back(0);
    sizes.back() += 1;
  }
  std::sort(sizes.begin(), sizes.end());
  const auto nodes = static_cast<double>(keys.size());
  math::Sum sum;
  for (const double size : sizes) sum.add(size / nodes * math::log(nodes / size));
  return sum.value();
}

}  // namespace

double normalised_mutual_information(const Labels& a, const Labels& b) {
  std::vector<std::pair<int, int>> pairs(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) pairs[i] = {a[i], b[i]};
  const double first = entropy(a), second = entropy(b), larger = std::max(first, second);
  if (larger == 0) return 1;
  return std::clamp((first + second - entropy(std::move(pairs))) / larger, 0.0, 1.0);
}

}  // namespace coblock
