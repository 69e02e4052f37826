// Matrices as records.
#pragma once
#include "api/field.hpp"
#include "input/prepare.hpp"

namespace coblock {

// Rows and columns, each at least 1 and within the limit.
std::array<int, 2> read_shape(const Field& shape);

// The `indptr` and `indices` of a record, checked: `lines` lines of `width` cells.
struct Compressed {
  Array<int> start, index;
  bool rising = true;  // within every line
};
Compressed read_compressed(const Field& record, int lines, int width);

// Adds `indptr`, `indices` and `values` to a record.
Value& add_ties(Value& record, const Ties& ties);

Value data_record(const Dataset& dataset);

// These throw InputError if the record is damaged. The result shares the record's memory.
Dataset read_dataset(const Field& record, Workers& workers);

// For one that will be fitted, where every part has a row.
Dataset read_fitted_dataset(const Field& record, Workers& workers);

}  // namespace coblock
