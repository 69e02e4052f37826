#include "api/commands.hpp"
#include "api/data_record.hpp"
#include "core/text.hpp"
#include "input/covariates.hpp"
#include "input/edge_list.hpp"
#include "input/new_nodes.hpp"
#include "data/limits.hpp"
#include "data/partition.hpp"

namespace coblock {
namespace {

enum Layout { kDenseRows, kDenseColumns, kCsr, kCsc, kCoo };

NodeNames read_names(const Request& request) {
  return {{request["row_names"].texts(), request["col_names"].texts()}};
}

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
    if (order.holds_text()) {
      input.orders.push_back(order.texts());
      continue;
    }
    const Array<double> numbers = order.numbers();
    as_numbers &= std::is_sorted(numbers.begin(), numbers.end());
    input.orders.emplace_back();
    for (const double number : numbers) input.orders.back().push_back(number_text(number + 0.0));
  }
  if (as_numbers) input.orders.clear();
  return input;
}

// Each with y's shape and order, and then as `arrange` leaves it.
Covariates read_covariates(const Request& request, const Input& y,
                           const std::function<void(Input&)>& arrange = nullptr) {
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

Data prepare_new(Input input, const Request& request) {
  Workers& workers = request.workers;
  const Field like = request["like"];
  const Data fitted = read_data(like, workers);
  std::optional<LineUp> line_up;
  if (!like["side"].is_null()) {
    const int side = like["side"].integer(kRows, kCols);
    line_up = match_new_nodes(input, side, fitted.shape[1 - side], like["given_names"].texts(),
                              like["fitted_names"].texts());
    // Taken by position, they have the fit's names, by which a covariate can be matched.
    if (like["given_names"].is_null()) input.names.of[1 - side] = like["fitted_names"].texts();
  }
  // First as the user laid it out, so that a message points at the right cell.
  Data as_given = prepare_like(input, fitted, workers, read_covariates(request, input));
  if (!line_up || (line_up->side == kRows && line_up->positions.empty())) return as_given;
  const auto arrange = [&](Input& matrix) {
    matrix.cells = lined_up(matrix.cells, *line_up, workers);
    matrix.names = {};
  };
  Input arranged = input;
  arrange(arranged);
  return prepare_like(arranged, fitted, workers, read_covariates(request, input, arrange));
}

template <class Ids>
std::vector<int> ranks_of(const Ids& ids) {
  std::vector<int> order = sequence(length(ids)), ranks(ids.size());
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return ids[a] < ids[b]; });
  for (int rank = 0; rank < length(order); ++rank) ranks[order[rank]] = rank;
  return ranks;
}

}  // namespace

Value command::prepare(const Request& request) {
  const Input input = read_input(request);
  if (!request["like"].is_null()) {
    return data_record({prepare_new(input, request), "as fitted"}, input.absent_missing);
  }
  const std::string model = request["model"].text("auto");
  return data_record(prepare(input, model, request.workers, read_covariates(request, input)),
                     input.absent_missing);
}

Value command::edges(const Request& request) {
  const auto repeats = static_cast<Repeats>(
      request["repeats"].choice({"sum", "mean", "max", "min", "once", "error"}));
  const EdgeList edges = read_edge_list(request, read_shape(request["shape"]));
  const CombinedEdges combined =
      combine_edges(edges, repeats, read_names(request), request.workers);
  Value record = Value::record();
  return add_ties(record, combined.rows).add("n_repeated", combined.repeated);
}

Value command::rank_ids(const Request& request) {
  const Field ids = request["ids"];
  if (ids.holds_text()) return Value::record().add("ranks", ranks_of(ids.texts()));
  const Array<double> numbers = ids.numbers();
  if (std::any_of(numbers.begin(), numbers.end(), [](double id) { return std::isnan(id); })) {
    throw InputError("an id is missing");
  }
  return Value::record().add("ranks", ranks_of(numbers));
}

}  // namespace coblock
