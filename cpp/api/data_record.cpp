#include "api/data_record.hpp"

#include "data/limits.hpp"
#include "dispatch/registry.hpp"
#include "input/recode.hpp"

#include <set>

namespace coblock {
namespace {

bool rises(const Array<int>& numbers) {
  return std::adjacent_find(numbers.begin(), numbers.end(), std::greater_equal<>()) ==
         numbers.end();
}

Ties read_ties(const Field& record, std::array<int, 2> shape) {
  const Compressed rows = read_compressed(record, shape[kRows], shape[kCols]);
  if (!rows.rising) throw InputError("its indices do not rise");
  const Ties ties{rows.start, rows.index, record["values"].numbers()};
  if (!record["values"].is_null() && ties.value.size() != rows.index.size()) {
    throw InputError("its indices and its values differ in length");
  }
  return ties;
}

PartData read_matrix(const Field& record, Workers& workers) {
  Data data;
  data.shape = read_shape(record["shape"]);
  const Array<int> lacking = data.lacking_rows =
      record["lacking_rows"].positions(data.shape[kRows]);
  if (!rises(lacking)) throw InputError("its lacking rows do not rise");
  data.shape[kRows] -= length(lacking);
  data.model = record["model"].text();
  const bool absent_missing = record["absent"].choice({"zero", "missing"}) == 1;
  if (record["background"].is_null()) throw InputError("it has no background");
  data.background_missing = record["background"].choice({"zero", "missing"}) == 1;
  data.rows = read_ties(record, data.shape);
  for (const Value& item : record["covariates"].value().items) {
    const Field covariate(item, "covariate");
    data.covariates.push_back({covariate["name"].text(), read_ties(covariate, data.shape),
                               covariate["background"].choice({"zero", "missing"}) == 1});
  }
  if (record["categories"].holds_text()) {
    data.category_names = record["categories"].texts();
    for (int rank = 0; rank < length(data.category_names); ++rank) data.categories.push_back(rank);
  } else {
    const Array<double> categories = record["categories"].numbers();
    data.categories.assign(categories.begin(), categories.end());
  }
  if (!record["recode"].is_null()) {
    record["recode"].choice({kLogRecoding});
    if (record["recode_unit"].is_null()) throw InputError("its recoding has no unit");
    data.recoding_unit = record["recode_unit"].positive(1);
  }
  check_prepared(data, workers);
  return {std::move(data), record["model_reason"].text(""), absent_missing};
}

// Bindings find parts and sources by their names, and a source's options in its first part.
void check_parts_of_sources(const Dataset& dataset) {
  std::set<std::string> part_names, source_names;
  std::set<int> with_parts;
  for (const Source& source : dataset.sources) source_names.insert(source.name);
  for (const PartData& part : dataset.parts) {
    part_names.insert(part.name);
    with_parts.insert(part.source);
  }
  if (part_names.size() != dataset.parts.size() || part_names.count("") > 0 ||
      source_names.size() != dataset.sources.size()) {
    throw InputError("its parts or its sources do not have names of their own");
  }
  if (with_parts.size() != dataset.sources.size()) throw InputError("a source has no part");
}

Dataset read_with_parts(const Field& record, Workers& workers) {
  Dataset dataset;
  dataset.shape = read_shape(record["shape"]);
  const int cols = dataset.shape[kCols];
  std::vector<int> source_of;
  for (const Field& source : record["sources"].items()) {
    const int width = source["n_cols"].integer(1, std::max(1, cols - length(source_of)));
    source_of.insert(source_of.end(), width, length(dataset.sources));
    dataset.sources.push_back({source["name"].text(), width, source["is_table"].integer(0, 1) == 1,
                               source["has_names"].integer(0, 1) == 1});
  }
  if (length(source_of) != cols) throw InputError("its sources do not have its columns");
  std::vector<int> uses(cols);
  for (const Field& item : record["parts"].items()) {
    PartData& part = dataset.parts.emplace_back(read_matrix(item, workers));
    const Array<int> columns = item["columns"].positions(cols);
    if (part.data.shared_rows() != dataset.shape[kRows] || !rises(columns) ||
        length(columns) != part.data.shape[kCols] ||
        source_of[columns[0]] != source_of[columns[columns.size() - 1]]) {
      throw InputError("a part does not fit its shape");
    }
    part.name = item["name"].text();
    part.source = source_of[columns[0]];
    part.columns.assign(columns.begin(), columns.end());
    part.nominal = item["nominal"].integer(0, 1) == 1 && !part.data.categories.empty();
    const Source& source = dataset.sources[part.source];
    if (!source.is_table && length(columns) != source.columns) {
      throw InputError("a part is not the whole of its matrix");
    }
    for (const int col : columns) ++uses[col];
  }
  for (const Field& item : record["left_out"].items()) {
    dataset.left_out.push_back({item["column"].integer(0, cols - 1), item["reason"].text()});
    ++uses[dataset.left_out.back().column];
  }
  if (dataset.parts.empty() || std::count(uses.begin(), uses.end(), 1) != cols) {
    throw InputError("its parts do not hold each column once");
  }
  check_parts_of_sources(dataset);
  return dataset;
}

Value matrix_record(const PartData& part) {
  const Data& data = part.data;
  Value record = Value::record();
  record.add("shape", std::vector<int>{data.shared_rows(), data.shape[kCols]})
      .add("model", data.model)
      .add("model_reason", part.model_reason)
      .add("absent", part.absent_missing ? "missing" : "zero")
      .add("background", data.background_missing ? "missing" : "zero");
  Value categories;
  if (!data.categories.empty()) categories = data.categories;
  if (!data.category_names.empty()) categories = data.category_names;
  add_ties(record, data.rows).add("categories", std::move(categories));
  if (!data.lacking_rows.empty()) record.add("lacking_rows", data.lacking_rows);
  if (data.recoding_unit > 0) {
    record.add("recode", kLogRecoding).add("recode_unit", data.recoding_unit);
  }
  std::vector<Value> covariates;
  for (const Covariate& covariate : data.covariates) {
    covariates.push_back(
        add_ties(Value::record()
                     .add("name", covariate.name)
                     .add("background", covariate.background_missing ? "missing" : "zero"),
                 covariate.rows));
  }
  return covariates.empty() ? record : record.add("covariates", std::move(covariates));
}

}  // namespace

std::array<int, 2> read_shape(const Field& shape) {
  const Array<double> size = shape.numbers();
  const auto is_count = [](double x) { return x >= 0 && x == std::floor(x); };
  if (size.size() != 2 || !is_count(size[kRows]) || !is_count(size[kCols])) {
    shape.refuse("two whole numbers: the rows and the columns");
  }
  for (const int side : {kRows, kCols}) {
    if (size[side] == 0) {
      throw InputError("the matrix is empty: it has " + count_text(size[kRows]) + " rows and " +
                       count_text(size[kCols]) + " columns");
    }
    if (size[side] > kMostNodes) {
      throw InputError("the matrix has " + count_text(size[side]) + " " + side_noun(side) +
                       "s, above the limit of " + count_text(kMostNodes));
    }
  }
  return {static_cast<int>(size[kRows]), static_cast<int>(size[kCols])};
}

Compressed read_compressed(const Field& record, int lines, int width) {
  Compressed read{record["indptr"].integers(), record["indices"].positions(width)};
  if (read.start.size() != lines + std::size_t{1} || read.start[0] != 0) {
    throw InputError("indptr does not fit its shape");
  }
  if (!std::is_sorted(read.start.begin(), read.start.end())) throw InputError("indptr falls");
  if (static_cast<std::size_t>(read.start[lines]) != read.index.size()) {
    throw InputError("indptr does not end at the number of its indices");
  }
  for (int line = 0; line < lines && read.rising; ++line) {
    const int* const end = read.index.begin() + read.start[line + 1];
    const auto not_rising = [](int a, int b) { return a >= b; };
    read.rising = std::adjacent_find(read.index.begin() + read.start[line], end, not_rising) == end;
  }
  return read;
}

Value& add_ties(Value& record, const Ties& ties) {
  return record.add("indptr", ties.start)
      .add("indices", ties.index)
      .add("values", ties.value.empty() ? Value() : Value(ties.value));
}

Value data_record(const Dataset& dataset) {
  if (dataset.is_plain()) return matrix_record(dataset.parts[0]);
  std::vector<Value> sources, parts, left_out;
  for (const Source& source : dataset.sources) {
    sources.push_back(Value::record()
                          .add("name", source.name)
                          .add("n_cols", source.columns)
                          .add("is_table", int{source.is_table})
                          .add("has_names", int{source.has_names}));
  }
  for (const PartData& part : dataset.parts) {
    parts.push_back(matrix_record(part)
                        .add("name", part.name)
                        .add("columns", part.columns)
                        .add("nominal", int{part.nominal}));
  }
  for (const auto& [column, reason] : dataset.left_out) {
    left_out.push_back(Value::record().add("column", column).add("reason", reason));
  }
  return Value::record()
      .add("shape", std::vector<int>{dataset.shape[kRows], dataset.shape[kCols]})
      .add("model", kMixed)
      .add("model_reason", counted(length(parts), "part") + " with the same row clusters")
      .add("absent", "zero")
      .add("sources", std::move(sources))
      .add("parts", std::move(parts))
      .add("left_out", std::move(left_out));
}

Dataset read_dataset(const Field& record, Workers& workers) {
  kernel();  // A bad COBLOCK_ISA is not the record's fault.
  try {
    if (record["parts"].is_null()) return Dataset(read_matrix(record, workers));
    if (record["model"].text() != kMixed) throw InputError("its model has no parts");
    return read_with_parts(record, workers);
  } catch (const InputError& error) {
    throw InputError(std::string("the stored data is damaged: ") + error.what());
  }
}

Dataset read_fitted_dataset(const Field& record, Workers& workers) {
  Dataset dataset = read_dataset(record, workers);
  for (const PartData& part : dataset.parts) {
    if (part.data.shape[kRows] == 0) throw InputError("the stored data is damaged: it has no rows");
  }
  return dataset;
}

}  // namespace coblock
