// Which model suits a matrix, judged from its values alone. docs/explore.md has the rules.
#pragma once
#include "data/partition.hpp"
#include "input/prepare.hpp"

namespace coblock {

constexpr const char* kUnrated =
    "the stored cells look like ratings, so the others are taken as not rated";

struct Choice {
  std::string model, why;
  std::string why_recoded = "";  // empty if it is not
  std::string why_missing = "";  // empty unless the cells that are not stored count as missing
  bool provisional = false;      // whether to choose again, with the partition that it gives
};

struct ChoiceHints {
  bool may_recode, may_take_as_missing, has_covariates;
  bool ordered;            // whether all columns are ordered factors with the same levels
  const Partition* tried;  // what a provisional choice gave, or null
};

// With input.recode it is recoded in any case. Throws InputError if no model takes the cells.
Choice choice_for(Input input, const ChoiceHints& hints, Workers& workers);

}  // namespace coblock
