// From records to the JSON of a saved fit.
#pragma once
#include "api/field.hpp"
#include "api/saved_schema.hpp"

namespace coblock {

// The oldest format version that has all of the record's fields.
int version_needed(const Field& record, const Schema& schema);

// Appends the record's fields as members of an object, without its braces.
void write_saved_fields(std::string& json, const Field& record, const Schema& schema);

}  // namespace coblock
