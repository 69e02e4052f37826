// Every pair's gain is kept up to date. A merge changes the pairs of the merged cluster on its own
// axis, and three terms of every pair opposite: two blocks leave and one comes.
#include "results/merge_path.hpp"

#include "model/partners.hpp"
#include "results/block_statistics.hpp"

namespace coblock {
namespace {

// One cluster's blocks in one part, with the living clusters opposite.
struct Line {
  int width;                  // padded
  std::vector<double> stats;  // [plane][group]
  std::vector<double> scores;
};

// An axis within one of the parts that it lies in.
struct Sheet {
  int part, opposite;
  std::vector<double> size, mass;  // of the nodes that the part has
};

struct Axis : Partners {
  explicit Axis(int clusters) : Partners(sequence(clusters)) {}

  std::vector<Sheet> sheets;
  std::vector<double> size;
  std::vector<double> own;  // the terms of each cluster that belong to no block
};

using Lines = std::vector<std::vector<Line>>;  // [sheet][position among the living clusters]

class Agglomeration {
 public:
  Agglomeration(const Parts& parts, const JointPartition& partition, Workers& workers)
      : parts_(parts), workers_(workers), block_scores_(parts.size()) {
    for (const int count : partition.counts) axes_.emplace_back(count);
    for (int p = 0; p < parts.size(); ++p) add_part(p, parts.own(partition, p));
    for (int s = 0; s < length(axes_); ++s) {
      Axis& axis = axes_[s];
      for (const int size : partition.sizes(s)) axis.size.push_back(size);
      for (const int k : axis.living()) axis.own.push_back(own_score(s, k));
      const Lines lines = lines_of(s);
      for_clusters(s, length(axis.living()) * 0.5 * statistics_of(lines),
                   [&](int a, Line& scratch) {
                     for (int b = 0; b < a; ++b)
                       axis.gains_of(a)[b] = pair_gain(s, lines, a, b, scratch);
                     axis.choose(a);
                   });
    }
  }

  Merge best() const {
    Merge merge{};
    double largest = -kInfinity;
    for (int s = 0; s < length(axes_); ++s) {
      const int count = length(axes_[s].living());
      if (count == 1) continue;
      const LabelPrior& prior = parts_.label_prior(s);
      const Partners::Pair pair =
          axes_[s].best(prior.count_score(count - 1) - prior.count_score(count));
      if (merge.absorbed > 0 && !(pair.gain > largest)) continue;
      largest = pair.gain;
      merge = {s, pair.kept, pair.absorbed};
    }
    return merge;
  }

  // Returns the ICL after the merge.
  double apply(const Merge& merge) {
    const auto [s, kept, absorbed] = merge;
    Axis& axis = axes_[s];
    Lines gone;
    for (Sheet& sheet : axis.sheets) {
      gone.push_back({line_of(s, sheet, kept), line_of(s, sheet, absorbed)});
      for (const int g : axes_[sheet.opposite].living()) {
        const double* const from = block(s, sheet, absorbed, g);
        for (int p = 0; p < link_of(sheet).planes; ++p) block(s, sheet, kept, g)[p] += from[p];
      }
      sheet.size[kept] += sheet.size[absorbed];
      sheet.mass[kept] += sheet.mass[absorbed];
    }
    axis.size[kept] += axis.size[absorbed];
    axis.own[kept] = own_score(s, kept);
    axis.retire(absorbed);

    const Lines lines = lines_of(s);
    update_own_axis(merge, lines);
    for (int i = 0; i < length(lines); ++i) {
      update_opposite(axis.sheets[i],
                      {&gone[i][0], &gone[i][1], &lines[i][axis.position_of(kept)]});
    }
    return icl();
  }

 private:
  void add_part(int p, const Partition& own) {
    const BlockStatistics& blocks = blocks_.emplace_back(parts_[p], own, workers_);
    for (const int side : {kRows, kCols}) {
      const int s = side == kRows ? kRows : axis_of_part(p);
      Sheet sheet{p, side == kRows ? axis_of_part(p) : kRows, {}, {}};
      for (const int size : own.sizes(side)) {
        sheet.mass.push_back(blocks.mass(side, length(sheet.size)));
        sheet.size.push_back(size);
      }
      axes_[s].sheets.push_back(std::move(sheet));
    }
  }

  const Link& link_of(const Sheet& sheet) const { return parts_[sheet.part].link(); }

  double* block(int s, const Sheet& sheet, int cluster, int group) {
    return blocks_[sheet.part].seen_from(side_of_axis(s), cluster, group);
  }

  static double statistics_of(const Lines& lines) {
    double statistics = 0;
    for (const std::vector<Line>& sheet : lines) statistics += length(sheet[0].stats);
    return statistics;
  }

  // Calls task(position, scratch) for each living cluster, which reads about so many statistics.
  template <class Task>
  void for_clusters(int s, double statistics, Task task) {
    const int grain = 1 + static_cast<int>(20'000 / statistics);
    workers_.for_ranges(length(axes_[s].living()), grain, [&](int first, int end) {
      Line scratch;
      for (int i = first; i < end; ++i) task(i, scratch);
    });
  }

  // Of cluster a, or of a and b together.
  double own_score(int s, int a, int b = -1) const {
    const auto total = [&](const std::vector<double>& of) { return of[a] + (b < 0 ? 0 : of[b]); };
    double score = parts_.label_prior(s).size_score(total(axes_[s].size));
    for (const Sheet& sheet : axes_[s].sheets) {
      score += link_of(sheet).cluster_score(total(sheet.size), total(sheet.mass));
    }
    return score;
  }

  static void resize(Line& line, const Link& link, int groups) {
    line.width = padded(groups);
    line.stats.resize(static_cast<std::size_t>(line.width) * link.planes);
    line.scores.resize(line.width);
  }

  static void score(Line& line, const Link& link) {
    link.block_scores(line.stats.data(), line.width, line.scores.data());
  }

  Line line_of(int s, const Sheet& sheet, int cluster) {
    const std::vector<int>& groups = axes_[sheet.opposite].living();
    const Link& link = link_of(sheet);
    Line line;
    resize(line, link, length(groups));
    for (int j = 0; j < length(groups); ++j) {
      const double* const stats = block(s, sheet, cluster, groups[j]);
      for (int p = 0; p < link.planes; ++p) line.stats[p * line.width + j] = stats[p];
    }
    score(line, link);
    return line;
  }

  // Also sums the scores of their parts: from the blocks rather than from the gains, so that no
  // rounding error builds up.
  Lines lines_of(int s) {
    const std::vector<int>& living = axes_[s].living();
    Lines all;
    for (const Sheet& sheet : axes_[s].sheets) {
      std::vector<Line>& lines = all.emplace_back(living.size());
      for_clusters(s, length(axes_[sheet.opposite].living()) * link_of(sheet).planes,
                   [&](int i, Line&) { lines[i] = line_of(s, sheet, living[i]); });
      math::Sum& sum = block_scores_[sheet.part] = {};
      for (const Line& line : lines) {
        double total = 0;
        for (const double score : line.scores) total += score;
        sum.add(total);
      }
    }
    return all;
  }

  // For the living clusters at positions i and j.
  double pair_gain(int s, const Lines& lines, int i, int j, Line& joined) const {
    const Axis& axis = axes_[s];
    const int a = axis.living()[i], b = axis.living()[j];
    double gain = own_score(s, a, b) - (axis.own[a] + axis.own[b]);
    for (int sheet = 0; sheet < length(lines); ++sheet) {
      const Line &one = lines[sheet][i], &other = lines[sheet][j];
      const Link& link = link_of(axis.sheets[sheet]);
      resize(joined, link, one.width);
      for (int x = 0; x < length(joined.stats); ++x)
        joined.stats[x] = one.stats[x] + other.stats[x];
      score(joined, link);
      for (int g = 0; g < joined.width; ++g) {
        gain += joined.scores[g] - (one.scores[g] + other.scores[g]);
      }
    }
    return gain;
  }

  void update_own_axis(const Merge& merge, const Lines& lines) {
    Axis& axis = axes_[merge.axis];
    const int kept = merge.kept, position = axis.position_of(kept);
    for_clusters(merge.axis, statistics_of(lines), [&](int i, Line& scratch) {
      if (i == position) return;
      const double gain = pair_gain(merge.axis, lines, i, position, scratch);
      axis.revise(axis.living()[i], kept, merge.absorbed, gain);
    });
    axis.choose(kept);
  }

  // `changed` holds the two lines that left and then the one that came.
  void update_opposite(const Sheet& sheet, std::array<const Line*, 3> changed) {
    Axis& axis = axes_[sheet.opposite];
    const Link& link = link_of(sheet);
    for_clusters(sheet.opposite, 1.5 * length(axis.living()) * link.planes,
                 [&](int i, Line& joined) {
                   if (i == 0) return;
                   std::vector<double>& gain = axis.gains_of(axis.living()[i]);
                   resize(joined, link, i);
                   for (const Line* line : changed) {
                     for (int p = 0; p < link.planes; ++p) {
                       const double* const from = &line->stats[p * line->width];
                       double* const to = &joined.stats[p * joined.width];
                       for (int j = 0; j < i; ++j) to[j] = from[j] + from[i];
                       std::fill(to + i, to + joined.width, 0);
                     }
                     score(joined, link);
                     const double sign = line == changed.back() ? 1 : -1;
                     for (int j = 0; j < i; ++j) {
                       gain[axis.living()[j]] +=
                           sign * (joined.scores[j] - (line->scores[i] + line->scores[j]));
                     }
                   }
                   axis.choose(axis.living()[i]);
                 });
  }

  double icl() const {
    math::Sum sum = block_scores_[0];
    for (int p = 1; p < parts_.size(); ++p) sum.add(block_scores_[p].value());
    for (int s = 0; s < length(axes_); ++s) {
      sum.add(parts_.label_prior(s).count_score(length(axes_[s].living())));
      for (const int k : axes_[s].living()) sum.add(axes_[s].own[k]);
    }
    for (const Problem& part : parts_) sum.add(part.link().constant);
    return sum.value();
  }

  const Parts& parts_;
  Workers& workers_;
  std::vector<BlockStatistics> blocks_;  // for each part, as is the next
  std::vector<math::Sum> block_scores_;
  std::vector<Axis> axes_;
};

}  // namespace

MergePath merge_path(const Parts& parts, const JointPartition& partition, Workers& workers) {
  Agglomeration clusters(parts, partition, workers);
  MergePath path;
  const auto [rows, cols] = partition.count();
  while (length(path.merges) < rows + cols - partition.axes()) {
    path.merges.push_back(clusters.best());
    path.icl.push_back(clusters.apply(path.merges.back()));
  }
  return path;
}

}  // namespace coblock
