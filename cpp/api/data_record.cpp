#include "api/data_record.hpp"

#include "data/limits.hpp"
#include "dispatch/registry.hpp"

namespace coblock {
namespace {

Ties read_ties(const Field& record, std::array<int, 2> shape) {
  const Compressed rows = read_compressed(record, shape[kRows], shape[kCols]);
  if (!rows.rising) throw InputError("its indices do not rise");
  const Ties ties{rows.start, rows.index, record["values"].numbers()};
  if (!record["values"].is_null() && ties.value.size() != rows.index.size()) {
    throw InputError("its indices and its values differ in length");
  }
  return ties;
}

Data read_unchecked(const Field& record) {
  Data data;
  data.shape = read_shape(record["shape"]);
  data.model = record["model"].text();
  record["absent"].choice({"zero", "missing"});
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
  return data;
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

Value data_record(const Prepared& prepared, bool absent_missing) {
  const Data& data = prepared.data;
  Value record = Value::record();
  record.add("shape", std::vector<int>{data.shape[kRows], data.shape[kCols]})
      .add("model", data.model)
      .add("model_reason", prepared.model_reason)
      .add("absent", absent_missing ? "missing" : "zero")
      .add("background", data.background_missing ? "missing" : "zero");
  Value categories;
  if (!data.categories.empty()) categories = data.categories;
  if (!data.category_names.empty()) categories = data.category_names;
  add_ties(record, data.rows).add("categories", std::move(categories));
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

Data read_data(const Field& record, Workers& workers) {
  kernel();  // A bad COBLOCK_ISA is not the record's fault.
  try {
    Data data = read_unchecked(record);
    check_prepared(data, workers);
    return data;
  } catch (const InputError& error) {
    throw InputError(std::string("the stored data is damaged: ") + error.what());
  }
}

}  // namespace coblock
