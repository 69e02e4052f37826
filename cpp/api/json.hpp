// JSON text, read in place.
#pragma once
#include "core/base.hpp"

#include <functional>
#include <optional>
#include <string_view>

namespace coblock {

// One value within a text that outlives it.
struct Json {
  enum class Kind { kNull, kFlag, kNumber, kString, kArray, kObject };

  Kind kind = Kind::kNull;
  std::string_view source;
  std::vector<std::string> keys;  // of an object
  std::vector<Json> fields;

  // An object's field, the last of that name; null if there is none.
  const Json* find(const std::string& key) const;

  // An array's items are not kept but read again, since there may be millions.
  void for_each_item(const std::function<void(const Json&)>& visit) const;

  // NaN for what is not a number.
  double number() const;

  // Nothing for what is not a string, or holds half of a surrogate pair.
  std::optional<std::string> text() const;
};

// Throws InputError, which says what is wrong and where.
Json parse_json(std::string_view text);

std::string json_string(const std::string& text);

// With the digits that give back the same double; null if it is not finite.
std::string json_number(double x);

}  // namespace coblock
