// Every pair's gain is kept up to date. A merge changes the pairs of the merged cluster on its own
// side, and three terms of every pair on the other: two blocks leave and one comes.
#include "results/merge_path.hpp"

#include "core/math.hpp"
#include "model/partners.hpp"
#include "results/block_statistics.hpp"

namespace coblock {
namespace {

// One cluster's blocks with the living clusters opposite.
struct Line {
  int width;                  // padded
  std::vector<double> stats;  // [plane][group]
  std::vector<double> scores;
};

struct Side : Partners {
  explicit Side(int clusters) : Partners(sequence(clusters)) {}

  std::vector<double> size, mass;
  std::vector<double> own;  // the terms of each cluster that belong to no block
};

class Agglomeration {
 public:
  Agglomeration(const Problem& problem, const Partition& partition, Workers& workers)
      : problem_(problem),
        link_(problem.link()),
        workers_(workers),
        blocks_(problem, partition, workers),
        sides_{Side(partition.count[kRows]), Side(partition.count[kCols])} {
    for (const int s : {kRows, kCols}) {
      Side& side = sides_[s];
      for (const int size : partition.sizes(s)) {
        const int k = length(side.size);
        side.size.push_back(size);
        side.mass.push_back(blocks_.mass(s, k));
        side.own.push_back(own_score(s, size, side.mass[k]));
      }
    }
    for (const int s : {kRows, kCols}) {
      const std::vector<Line> lines = lines_of(s);
      for_clusters(s, length(lines) * 0.5 * lines[0].width, [&](int a, Line& scratch) {
        for (int b = 0; b < a; ++b) sides_[s].gains_of(a)[b] = pair_gain(s, lines, a, b, scratch);
        sides_[s].choose(a);
      });
    }
  }

  Merge best() const {
    Merge merge{};
    double largest = -kInfinity;
    for (const int s : {kRows, kCols}) {
      const Side& side = sides_[s];
      const int count = length(side.living());
      if (count == 1) continue;
      const double closing = problem_.count_score(s, count - 1) - problem_.count_score(s, count);
      const Partners::Pair pair = side.best(closing);
      if (merge.absorbed > 0 && !(pair.gain > largest)) continue;
      largest = pair.gain;
      merge = {s, pair.kept, pair.absorbed};
    }
    return merge;
  }

  // Returns the ICL after the merge.
  double apply(const Merge& merge) {
    const int s = merge.side;
    Side& side = sides_[s];
    const Line kept = line_of(s, merge.kept), absorbed = line_of(s, merge.absorbed);
    for (const int g : sides_[1 - s].living()) {
      const double* const from = blocks_.seen_from(s, merge.absorbed, g);
      for (int p = 0; p < link_.planes; ++p) blocks_.seen_from(s, merge.kept, g)[p] += from[p];
    }
    side.size[merge.kept] += side.size[merge.absorbed];
    side.mass[merge.kept] += side.mass[merge.absorbed];
    side.own[merge.kept] = own_score(s, side.size[merge.kept], side.mass[merge.kept]);
    side.retire(merge.absorbed);

    const std::vector<Line> lines = lines_of(s);
    update_own_side(merge, lines);
    update_opposite_side(1 - s, {&kept, &absorbed, &lines[side.position_of(merge.kept)]});
    return icl(lines);
  }

 private:
  // Calls task(position, scratch) for each living cluster, which costs about `blocks` scores.
  template <class Task>
  void for_clusters(int s, double blocks, Task task) {
    const int grain = 1 + static_cast<int>(20'000 / (blocks * link_.planes));
    workers_.for_ranges(length(sides_[s].living()), grain, [&](int first, int end) {
      Line scratch;
      for (int i = first; i < end; ++i) task(i, scratch);
    });
  }

  double own_score(int s, double size, double mass) const {
    return problem_.size_score(s, size) + link_.cluster_score(size, mass);
  }

  void resize(Line& line, int groups) const {
    line.width = padded(groups);
    line.stats.resize(static_cast<std::size_t>(line.width) * link_.planes);
    line.scores.resize(line.width);
  }

  void score(Line& line) const {
    link_.block_scores(line.stats.data(), line.width, line.scores.data());
  }

  Line line_of(int s, int cluster) {
    const std::vector<int>& groups = sides_[1 - s].living();
    Line line;
    resize(line, length(groups));
    for (int j = 0; j < length(groups); ++j) {
      const double* const block = blocks_.seen_from(s, cluster, groups[j]);
      for (int p = 0; p < link_.planes; ++p) line.stats[p * line.width + j] = block[p];
    }
    score(line);
    return line;
  }

  std::vector<Line> lines_of(int s) {
    std::vector<Line> lines(sides_[s].living().size());
    for_clusters(s, length(sides_[1 - s].living()),
                 [&](int i, Line&) { lines[i] = line_of(s, sides_[s].living()[i]); });
    return lines;
  }

  // For the living clusters at positions i and j.
  double pair_gain(int s, const std::vector<Line>& lines, int i, int j, Line& joined) const {
    const Side& side = sides_[s];
    const int a = side.living()[i], b = side.living()[j];
    resize(joined, lines[i].width);
    for (int x = 0; x < length(joined.stats); ++x) {
      joined.stats[x] = lines[i].stats[x] + lines[j].stats[x];
    }
    score(joined);
    double gain = own_score(s, side.size[a] + side.size[b], side.mass[a] + side.mass[b]) -
                  (side.own[a] + side.own[b]);
    for (int g = 0; g < joined.width; ++g) {
      gain += joined.scores[g] - (lines[i].scores[g] + lines[j].scores[g]);
    }
    return gain;
  }

  void update_own_side(const Merge& merge, const std::vector<Line>& lines) {
    Side& side = sides_[merge.side];
    const int kept = merge.kept, position = side.position_of(kept);
    for_clusters(merge.side, lines[0].width, [&](int i, Line& scratch) {
      if (i == position) return;
      const double gain = pair_gain(merge.side, lines, i, position, scratch);
      side.revise(side.living()[i], kept, merge.absorbed, gain);
    });
    side.choose(kept);
  }

  // `changed` holds the two lines that left and then the one that came.
  void update_opposite_side(int s, std::array<const Line*, 3> changed) {
    Side& side = sides_[s];
    for_clusters(s, 1.5 * length(side.living()), [&](int i, Line& joined) {
      if (i == 0) return;
      std::vector<double>& gain = side.gains_of(side.living()[i]);
      resize(joined, i);
      for (const Line* line : changed) {
        for (int p = 0; p < link_.planes; ++p) {
          const double* const from = &line->stats[p * line->width];
          double* const to = &joined.stats[p * joined.width];
          for (int j = 0; j < i; ++j) to[j] = from[j] + from[i];
          std::fill(to + i, to + joined.width, 0);
        }
        score(joined);
        const double sign = line == changed.back() ? 1 : -1;
        for (int j = 0; j < i; ++j) {
          gain[side.living()[j]] += sign * (joined.scores[j] - (line->scores[i] + line->scores[j]));
        }
      }
      side.choose(side.living()[i]);
    });
  }

  // From the blocks rather than from the gains, so that no rounding error builds up.
  double icl(const std::vector<Line>& lines) const {
    math::Sum sum;
    for (const Line& line : lines) {
      double total = 0;
      for (const double score : line.scores) total += score;
      sum.add(total);
    }
    for (const int s : {kRows, kCols}) {
      sum.add(problem_.count_score(s, length(sides_[s].living())));
      for (const int k : sides_[s].living()) sum.add(sides_[s].own[k]);
    }
    sum.add(link_.constant);
    return sum.value();
  }

  const Problem& problem_;
  const Link& link_;
  Workers& workers_;
  BlockStatistics blocks_;
  std::array<Side, 2> sides_;
};

}  // namespace

MergePath merge_path(const Problem& problem, const Partition& partition, Workers& workers) {
  Agglomeration clusters(problem, partition, workers);
  MergePath path;
  while (length(path.merges) < partition.count[kRows] + partition.count[kCols] - 2) {
    path.merges.push_back(clusters.best());
    path.icl.push_back(clusters.apply(path.merges.back()));
  }
  return path;
}

}  // namespace coblock
