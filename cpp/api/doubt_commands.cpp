// Whether a table is the matrix that its user takes it for. The file reader asks the same.
#include "api/data_record.hpp"
#include "api/input_record.hpp"
#include "input/doubts.hpp"
#include "input/long_table.hpp"
#include "input/name_roles.hpp"
#include "input/stray_nodes.hpp"

namespace coblock {
namespace {

Value edge_record(const EdgeColumns& found) {
  return Value::record()
      .add("rows", found.ids[kRows])
      .add("cols", found.ids[kCols])
      .add("values", found.values);
}

}  // namespace

Value command::name_roles(const Request& request) {
  std::vector<std::string> roles = request["names"].texts();
  for (std::string& name : roles) name = role_name(role_of(name));
  return Value::record().add("roles", roles);
}

Value command::stray_nodes(const Request& request) {
  const Input matrix = read_input(request);
  const auto totals = find_totals(matrix.cells, request.workers);
  const auto ids = find_id_column(matrix.cells, matrix.names.of[kCols]);
  return Value::record()
      .add("total_rows", totals[kRows])
      .add("total_cols", totals[kCols])
      .add("id_cols", ids ? std::vector<int>{*ids} : std::vector<int>{});
}

Value command::long_table(const Request& request) {
  const auto found = find_long_table(read_table(request), request["suspect"].flag(false));
  return found ? edge_record(*found) : Value::record();
}

Value command::edge_columns(const Request& request) {
  const Table table = read_table(request);
  const EdgeColumns found = coblock::edge_columns(table);
  if (found.values.size() > 1 && request["find_values"].flag(true)) {
    throw InputError(column_label(table.names, found.values[0]) + " and " +
                     column_label(table.names, found.values[1]) +
                     " could each hold the edges' values: name one as values");
  }
  return edge_record(found);
}

Value command::doubt(const Request& request) {
  const bool in_r = request["language"].choice({"python", "r"}) == 1;
  const std::string name = short_name(request["name"].text(""));
  const std::string subject = name.empty() ? "y"
                              : in_r       ? "y[[\"" + name + "\"]]"
                                           : "y[\"" + name + "\"]";
  const auto doubt = [&]() -> std::string {
    const bool is_narrow = read_shape(request["shape"])[kCols] <= kWidestLongTable;
    if (is_narrow && !request["is_mixed"].flag(false)) {
      const std::string found = doubt_about_layout(read_table(request), subject, in_r);
      if (!found.empty()) return found;
    }
    if (!request["columns"].is_null()) {
      const Table table = read_table(request);
      return doubt_about_ids(table.names, find_id_column(table), subject, in_r);
    }
    const Input matrix = read_input(request);
    const std::string found = doubt_about_margins(matrix, subject, request.workers);
    if (!found.empty() || matrix.text) return found;
    const auto ids = find_id_column(matrix.cells, matrix.names.of[kCols]);
    return doubt_about_ids(matrix.names, ids, subject, in_r);
  };
  return Value::record().add("warning", doubt());
}

}  // namespace coblock
