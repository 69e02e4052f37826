// The `explored` of a fit record: what was chosen and why, and the fine clusters.
#pragma once
#include "api/field.hpp"
#include "data/dataset.hpp"
#include "explore/coarse_search.hpp"

namespace coblock {

Value choice_record(const std::string& what, const std::string& why);

// `choices` are those that came before the level.
Value explored_record(const Dataset& dataset, const JointPartition& fine, const Field& choices,
                      const Levels::Level& level);

// Each as "what: why".
std::vector<std::string> choices_in_words(const Field& explored);

}  // namespace coblock
