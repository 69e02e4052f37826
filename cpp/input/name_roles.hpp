// What the name of a row or column says that it holds. The usual names are English.
#pragma once
#include "core/base.hpp"

namespace coblock {

// A summary is what a tool adds as if it were a node. An effort, such as "Abundance", is one only
// where the other names are of nodes.
enum class Role {
  kNone,
  kIds,
  kSource,
  kTarget,
  kValues,
  kRatings,
  kTime,
  kTotal,
  kSummary,
  kEffort
};

Role role_of(const std::string& name);

// As the `name_roles` command spells it.
const char* role_name(Role role);

constexpr bool names_ids(Role role) {
  return role == Role::kIds || role == Role::kSource || role == Role::kTarget;
}

constexpr bool names_values(Role role) {
  return role == Role::kValues || role == Role::kRatings || role == Role::kEffort;
}

// Whether these ids are of what is asked, bought or voted on, which usually makes the columns.
bool names_items(const std::string& name);

// Whether a column of this name may only number the lines, as R and pandas write it.
bool names_serial(const std::string& name);

}  // namespace coblock
