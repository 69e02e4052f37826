// Tables and lists of matrices, made up from a seed, as the arguments of prepare.
#pragma once
#include "support/cases.hpp"

namespace coblock::test {

// It has every kind of column, two that are left out, and one whose model is named.
Value table_input(int seed, int rows);

// A 0/1 matrix; dcpoisson counts that lack a third of the rows and have the others in reverse;
// negbin counts with a covariate; and a table.
Value matrices_input(int seed, int rows);

}  // namespace coblock::test
