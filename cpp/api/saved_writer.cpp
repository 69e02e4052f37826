#include "api/saved_writer.hpp"

#include "api/base64.hpp"
#include "api/json.hpp"

namespace coblock {
namespace {

template <class Items, class Write>
void write_each(std::string& json, const char* brackets, const Items& items, Write write) {
  json += brackets[0];
  const char* comma = "";
  for (const auto& item : items) {
    json += std::exchange(comma, ",");
    write(item);
  }
  json += brackets[1];
}

void write_numbers(std::string& json, const Field& value) {
  write_each(json, "[]", value.numbers(), [&](double x) { json += json_number(x); });
}

template <class T>
void write_packed(std::string& json, const Array<T>& items) {
  // With room for what follows, so that the text is not copied for the sake of a quotation mark.
  constexpr std::size_t kRoomAfter = 1 << 16;
  json.reserve(json.size() + items.size() * sizeof(T) / 3 * 4 + kRoomAfter);
  json += '"';
  append_base64(json, items);
  json += '"';
}

void write_object(std::string& json, const Field& record, const Schema& schema) {
  json += '{';
  write_saved_fields(json, record, schema);
  json += '}';
}

void write_stored(std::string& json, const Field& value, const SavedField& field) {
  const Stored kind = field.kind;
  if (value.is_null() && (kind == Stored::kCategories || kind == Stored::kPackedNumbers)) {
    json += "null";
    return;
  }
  switch (kind) {
    case Stored::kText:
      json += json_string(value.text());
      return;
    case Stored::kNumber:
    case Stored::kNumberOrNull:
    case Stored::kCount:
      json += json_number(value.number());
      return;
    case Stored::kPair:
    case Stored::kIntegers:
      return write_each(json, "[]", value.integers(), [&](int x) { json += std::to_string(x); });
    case Stored::kNumbers:
      return write_numbers(json, value);
    case Stored::kCategories:
      if (!value.holds_text()) return write_numbers(json, value);
      return write_each(json, "[]", value.texts(),
                        [&](const std::string& text) { json += json_string(text); });
    case Stored::kNumbersByName:
    case Stored::kArraysByName:
      return write_each(json, "{}", value.value().texts, [&](const std::string& name) {
        json += json_string(name) + ":";
        if (kind == Stored::kArraysByName) return write_numbers(json, value[name]);
        if (value[name].is_record()) return write_stored(json, value[name], field);
        json += json_number(value[name].number());
      });
    case Stored::kPackedIntegers:
      return write_packed(json, value.integers());
    case Stored::kPackedNumbers:
      return write_packed(json, value.numbers());
    case Stored::kRecord:
      return write_object(json, value, field.fields);
    case Stored::kRecords:
      return write_each(json, "[]", value.value().items, [&](const Value& item) {
        write_object(json, {item, field.name}, field.fields);
      });
  }
}

}  // namespace

int version_needed(const Field& record, const Schema& schema) {
  int version = 1;
  for (const SavedField& field : schema) {
    const Field value = record[field.name];
    if (value.is_null()) continue;
    version = std::max({version, field.since, version_needed(value, field.fields)});
    if (field.kind != Stored::kRecords) continue;
    for (const Value& item : value.value().items) {
      version = std::max(version, version_needed({item, field.name}, field.fields));
    }
  }
  return version;
}

void write_saved_fields(std::string& json, const Field& record, const Schema& schema) {
  const char* comma = "";
  for (const SavedField& field : schema) {
    const Field value = record[field.name];
    if (field.since > 1 && value.is_null()) continue;
    if (field.replaced_by && !record[field.replaced_by].is_null()) continue;
    json += std::exchange(comma, ",") + json_string(field.name) + ":";
    write_stored(json, value, field);
  }
}

}  // namespace coblock
