// From what the user gave to a data record: a matrix, a table, several of them, or new nodes.
#include "api/data_record.hpp"
#include "api/input_record.hpp"
#include "data/limits.hpp"
#include "input/new_nodes.hpp"
#include "input/recode.hpp"
#include "input/shared_rows.hpp"

#include <set>

namespace coblock {
namespace {

// The engine's limit on categories would refuse it, and its columns each have their own.
bool needs_parts(const Request& request, const Input& input) {
  if (!request["is_frame"].flag(false) || !input.cells.start.empty()) return false;
  if (input.text || !input.factors) return length(input.levels) > kMostCategories;
  std::set<double> numbers;
  input.cells.for_each(request.workers, [&](int, int, double x) {
    if (!std::isnan(x) && length(numbers) <= kMostCategories) numbers.insert(x);
  });
  return length(numbers) > kMostCategories;
}

// `model` is one name for all the columns, or names for some.
std::vector<std::string> column_models(const Field& model, const Table& table) {
  std::vector<std::string> models(table.columns.size(), "auto");
  const std::vector<std::string>& names = table.names.of[kCols];
  for (int i = 0; model.is_record() && i < length(model.value().texts); ++i) {
    const std::string& name = model.value().texts[i];
    if (std::count(names.begin(), names.end(), name) == 0) {
      throw InputError("model names the column " + in_quotes(name) + ", but y has " +
                       (names.empty() ? "no column names" : "only " + some_of(names)));
    }
    for (int col = 0; col < length(names); ++col) {
      if (names[col] != name) continue;
      models[col] = Field(model.value().items[i], "the model of " + in_quotes(name)).text();
    }
  }
  return models;
}

Dataset prepare_one(const Request& request, const Field& model, const Field& recode) {
  const bool recodes = recode.choice({"none", kLogRecoding}) == 1;
  const bool by_column = model.is_record() ||
                         (model.value().kind == Value::Kind::kList && model.value().items.empty());
  const std::string name = by_column ? kMixed : model.text("auto");
  if (name != kMixed && request["columns"].is_null()) {
    Input input = read_input(request);
    input.recode = recodes;
    if (name != "auto" || !needs_parts(request, input)) {
      return Dataset(prepare(input, name, request.workers, read_covariates(request, input)));
    }
  }
  if (name != kMixed && name != "auto") model.refuse("'mixed' for columns of several kinds");
  if (!request["covariates"].items().empty()) {
    throw InputError("covariates need the negbin or the ordinal model, not the mixed one");
  }
  if (recodes) throw InputError("recode is for a matrix of numbers, not for the mixed model");
  const Table table = read_table(request);
  return prepare_table(table, column_models(model, table), request.workers);
}

// Runs `task` for one of several matrices, so that a message says which.
template <class Task>
auto for_matrix(const std::string& name, Task task) {
  try {
    return task();
  } catch (const InputError& error) {
    if (name.empty()) throw;
    throw InputError("in " + in_quotes(name) + ": " + error.what());
  }
}

struct Matrices {
  std::vector<Request> requests;
  std::vector<std::string> names;

  explicit Matrices(const Request& request) {
    for (const Field& matrix : request["matrices"].items()) {
      const std::string name = matrix["name"].text();
      if (name.empty() || std::count(names.begin(), names.end(), name) > 0) {
        throw InputError("each matrix of y needs a name of its own, but " +
                         (name.empty() ? "one has none" : in_quotes(name) + " is repeated"));
      }
      requests.push_back({matrix, request.workers, request.threads});
      names.push_back(name);
    }
    if (!request["matrices"].is_null() && requests.empty()) throw InputError("y holds no matrix");
    if (requests.empty()) requests.push_back(request), names.emplace_back();
  }

  SharedRows shared_rows() const {
    std::vector<RowsOfMatrix> rows;
    for (int m = 0; m < length(names); ++m) {
      const int count =
          for_matrix(names[m], [&] { return read_shape(requests[m]["shape"])[kRows]; });
      rows.push_back({names[m], count, requests[m]["row_names"].texts()});
    }
    return SharedRows(std::move(rows));
  }

  // An option is one for all, or given by the names of some matrices.
  Field option(const Field& all, int m) const {
    if (!all.is_record()) return all;
    for (const std::string& name : all.value().texts) {
      if (std::count(names.begin(), names.end(), name) > 0) continue;
      throw InputError(all.name() + " names " + in_quotes(name) + ", but y has only " +
                       some_of(names));
    }
    return {all.value()[names[m]], all.name()};
  }
};

Dataset with_distinct_names(Dataset dataset) {
  if (length(dataset.parts) > kMostParts) {
    throw InputError("y makes more than " + count_text(kMostParts) +
                     " parts: name one model for it");
  }
  std::set<std::string> taken;
  for (PartData& part : dataset.parts) {
    const std::string wanted = part.name.empty() ? "unnamed" : part.name;
    part.name = wanted;
    for (int copy = 2; !taken.insert(part.name).second; ++copy) {
      part.name = wanted + " (" + std::to_string(copy) + ")";
    }
  }
  return dataset;
}

Value prepare_several(const Request& request) {
  const Matrices matrices(request);
  const SharedRows rows = matrices.shared_rows();
  rows.require_overlap();
  // For all the matrices together, "mixed" says no more than that they are several.
  const Value automatic;
  const bool is_mixed = request["model"].holds_text() && request["model"].text() == kMixed;
  const Field models = is_mixed ? Field(automatic, "model") : request["model"];
  Dataset all;
  all.shape[kRows] = rows.count();
  for (int m = 0; m < length(matrices.names); ++m) {
    const std::string& name = matrices.names[m];
    const Request& matrix = matrices.requests[m];
    const Field model = matrices.option(models, m);
    const Field recode = matrices.option(request["recode"], m);
    Dataset one = for_matrix(name, [&] { return prepare_one(matrix, model, recode); });
    const int first = all.shape[kCols];
    if (first > kMostNodes - one.shape[kCols]) throw InputError("y has too many columns in all");
    all.shape[kCols] += one.shape[kCols];
    all.sources.push_back(
        {name, one.shape[kCols], !one.is_plain(), !matrix["col_names"].is_null()});
    for (PartData& part : one.parts) {
      part.name = one.is_plain() ? name : name + ": " + part.name;
      part.source = m;
      part.data = rows.lined_up(m, std::move(part.data));
      for (int& col : part.columns) col += first;
      all.parts.push_back(std::move(part));
    }
    for (const auto& [col, reason] : one.left_out) all.left_out.push_back({first + col, reason});
  }
  return data_record(with_distinct_names(std::move(all))).add("row_origins", rows.origins());
}

// `side` is that of the new nodes; without one, they are rows that stand as fitted.
Data prepare_new(const Request& request, const Data& fitted, std::optional<int> side,
                 const Field& given_names, const std::vector<std::string>& fitted_names) {
  Workers& workers = request.workers;
  Input input = read_input(request);
  std::optional<LineUp> line_up;
  if (side) {
    const int size = *side == kRows ? fitted.shape[kCols] : fitted.shared_rows();
    line_up = match_new_nodes(input, *side, size, given_names.texts(), fitted_names);
    // Taken by position, they have the fit's names, by which a covariate can be matched.
    if (given_names.is_null()) input.names.of[1 - *side] = fitted_names;
    if (*side == kCols && !fitted.lacking_rows.empty()) keep_own_rows(*line_up, fitted);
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

std::vector<PartData> prepare_new_source(const Request& matrix, const Dataset& fitted, int s,
                                         const std::vector<std::string>& all_names) {
  std::vector<std::string> names;
  if (fitted.sources[s].has_names && length(all_names) == fitted.shape[kCols]) {
    const auto first = all_names.begin() + fitted.first_column(s);
    names.assign(first, first + fitted.sources[s].columns);
  }
  if (fitted.sources[s].is_table) {
    if (!matrix["covariates"].items().empty()) {
      throw InputError("covariates were given, but the fitted table has none");
    }
    return prepare_table_like(read_table(matrix), fitted, s, names, matrix.workers);
  }
  std::vector<PartData> parts;
  for (const PartData& part : fitted.parts) {
    if (part.source != s) continue;
    parts.emplace_back(part).data =
        prepare_new(matrix, part.data, kRows, matrix["col_names"], names);
  }
  return parts;
}

Value prepare_new_parts(const Request& request, const Dataset& fitted) {
  const Field like = request["like"];
  if (like["side"].integer(kRows, kCols, kRows) == kCols) refuse_new_columns();
  const Matrices matrices(request);
  std::vector<std::string> known;
  for (const Source& source : fitted.sources) known.push_back(source.name);
  for (const std::string& name : matrices.names) {
    if (std::count(known.begin(), known.end(), name) > 0) continue;
    throw InputError(known[0].empty() ? "y_new must be one table, as the fitted data was"
                                      : "y_new must give its matrices by name, as the fitted data "
                                        "did: " +
                                            some_of(known));
  }
  const SharedRows rows = matrices.shared_rows();
  Dataset added = fitted;
  added.shape[kRows] = rows.count();
  for (PartData& part : added.parts) part.data = rows.lacking_all(std::move(part.data));
  const std::vector<std::string> col_names = like["fitted_names"].texts();
  for (int m = 0; m < length(matrices.names); ++m) {
    const auto source = std::find(known.begin(), known.end(), matrices.names[m]) - known.begin();
    const std::vector<PartData> parts = for_matrix(matrices.names[m], [&] {
      return prepare_new_source(matrices.requests[m], fitted, static_cast<int>(source), col_names);
    });
    auto next = parts.begin();
    for (PartData& part : added.parts) {
      if (part.source == source) part.data = rows.lined_up(m, next++->data);
    }
  }
  return data_record(added).add("row_origins", rows.origins());
}

}  // namespace

Value command::prepare(const Request& request) {
  const Field like = request["like"];
  if (like.is_null()) {
    if (!request["matrices"].is_null()) return prepare_several(request);
    return data_record(
        with_distinct_names(prepare_one(request, request["model"], request["recode"])));
  }
  const Dataset fitted = read_fitted_dataset(like, request.workers);
  if (!fitted.is_plain()) return prepare_new_parts(request, fitted);
  if (!request["matrices"].is_null())
    throw InputError("y_new must be one matrix, as the fit's was");
  std::optional<int> side;
  if (!like["side"].is_null()) side = like["side"].integer(kRows, kCols);
  const Data added = prepare_new(request, fitted.parts[0].data, side, like["given_names"],
                                 like["fitted_names"].texts());
  return data_record(Dataset({added, "as fitted", request["absent"].text("zero") == "missing"}));
}

}  // namespace coblock
