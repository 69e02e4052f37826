#include "results/block_table.hpp"

#include "results/intervals.hpp"

namespace coblock {
namespace {

void add_lines(BlockLines& lines, const PartData& data, const Parts& parts,
               const JointPartition& partition, int part, double level, Workers& workers) {
  const Problem& problem = parts[part];
  const Partition own = parts.own(partition, part);
  const NormalScores* const scores = problem.scores();
  if (scores) check_block_limit({own.count[kRows], problem.nodes(kCols)}, problem.link().planes);
  const BlockStatistics blocks(problem, own, workers);
  const BlockPosteriors found = block_posteriors(problem, blocks, own.count, level, workers);
  const int categories = problem.conjugate() ? length(problem.data().categories) : 0;
  const int first_cluster = partition.first_cluster(axis_of_part(part));
  const std::vector<int> row_size = partition.sizes(kRows);
  const auto cols = members_of(own.labels[kCols], own.count[kCols]);
  for (int k = 0, first = 0; k < length(row_size); ++k) {
    workers.checkpoint();
    for (int g = 0; g < length(cols); ++g, first += std::max(1, categories)) {
      for (int i = 0; i < (scores ? length(cols[g]) : std::max(1, categories)); ++i) {
        const auto shown = [&](const std::vector<double>& numbers) {
          return scores ? scores->value_at(cols[g][i], numbers[first]) : numbers[first + i];
        };
        lines.part.push_back(part);
        lines.row_cluster.push_back(k);
        lines.col_cluster.push_back(first_cluster + g);
        lines.n_rows.push_back(row_size[k]);
        lines.n_cols.push_back(length(cols[g]));
        lines.observed.push_back(blocks.at(k, g)[0]);
        lines.category.push_back(categories > 0 ? i : BlockLines::kNone);
        lines.column.push_back(scores                ? data.columns[cols[g][i]]
                               : cols[g].size() == 1 ? data.columns[cols[g][0]]
                                                     : BlockLines::kNone);
        lines.mean.push_back(shown(found.mean));
        lines.lower.push_back(shown(found.lower));
        lines.upper.push_back(shown(found.upper));
      }
    }
  }
}

}  // namespace

BlockLines block_lines(const Dataset& dataset, const Parts& parts, const JointPartition& partition,
                       double level, Workers& workers) {
  BlockLines lines;
  for (int p = 0; p < parts.size(); ++p) {
    add_lines(lines, dataset.parts[p], parts, partition, p, level, workers);
  }
  return lines;
}

}  // namespace coblock
