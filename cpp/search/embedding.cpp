#include "search/embedding.hpp"

#include "data/moments.hpp"

namespace coblock {
namespace {

using Sums = std::array<double, kDimensions>;
constexpr int kPieces = 16;  // A sum over the nodes is cut in this many, whatever the threads.

// The real number that stands for an encoded cell; a cell that is not stored stands as 0.
class Signal {
 public:
  Signal(const Problem& problem, Random& random) : cell_(find_family(problem.data().model)->cell) {
    // Categories have no order, so they are spread at random.
    const std::vector<int> ranks = sequence(problem.link().planes);
    place_.assign(ranks.begin(), ranks.end());
    random.shuffle(place_);

    const Ties& ties = problem.ties(kRows);
    double total = 0, observed = 0;
    for (std::size_t tie = 0; tie < ties.index.size(); ++tie) {
      if (std::isnan(ties.value_at(tie))) continue;
      total += raw(ties.value_at(tie));
      observed += 1;
    }
    const bool only_stored = problem.data().background_missing;
    if (!only_stored) {
      observed += 1.0 * problem.nodes(kRows) * problem.nodes(kCols) - length(ties.index);
    }
    mean_ = observed > 0 ? total / observed : 0;
    shift_ = only_stored ? mean_ : 0;
  }

  float operator()(double value) const {
    return static_cast<float>((std::isnan(value) ? mean_ : raw(value)) - shift_);
  }

 private:
  double raw(double value) const {
    if (cell_ == Cell::kCategory) return place_[static_cast<int>(value)] - place_[0];
    return cell_ == Cell::kCount ? std::sqrt(value) : value;
  }

  Cell cell_;
  std::vector<double> place_;
  double mean_, shift_;
};

class Embedder {
 public:
  Embedder(const Problem& problem, const Partition& partition, Random& random, Workers& workers)
      : problem_(problem), partition_(partition), workers_(workers) {
    const Signal signal(problem, random);
    for (const int side : {kRows, kCols}) points[side].resize(problem.nodes(side));
    workers.for_each(2, [&](int side) { weigh(side, signal); });
  }

  void multiply(int side) {
    const Ties& ties = problem_.ties(side);
    constexpr int kAhead = 24;
    const int last_ahead = length(ties.index) - kAhead;
    const Points& opposite = points[1 - side];
    const std::vector<float>& value = value_[side];
    const int grain =
        1 + static_cast<int>(20000.0 * problem_.nodes(side) / (1 + length(ties.index)));
    workers_.for_ranges(problem_.nodes(side), grain, [&](int first, int end) {
      for (int node = first; node < end; ++node) {
        Point sum{};
        for (int tie = ties.start[node]; tie < ties.start[node + 1]; ++tie) {
          if (tie < last_ahead) prefetch(&opposite[ties.index[tie + kAhead]]);
          add_scaled(sum, value[value.size() > 1 ? tie : 0], opposite[ties.index[tie]]);
        }
        points[side][node] = {};
        add_scaled(points[side][node], 1 / weight_[side][node], sum);
      }
    });
    centre(side);
  }

  void centre(int side) {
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
  void weigh(int side, const Signal& signal) {
    const Ties& ties = problem_.ties(side);
    std::vector<float>& value = value_[side];
    value.resize(std::max<std::size_t>(1, ties.value.size()));
    for (std::size_t tie = 0; tie < std::min(value.size(), ties.index.size()); ++tie) {
      value[tie] = signal(ties.value_at(tie));
    }
    double total = 0;
    for (int node = 0; node < problem_.nodes(side); ++node) {
      double squares = 0;
      for (int tie = ties.start[node]; tie < ties.start[node + 1]; ++tie) {
        const double cell = value[value.size() > 1 ? tie : 0];
        squares += cell * cell;
      }
      weight_[side].push_back(static_cast<float>(squares));
      total += squares;
    }
    cluster_weight_[side].resize(partition_.count[side]);
    for (int node = 0; node < problem_.nodes(side); ++node) {
      weight_[side][node] += static_cast<float>(total / problem_.nodes(side) + 1e-9);
      cluster_weight_[side][partition_.labels[side][node]] += weight_[side][node];
    }
  }

  void for_pieces(int side, const std::function<void(int, int, int)>& task) {
    const int grain = std::max(512, problem_.nodes(side) / kPieces + 1);
    workers_.for_ranges(problem_.nodes(side), grain,
                        [&](int first, int end) { task(first / grain, first, end); });
  }

  const Problem& problem_;
  const Partition& partition_;
  Workers& workers_;
  std::array<std::vector<float>, 2> value_, weight_;  // one value serves when all are the same
  std::array<std::vector<double>, 2> cluster_weight_;
};

}  // namespace

std::array<Points, 2> embed(const Problem& problem, const Partition& partition, int iterations,
                            Random& random, Workers& workers) {
  Embedder embedder(problem, partition, random, workers);
  const int fewer = problem.nodes(kRows) < problem.nodes(kCols) ? kRows : kCols;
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
