// What default priors need to know of the observed cells.
#pragma once
#include "data/data.hpp"

namespace coblock {

struct Moments {
  double observed = 0;  // cells that are not missing
  double total = 0;
  double mean = 0;
  double deviation = 0;  // exactly 0 when all observed cells are equal
};

Moments moments_of(const Data& data);

// The sum of log y! over the observed cells.
double log_factorials_of_cells(const Data& data);

// The sum of log d! over the totals d of all rows and all columns.
double log_factorials_of_totals(const Data& data);

}  // namespace coblock
