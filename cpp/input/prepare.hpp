// From a matrix as the user holds it to the canonical one.
#pragma once
#include "input/cells.hpp"
#include "data/dataset.hpp"
#include "data/wording.hpp"

namespace coblock {

struct Input {
  Cells cells;
  bool absent_missing = false;  // what the cells that are not listed hold: missing, or else zero
  bool text = false;            // whether the values index `levels`
  bool recode = false;          // whether to fit the log recoding of the cells
  bool factors = false;         // whether the numbers came from categorical columns
  std::vector<std::string> levels;
  NodeNames names;

  // For the ordinal model and the parts of a table: the levels of the ordered columns, lowest
  // first. Numbers are given as number_text writes them, and only if some order is not their own.
  std::vector<std::vector<std::string>> orders;
};

using Covariates = std::vector<Covariate>;

// `model` may be "auto". Throws InputError for values that the model cannot take.
PartData prepare(const Input& input, const std::string& model, Workers& workers,
                 Covariates covariates = {});

// New nodes, with the model, background and categories of the fitted data.
Data prepare_like(const Input& input, const Data& fitted, Workers& workers,
                  Covariates covariates = {});

// A matrix of any finite numbers, with 0 in the cells that it does not store.
Covariate prepare_covariate(const std::string& name, const Input& input, Workers& workers);

// Throws InputError unless data from outside is safe to compute with. Its indices are valid.
void check_prepared(const Data& data, Workers& workers);

}  // namespace coblock
