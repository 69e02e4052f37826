#include "input/edge_list.hpp"

#include "core/text.hpp"

namespace coblock {
namespace {

struct Entry {
  int col;
  double value;

  // Missing values come last among those of one cell.
  bool operator<(const Entry& other) const {
    if (col != other.col) return col < other.col;
    return value < other.value || (std::isnan(other.value) && !std::isnan(value));
  }
};

bool all_ones(const CellValues& values, std::size_t count) {
  for (std::size_t i = 0; i < count && !values.is_pattern(); ++i) {
    if (values[i] != 1) return false;
  }
  return true;
}

// For the sorted entries of one repeated cell.
double combined_value(const Entry* first, const Entry* end, Repeats repeats, int row,
                      const NodeNames& names) {
  if (repeats == Repeats::kError) {
    throw InputError("the pair at " + names.place(row, first->col) + " is listed " +
                     count_text(static_cast<double>(end - first)) + " times");
  }
  const Entry* observed_end = end;
  while (observed_end > first && std::isnan(observed_end[-1].value)) --observed_end;
  if (observed_end == first) return kMissing;
  const double least = first->value, most = observed_end[-1].value;
  if (std::isinf(least) || std::isinf(most)) return std::isinf(least) ? least : most;
  if (repeats == Repeats::kStoredSum && observed_end != end) return kMissing;
  if (repeats == Repeats::kMax) return most;
  if (repeats == Repeats::kMin) return least;
  if (repeats == Repeats::kOnce && least != most) {
    throw InputError("the pair at " + names.place(row, first->col) + " is listed with the values " +
                     number_text(least) + " and " + number_text(most) +
                     ", so it cannot count once: set repeats to 'sum', 'mean', 'max' or 'min'");
  }
  if (least == most && (repeats == Repeats::kOnce || repeats == Repeats::kMean)) return least;
  double sum = 0;
  for (const Entry* entry = first; entry < observed_end; ++entry) sum += entry->value;
  return repeats == Repeats::kMean ? sum / static_cast<double>(observed_end - first) : sum;
}

}  // namespace

CombinedEdges combine_edges(const EdgeList& edges, Repeats repeats, const NodeNames& names,
                            Workers& workers) {
  const int rows = edges.shape[kRows], count = length(edges.node[kRows]);
  // While edges are placed, start[row + 1] is that row's next free place; it ends as the row's end.
  std::vector<int> start(rows + std::size_t{2}), index(count);
  std::vector<double> value(all_ones(edges.values, count) ? 0 : count);
  for (const int row : edges.node[kRows]) ++start[row + 2];
  for (int row = 0; row < rows; ++row) start[row + 2] += start[row + 1];
  start.pop_back();
  for (int edge = 0; edge < count; ++edge) {
    if (edge % 100'000 == 0) workers.checkpoint();
    const int place = start[edges.node[kRows][edge] + 1]++;
    index[place] = edges.node[kCols][edge];
    if (!value.empty()) value[place] = edges.values[edge] + 0.0;  // -0 becomes 0
  }

  std::vector<Entry> line;
  int kept = 0;
  for (int row = 0, first = 0; row < rows; ++row) {
    if (row % 64 == 0) workers.checkpoint();
    line.clear();
    for (; first < start[row + 1]; ++first) {
      line.push_back({index[first], value.empty() ? 1 : value[first]});
    }
    if (!std::is_sorted(line.begin(), line.end())) std::sort(line.begin(), line.end());
    for (int from = 0, to = 0; from < length(line); from = to) {
      while (to < length(line) && line[to].col == line[from].col) ++to;
      const double cell = to - from == 1
                              ? line[from].value
                              : combined_value(&line[from], line.data() + to, repeats, row, names);
      if (cell != 1 && value.empty()) value.assign(count, 1);
      if (!value.empty()) value[kept] = cell;
      index[kept++] = line[from].col;
    }
    start[row + 1] = kept;
  }
  index.resize(kept);
  if (!value.empty()) value.resize(kept);
  return {{std::move(start), std::move(index), std::move(value)}, count - kept};
}

}  // namespace coblock
