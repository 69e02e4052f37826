// The recoding "log": weights and bursty counts as small whole numbers.
//
// A cell y above 0 becomes 1 + floor(log2(y / unit)), and at least 1. Zeros stay zeros.
#pragma once
#include "input/survey.hpp"

namespace coblock {

constexpr const char* kLogRecoding = "log";

// The lower quartile of the cells above 0, so that their scale does not matter; 1 if there are
// none.
double recoding_unit(const Cells& cells, Workers& workers);

// Throws InputError for a cell that is negative or infinite.
Cells recoded(const Cells& cells, double unit, const NodeNames& names, Workers& workers);

}  // namespace coblock
