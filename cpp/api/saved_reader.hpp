// From the JSON of a saved fit to records.
#pragma once
#include "api/json.hpp"
#include "api/saved_schema.hpp"
#include "api/value.hpp"

namespace coblock {

// Throws InputError for a field that is lacking or not of its kind, with `path` before its name.
Value read_saved_fields(const Json& object, const Schema& schema, const std::string& path = "");

}  // namespace coblock
