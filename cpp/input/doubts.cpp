#include "input/doubts.hpp"

#include "input/long_table.hpp"
#include "input/name_roles.hpp"
#include "input/stray_nodes.hpp"

namespace coblock {
namespace {

constexpr int kTellingSums = 4;  // fewer can be right by chance
constexpr int kMarginNodes = 5;  // as many summaries as a read counter adds

// `depth` counts the nodes between this one and the `last` or first end of its side.
bool is_called_margin(const std::string& name, int side, bool last, int depth) {
  const Role role = role_of(name);
  if (depth > 0) return role == Role::kSummary;
  return role == Role::kSummary || role == Role::kTotal ||
         (role == Role::kEffort && side == kRows) || (last && name == "All");  // as in pandas
}

}  // namespace

std::string column_label(const NodeNames& names, int col) {
  const std::vector<std::string>& own = names.of[kCols];
  return col < length(own) ? in_quotes(own[col]) : "column " + std::to_string(col + 1);
}

std::string doubt_about_layout(const Table& table, const std::string& subject, bool in_r) {
  const auto found = find_long_table(table, false);
  if (!found) return "";
  const Language& language = in_r ? kR : kPython;
  std::string values;
  if (found->values.size() > 1 && !table.names.of[kCols].empty()) {
    values =
        ", " + language.argument("values", short_name(table.names.of[kCols][found->values[0]]));
  }
  return subject +
         " looks like an edge list, with one tie in each row, but is taken as a matrix of " +
         size_text({table.rows, length(table.columns)}) + ". For the matrix of " +
         column_label(table.names, found->ids[kRows]) + " by " +
         column_label(table.names, found->ids[kCols]) + ", pass " + (in_r ? "lbm_" : "") +
         "from_edges(" + subject + values + "). If each column is a variable, pass " +
         language.argument("model", kMixed) + ".";
}

std::string doubt_about_ids(const NodeNames& names, std::optional<int> col,
                            const std::string& subject, bool in_r) {
  if (!col) return "";
  return "In " + subject + ", " + column_label(names, *col) +
         " looks like ids, but is taken as data. If it names the rows, make it the " +
         (in_r ? "row names." : "index.");
}

std::string doubt_about_margins(const Input& matrix, const std::string& subject, Workers& workers) {
  std::array<std::vector<int>, 2> totals;
  if (!matrix.text) totals = find_totals(matrix.cells, workers);
  const bool on_both_sides = !totals[kRows].empty() && !totals[kCols].empty();
  std::vector<std::string> labels;
  for (const int side : {kRows, kCols}) {
    const std::vector<std::string>& names = matrix.names.of[side];
    const int size = matrix.cells.shape[side];
    const bool sums_tell = on_both_sides || matrix.cells.shape[1 - side] >= kTellingSums;
    const std::string noun = side_noun(side);
    for (int at = 0; at < length(names); ++at) {
      const int from_end = length(names) - 1 - at, depth = std::min(at, from_end);
      if (depth >= kMarginNodes || size < 2) continue;
      const int node = at == 0 ? 0 : size - 1 - from_end;
      const bool sums = std::count(totals[side].begin(), totals[side].end(), node) > 0;
      if (is_called_margin(names[at], side, from_end == 0, depth) || (sums && sums_tell)) {
        labels.push_back(noun + " " + in_quotes(names[at]));
      }
    }
    for (const int node : totals[side]) {
      if (names.empty() && sums_tell) labels.push_back((node ? "the last " : "the first ") + noun);
    }
  }
  if (labels.empty()) return "";
  const std::string others = joined({labels.begin(), labels.end() - 1});
  const std::string all = others + (others.empty() ? "" : " and ") + labels.back();
  return "In " + subject + ", " + all + (labels.size() > 1 ? " look" : " looks") +
         " like totals, which distort the clusters. Leave totals out.";
}

}  // namespace coblock
