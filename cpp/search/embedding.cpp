#include "search/embedding.hpp"

#include "core/huge_pages.hpp"
#include "search/signal.hpp"

namespace coblock {
namespace {

using Sums = std::array<double, kDimensions>;
constexpr int kPieces = 16;  // A sum over the nodes is cut in this many, whatever the threads.

class Embedder {
 public:
  Embedder(const Parts& parts, const JointPartition& partition, Random& random, Workers& workers)
      : partition_(partition.side_by_side()),
        signal_(signal_of(parts, random, workers)),
        centres_columns_(parts.size() == 1),
        workers_(workers) {
    for (const int side : {kRows, kCols}) points[side] = scattered_array<Point>(parts.nodes(side));
    workers.for_each(2, [&](int side) { weigh(side); });
  }

  void multiply(int side) {
    const SignalTies& ties = signal_[side];
    constexpr int kAhead = 24;
    const int last_ahead = length(ties.index) - kAhead;
    const Points& opposite = points[1 - side];
    const int grain = 1 + static_cast<int>(20000.0 * nodes(side) / (1 + length(ties.index)));
    workers_.for_ranges(nodes(side), grain, [&](int first, int end) {
      for (int node = first; node < end; ++node) {
        Point sum{};
        for (int tie = ties.start[node]; tie < ties.start[node + 1]; ++tie) {
          if (tie < last_ahead) prefetch(&opposite[ties.index[tie + kAhead]]);
          add_scaled(sum, ties.at(tie), opposite[ties.index[tie]]);
        }
        points[side][node] = {};
        add_scaled(points[side][node], 1 / weight_[side][node], sum);
      }
    });
    centre(side);
  }

  void centre(int side) {
    if (side == kCols && !centres_columns_) return;
    const Labels& labels = partition_.labels[side];
    std::vector<std::vector<Sums>> sums(kPieces);
    for_pieces(side, [&](int piece, int first, int end) {
      sums[piece].resize(partition_.count[side]);
      for (int node = first; node < end; ++node) {
        add_scaled(sums[piece][labels[node]], double{weight_[side][node]}, points[side][node]);
      }
    });
    Points mean(partition_.count[side]);
    for (const auto& piece : sums) {
      for (int k = 0; k < length(piece); ++k) {
        add_scaled(mean[k], 1 / cluster_weight_[side][k], piece[k]);
      }
    }
    for_pieces(side, [&](int, int first, int end) {
      for (int node = first; node < end; ++node) {
        add_scaled(points[side][node], -1.0f, mean[labels[node]]);
      }
    });
  }

  void orthonormalise(int side) {
    std::vector<std::array<Sums, kDimensions>> products(kPieces);
    for_pieces(side, [&](int piece, int first, int end) {
      for (int node = first; node < end; ++node) {
        Sums point{};
        add_scaled(point, 1.0, points[side][node]);
        for (int d = 0; d < kDimensions; ++d) {
          add_scaled(products[piece][d], weight_[side][node] * point[d], point);
        }
      }
    });
    for (int piece = 1; piece < kPieces; ++piece) {
      for (int d = 0; d < kDimensions; ++d) add_scaled(products[0][d], 1.0, products[piece][d]);
    }
    const std::array<Point, kDimensions> image = whitening(products[0]);
    for_pieces(side, [&](int, int first, int end) {
      for (int node = first; node < end; ++node) {
        Point point{};
        for (int d = 0; d < kDimensions; ++d) add_scaled(point, points[side][node][d], image[d]);
        points[side][node] = point;
      }
    });
  }

  std::array<Points, 2> points;

 private:
  int nodes(int side) const { return length(points[side]); }

  template <class To, class Factor, class From>
  static void add_scaled(std::array<To, kDimensions>& to, Factor factor, const From& from) {
    const From copy = from;  // It cannot overlap `to`, so the loop is vectorised.
    COBLOCK_UNROLL
    for (int d = 0; d < kDimensions; ++d) to[d] += static_cast<To>(factor * copy[d]);
  }

  // Gram-Schmidt on the inner products alone. A direction that the others span is dropped.
  static std::array<Point, kDimensions> whitening(const std::array<Sums, kDimensions>& products) {
    const auto inner = [](const Sums& a, const Sums& b) {
      double sum = 0;
      for (int d = 0; d < kDimensions; ++d) sum += a[d] * b[d];
      return sum;
    };
    std::array<Sums, kDimensions> basis{}, duals{};
    std::array<Point, kDimensions> image{};
    for (int j = 0; j < kDimensions; ++j) {
      Sums vector{}, dual{};
      vector[j] = 1;
      for (int i = 0; i < j; ++i) add_scaled(vector, -duals[i][j], basis[i]);
      for (int d = 0; d < kDimensions; ++d) dual[d] = inner(products[d], vector);
      const double square = inner(vector, dual);
      if (!(square > 1e-9 * products[j][j] && square > 1e-30)) continue;
      add_scaled(basis[j], 1 / std::sqrt(square), vector);
      add_scaled(duals[j], 1 / std::sqrt(square), dual);
      for (int d = 0; d < kDimensions; ++d) image[d][j] = static_cast<float>(basis[j][d]);
    }
    return image;
  }

  // Adding the mean degree keeps nodes with few ties from capturing the leading vectors.
  void weigh(int side) {
    const SignalTies& ties = signal_[side];
    double total = 0;
    for (int node = 0; node < nodes(side); ++node) {
      double squares = 0;
      for (int tie = ties.start[node]; tie < ties.start[node + 1]; ++tie) {
        const double cell = ties.at(tie);
        squares += cell * cell;
      }
      weight_[side].push_back(static_cast<float>(squares));
      total += squares;
    }
    cluster_weight_[side].resize(partition_.count[side]);
    for (int node = 0; node < nodes(side); ++node) {
      weight_[side][node] += static_cast<float>(total / nodes(side) + 1e-9);
      cluster_weight_[side][partition_.labels[side][node]] += weight_[side][node];
    }
  }

  void for_pieces(int side, const std::function<void(int, int, int)>& task) {
    const int grain = std::max(512, nodes(side) / kPieces + 1);
    workers_.for_ranges(nodes(side), grain,
                        [&](int first, int end) { task(first / grain, first, end); });
  }

  const Partition partition_;
  const std::array<SignalTies, 2> signal_;
  const bool centres_columns_;  // Not with several parts, where it would erase those of one column.
  Workers& workers_;
  std::array<std::vector<float>, 2> weight_;
  std::array<std::vector<double>, 2> cluster_weight_;
};

}  // namespace

std::array<Points, 2> embed(const Parts& parts, const JointPartition& partition, int iterations,
                            Random& random, Workers& workers) {
  Embedder embedder(parts, partition, random, workers);
  const int fewer = parts.nodes(kRows) < parts.nodes(kCols) ? kRows : kCols;
  for (Point& point : embedder.points[fewer]) {
    for (float& x : point) x = static_cast<float>(random.uniform() - 0.5);
  }
  embedder.centre(fewer);
  for (int iteration = 0; iteration < iterations; ++iteration) {
    embedder.orthonormalise(fewer);
    embedder.multiply(1 - fewer);
    embedder.multiply(fewer);
  }
  return std::move(embedder.points);
}

}  // namespace coblock
