#include "input/stray_nodes.hpp"

#include "input/name_roles.hpp"

#include <set>

namespace coblock {
namespace {

constexpr double kRoundingOfTotals = 1e-3;  // relative

// Ids are sought in the first columns, and judged in the first rows against the next columns.
constexpr int kLeadingColumns = 3, kJudgedRows = 5000, kComparedColumns = 50;
constexpr int kFewestNamedIds = 5, kFewestUnnamedIds = 8;
constexpr double kSmallestUnnamedId = 100;

double cell_at(const Cells& cells, int side, std::size_t own, std::size_t across) {
  const std::size_t width = cells.shape[1 - cells.major];
  return cells.values[side == cells.major ? own * width + across : across * width + own];
}

bool sums_the_others(const Cells& cells, int side, int node, Workers& workers) {
  const auto cell = [&](int own, int across) {
    const double x = cell_at(cells, side, own, across);
    return std::isnan(x) ? 0 : x;
  };
  double largest = 0;
  for (int across = 0; across < cells.shape[1 - side]; ++across) {
    workers.checkpoint();
    double others = 0;
    for (int own = 0; own < cells.shape[side]; ++own) others += own == node ? 0 : cell(own, across);
    const double claimed = cell(node, across);
    const double error = std::abs(claimed - others);
    if (!std::isfinite(error) || error > kRoundingOfTotals * std::abs(others) + 1e-8) return false;
    largest = std::max(largest, std::abs(claimed));
  }
  return largest > 1;  // zeros and ones can be the sum of the others by chance
}

// Empty unless they all are.
std::set<double> distinct_whole_numbers(const Cells& cells, int col, int rows) {
  std::set<double> seen;
  for (int row = 0; row < rows; ++row) {
    const double x = cell_at(cells, kCols, col, row);
    if (x != std::floor(x) || !seen.insert(x).second) return {};
  }
  return seen;
}

// Whether the first column's numbers lie close together, and above all the other cells.
bool stands_apart(const Cells& cells, const std::set<double>& ids) {
  const double lowest = *ids.begin();
  if (length(ids) < kFewestUnnamedIds || lowest < kSmallestUnnamedId) return false;
  for (int col = 1; col < std::min(cells.shape[kCols], kComparedColumns); ++col) {
    for (int row = 0; row < length(ids); ++row) {
      if (cell_at(cells, kCols, col, row) >= lowest) return false;
    }
  }
  double next_power = kSmallestUnnamedId;
  while (next_power <= lowest && std::isfinite(next_power)) next_power *= 10;
  return *ids.rbegin() < next_power;
}

}  // namespace

std::array<std::vector<int>, 2> find_totals(const Cells& cells, Workers& workers) {
  std::array<std::vector<int>, 2> totals;
  for (const int side : {kRows, kCols}) {
    if (!cells.start.empty() || cells.shape[side] < 3 || cells.shape[1 - side] < 2) continue;
    for (const int node : {0, cells.shape[side] - 1}) {
      if (sums_the_others(cells, side, node, workers)) totals[side].push_back(node);
    }
  }
  return totals;
}

std::optional<int> find_id_column(const Cells& cells, const std::vector<std::string>& names) {
  const int rows = std::min(cells.shape[kRows], kJudgedRows), cols = cells.shape[kCols];
  if (!cells.start.empty() || rows < kFewestNamedIds || cols < kLeadingColumns) return std::nullopt;
  // Where the last column has such a name too, they are all nodes, such as "user" and "word".
  const bool names_tell = length(names) == cols && !names_ids(role_of(names.back()));
  for (int col = 0; col < kLeadingColumns; ++col) {
    const std::set<double> ids = distinct_whole_numbers(cells, col, rows);
    if (ids.empty()) continue;
    if (names_tell && (names_ids(role_of(names[col])) || names_serial(names[col]))) return col;
    if (col == 0 && stands_apart(cells, ids)) return col;
  }
  return std::nullopt;
}

std::optional<int> find_id_column(const Table& table) {
  const std::vector<std::string>& names = table.names.of[kCols];
  const int rows = std::min(table.rows, kJudgedRows);
  for (int col = 0; col < std::min(length(names), kLeadingColumns); ++col) {
    const Column& column = table.columns[col];
    if (rows < kFewestNamedIds || column.levels || !names_ids(role_of(names[col]))) continue;
    if (use_of(column, table.rows, "auto").model.empty()) continue;
    const Cells alone{{table.rows, 1}, kCols, {}, {}, column.values};
    if (!distinct_whole_numbers(alone, 0, rows).empty()) return col;
  }
  return std::nullopt;
}

}  // namespace coblock
