// The paper's A0 for Poisson counts as one would write it from the formulas: a dense matrix, and
// the C library's lgamma for every block of every candidate. It shares nothing with the engine.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <random>
#include <vector>

namespace {

using Sums = std::vector<double>;
constexpr double kLeastGain = 1e-8;

// With delta = gamma = 1, less the factorials of the cells.
double block_score(double sum, double cells) {
  return std::lgamma(sum + 1) - (sum + 1) * std::log(cells + 1);
}

class Search {
 public:
  Search(const double* y, std::array<int, 2> shape, std::array<int*, 2> labels, int clusters,
         unsigned seed)
      : y_(y), shape_(shape), labels_(labels), clusters_(clusters), random_(seed) {
    for (int side = 0; side < 2; ++side) {
      size_[side].resize(clusters);
      for (int i = 0; i < shape[side]; ++i) ++size_[side][labels[side][i] = random_() % clusters];
    }
    sum_.assign(clusters, Sums(clusters));
    for (int i = 0; i < shape[0]; ++i) {
      for (int j = 0; j < shape[1]; ++j) sum_[labels[0][i]][labels[1][j]] += cell(0, i, j);
    }
  }

  void run() {
    do {
      while (sweep(0) | sweep(1)) continue;
    } while (merge(0) | merge(1));
  }

 private:
  double cell(int side, std::size_t i, std::size_t j) const {
    return side == 0 ? y_[i * shape_[1] + j] : y_[j * shape_[1] + i];
  }

  double& sum(int side, int k, int g) { return side == 0 ? sum_[k][g] : sum_[g][k]; }

  // What cluster k's blocks and size gain if `nodes` nodes with these sums join it (sign 1) or
  // leave it (sign -1).
  double change(int side, int k, const Sums& sums, int nodes, int sign) {
    const double before = size_[side][k], after = before + sign * nodes;
    double gain = std::lgamma(after + 1) - std::lgamma(before + 1);
    for (int g = 0; g < clusters_; ++g) {
      const double width = size_[1 - side][g];
      if (width == 0) continue;
      gain += block_score(sum(side, k, g) + sign * sums[g], after * width) -
              block_score(sum(side, k, g), before * width);
    }
    if (after > 0) return gain;
    const double count = clusters_ - std::count(size_[side].begin(), size_[side].end(), 0);
    if (count == 1) return -HUGE_VAL;
    return gain + std::log((shape_[side] + count - 1) / (count - 1));
  }

  void transfer(int side, int from, int to, const Sums& sums, int nodes) {
    for (int g = 0; g < clusters_; ++g) {
      sum(side, from, g) -= sums[g];
      sum(side, to, g) += sums[g];
    }
    size_[side][from] -= nodes;
    size_[side][to] += nodes;
  }

  // Where the nodes gain most, or `from` if nowhere.
  int best_cluster(int side, int from, const Sums& sums, int nodes) {
    const double leaving = change(side, from, sums, nodes, -1);
    double best_gain = kLeastGain;
    int best = from;
    for (int k = 0; k < clusters_; ++k) {
      if (k == from || size_[side][k] == 0) continue;
      const double gain = leaving + change(side, k, sums, nodes, 1);
      if (gain <= best_gain) continue;
      best_gain = gain;
      best = k;
    }
    return best;
  }

  bool sweep(int side) {
    std::vector<int> order(shape_[side]);
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), random_);
    bool moved = false;
    for (const int i : order) {
      Sums sums(clusters_);
      for (int j = 0; j < shape_[1 - side]; ++j) sums[labels_[1 - side][j]] += cell(side, i, j);
      const int from = labels_[side][i], to = best_cluster(side, from, sums, 1);
      if (to == from) continue;
      transfer(side, from, to, sums, 1);
      labels_[side][i] = to;
      moved = true;
    }
    return moved;
  }

  bool merge(int side) {
    bool merged = false;
    for (int from = 0; from < clusters_; ++from) {
      if (size_[side][from] == 0) continue;
      Sums sums(clusters_);
      for (int g = 0; g < clusters_; ++g) sums[g] = sum(side, from, g);
      const int to = best_cluster(side, from, sums, size_[side][from]);
      if (to == from) continue;
      transfer(side, from, to, sums, size_[side][from]);
      std::replace(labels_[side], labels_[side] + shape_[side], from, to);
      merged = true;
    }
    return merged;
  }

  const double* y_;
  std::array<int, 2> shape_;
  std::array<int*, 2> labels_;
  int clusters_;
  std::mt19937 random_;
  std::array<std::vector<int>, 2> size_;
  std::vector<Sums> sum_;
};

}  // namespace

extern "C" void textbook_a0(const double* y, int rows, int cols, int clusters, unsigned seed,
                            int* row_labels, int* col_labels) {
  Search(y, {rows, cols}, {row_labels, col_labels}, clusters, seed).run();
}
