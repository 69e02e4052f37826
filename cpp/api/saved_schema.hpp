// The fields of a saved fit, and how each is stored. docs/saved-format.md describes them.
#pragma once
#include "core/base.hpp"

namespace coblock {

enum class Stored {
  kText,
  kNumber,          // finite
  kNumberOrNull,    // null is infinity
  kCount,           // a whole number from 0 to 2^53 - 1
  kPair,            // two integers
  kIntegers,        // at least one
  kNumbers,         // at least one, all finite
  kCategories,      // numbers, texts or null
  kNumbersByName,   // an object of numbers or of such objects, under any names
  kArraysByName,    // an object of arrays of numbers, under any names; they may be empty
  kPackedIntegers,  // base64
  kPackedNumbers,   // base64, or null
  kRecord,          // an object of `fields`
  kRecords,         // an array of objects of `fields`
};

struct SavedField {
  const char* name;
  Stored kind;
  std::vector<SavedField> fields = {};

  // The format version that brought the field. Above 1 it is optional: where it is null it is left
  // out, and only a file that holds it takes that version.
  int since = 1;

  // It is left out of a record that has this other field.
  const char* replaced_by = nullptr;
};

using Schema = std::vector<SavedField>;

constexpr const char* kSavedFormat = "coblock-fit";

// `fit` and `data`, in the order of their records. What is not listed is neither written nor read.
Schema saved_schema();

int newest_version(const Schema& schema);

}  // namespace coblock
