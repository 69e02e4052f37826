#include "api/input_record.hpp"

#include "api/data_record.hpp"
#include "core/text.hpp"
#include "data/limits.hpp"
#include "input/covariates.hpp"

namespace coblock {
namespace {

enum Layout { kDenseRows, kDenseColumns, kCsr, kCsc, kCoo };

CellValues read_values(const Field& field, double count) {
  CellValues values;
  if (field.is_null()) return values;
  if (field.value().kind == Value::Kind::kIntegers) {
    values.integers = field.value().integers;
  } else {
    values.numbers = field.numbers();
  }
  const auto given = static_cast<double>(values.numbers.size() + values.integers.size());
  if (given != count) {
    throw InputError("there are " + count_text(given) + " values for " + count_text(count) +
                     " cells");
  }
  return values;
}

EdgeList as_edge_list(const Cells& cells) {
  std::vector<int> line_of(cells.index.size());
  for (int line = 0; line < cells.shape[cells.major]; ++line) {
    std::fill(line_of.begin() + cells.start[line], line_of.begin() + cells.start[line + 1], line);
  }
  EdgeList edges{cells.shape, {}, cells.values};
  edges.node[cells.major] = std::move(line_of);
  edges.node[1 - cells.major] = cells.index;
  return edges;
}

Cells read_cells(const Request& request, const Input& input) {
  const int layout = request["layout"].choice({"rows", "columns", "csr", "csc", "coo"});
  Cells cells;
  cells.shape = read_shape(request["shape"]);
  cells.major = layout == kDenseColumns || layout == kCsc ? kCols : kRows;
  if (layout == kDenseRows || layout == kDenseColumns) {
    if (request["values"].is_null()) request["values"].refuse("numbers");
    cells.values = read_values(request["values"], cells.total());
    return cells;
  }
  EdgeList edges;
  try {
    if (layout == kCoo) {
      edges = read_edge_list(request, cells.shape);
    } else {
      const Compressed read = read_compressed(request.arguments, cells.shape[cells.major],
                                              cells.shape[1 - cells.major]);
      cells.start = read.start;
      cells.index = read.index;
      cells.values = read_values(request["values"], cells.listed());
      if (read.rising) return cells;
      edges = as_edge_list(cells);
    }
  } catch (const InputError& error) {
    throw InputError(std::string("y is a malformed sparse matrix: ") + error.what());
  }
  const Repeats repeats = input.text ? Repeats::kError : Repeats::kStoredSum;
  const Ties rows = combine_edges(edges, repeats, input.names, request.workers).rows;
  return {cells.shape, kRows, rows.start, rows.index, {rows.value, {}}};
}

std::vector<std::string> read_order(const Field& order) {
  if (order.holds_text()) return order.texts();
  std::vector<std::string> texts;
  for (const double number : order.numbers()) texts.push_back(number_text(number + 0.0));
  return texts;
}

Column read_column(const Field& record, int rows) {
  Column column;
  column.unusable = short_name(record["unusable"].text(""));
  if (!column.unusable.empty()) return column;
  if (record["values"].is_null()) record["values"].refuse("numbers");
  column.values = read_values(record["values"], rows);
  column.factor = record["factor"].flag(false);
  column.ordered = !record["order"].is_null();
  column.order = read_order(record["order"]);
  if (!record["levels"].is_null()) {
    column.levels = std::make_shared<std::vector<std::string>>(record["levels"].texts());
  }
  return column;
}

void check_codes(const Column& column, int rows) {
  for (int row = 0; column.levels && row < rows; ++row) {
    const double code = column.values[row];
    if (code < 0 || code >= length(*column.levels) || code > std::floor(code)) {
      throw InputError("the values of y must be positions among its levels");
    }
  }
}

}  // namespace

NodeNames read_names(const Request& request) {
  return {{request["row_names"].texts(), request["col_names"].texts()}};
}

EdgeList read_edge_list(const Request& request, std::array<int, 2> shape) {
  EdgeList edges{shape, {}, {}};
  edges.node = {request["rows"].positions(shape[kRows]), request["cols"].positions(shape[kCols])};
  const std::size_t count = edges.node[kRows].size();
  if (count != edges.node[kCols].size()) throw InputError("rows and cols differ in length");
  if (count > kMostStoredCells) {
    throw InputError("there are more than " + count_text(kMostStoredCells) + " entries");
  }
  edges.values = read_values(request["values"], static_cast<double>(count));
  return edges;
}

Input read_input(const Request& request) {
  Input input;
  input.absent_missing = request["absent"].choice({"zero", "missing"}) == 1;
  input.text = !request["levels"].is_null();
  input.factors = request["factors"].flag(false);
  input.levels = request["levels"].texts();
  input.names = read_names(request);
  input.cells = read_cells(request, input);
  bool as_numbers = !input.text;  // whether the orders say nothing that the numbers do not
  for (const Value& item : request["orders"].value().items) {
    const Field order(item, "orders");
    input.orders.push_back(read_order(order));
    if (order.holds_text()) continue;
    const Array<double> numbers = order.numbers();
    as_numbers &= std::is_sorted(numbers.begin(), numbers.end());
  }
  if (as_numbers) input.orders.clear();
  return input;
}

Table read_table(const Request& request) {
  const auto [rows, cols] = read_shape(request["shape"]);
  request["absent"].choice({"zero", "missing"});
  Table table{rows, {}, read_names(request)};
  if (request["columns"].is_null())
    table.columns = columns_of(read_input(request), request.workers);
  for (const Field& column : request["columns"].items()) {
    table.columns.push_back(read_column(column, rows));
  }
  const int names = length(table.names.of[kCols]);
  if (length(table.columns) != cols || (names > 0 && names != cols)) {
    throw InputError("the columns of y or their names do not fit its shape");
  }
  for (const Column& column : table.columns) check_codes(column, rows);
  return table;
}

Covariates read_covariates(const Request& request, const Input& y,
                           const std::function<void(Input&)>& arrange) {
  Covariates covariates;
  for (const Value& item : request["covariates"].value().items) {
    const Request matrix{{item, "covariates"}, request.workers, request.threads};
    const std::string name = matrix["name"].text();
    Input input;
    try {
      input = read_input(matrix);
    } catch (const InputError& error) {
      throw InputError("covariate " + in_quotes(name) +
                       " cannot be read as a matrix: " + error.what());
    }
    input = aligned_with(y, name, std::move(input), request.workers);
    if (arrange) arrange(input);
    covariates.push_back(prepare_covariate(name, input, request.workers));
  }
  return covariates;
}

}  // namespace coblock
