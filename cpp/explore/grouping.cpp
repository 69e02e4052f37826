#include "explore/grouping.hpp"

#include "data/partition.hpp"

namespace coblock {
namespace {

class Grouping {
 public:
  Grouping(const std::vector<double>& products, int clusters)
      : products_(products), clusters_(clusters), labels_(sequence(clusters)) {
    recount();
  }

  const Labels& labels() const { return labels_; }

  double explained() const {
    double sum = 0;
    for (int a = 0; a < groups_; ++a) sum += root(between(a, a));
    return sum;
  }

  void merge_best() {
    double best = -kInfinity;
    std::pair<int, int> pair{0, 1};
    for (int b = 1; b < groups_; ++b) {
      for (int a = 0; a < b; ++a) {
        const double aa = between(a, a), bb = between(b, b);
        const double gain = root(aa + 2 * between(a, b) + bb) - root(aa) - root(bb);
        if (gain > best) best = gain, pair = {a, b};
      }
    }
    std::replace(labels_.begin(), labels_.end(), pair.second, pair.first);
    recount();
  }

  // Moves single clusters, which mends early merges. No group is left empty.
  void improve() {
    constexpr int kMostPasses = 10;
    for (int pass = 0, moves = 1; pass < kMostPasses && moves > 0; ++pass) {
      moves = 0;
      for (int k = 0; k < clusters_; ++k) moves += move_to_best(k);
    }
  }

 private:
  static double root(double square) { return std::sqrt(std::max(0.0, square)); }
  double between(int a, int b) const { return sums_[a * groups_ + b]; }

  void recount() {
    groups_ = close_gaps(labels_);
    sums_.assign(static_cast<std::size_t>(groups_) * groups_, 0);
    for (int k = 0; k < clusters_; ++k) {
      for (int l = 0; l < clusters_; ++l) {
        sums_[labels_[k] * groups_ + labels_[l]] += products_[k * clusters_ + l];
      }
    }
  }

  bool move_to_best(int k) {
    const int own = labels_[k];
    if (std::count(labels_.begin(), labels_.end(), own) == 1) return false;
    std::vector<double> with(groups_);
    for (int l = 0; l < clusters_; ++l) with[labels_[l]] += products_[k * clusters_ + l];
    const double itself = products_[k * clusters_ + k];
    double best = root(between(own, own)) - root(between(own, own) - 2 * with[own] + itself);
    for (int a = 0; a < groups_; ++a) {
      const double gain = root(between(a, a) + 2 * with[a] + itself) - root(between(a, a));
      if (a != own && gain > best) best = gain, labels_[k] = a;
    }
    if (labels_[k] == own) return false;
    recount();
    return true;
  }

  const std::vector<double>& products_;
  int clusters_, groups_ = 0;
  Labels labels_;
  std::vector<double> sums_;  // the products of the groups' summed directions
};

}  // namespace

Groupings groupings_of(const std::vector<double>& products, int clusters) {
  Groupings all{std::vector<Labels>(clusters), std::vector<double>(clusters)};
  Grouping merged(products, clusters);
  for (int count = clusters; count > 0; --count) {
    Grouping improved = merged;
    improved.improve();
    all.labels[count - 1] = improved.labels();
    all.explained[count - 1] = improved.explained();
    if (count > 1) merged.merge_best();
  }
  return all;
}

}  // namespace coblock
