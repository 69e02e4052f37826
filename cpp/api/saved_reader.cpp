#include "api/saved_reader.hpp"

#include "api/base64.hpp"
#include "data/limits.hpp"

namespace coblock {
namespace {

// One field of the file. Each reader gives it as one kind, or refuses it.
class SavedValue {
 public:
  SavedValue(const Json& json, std::string path) : json_(json), path_(std::move(path)) {}

  Value read(const SavedField& field) const {
    const bool is_null = json_.kind == Json::Kind::kNull;
    switch (field.kind) {
      case Stored::kText:
        return text(json_, "text");
      case Stored::kNumber:
        return number(json_, "number");
      case Stored::kNumberOrNull:
        return is_null ? kInfinity : number(json_, "number or null");
      case Stored::kCount:
        return whole(json_, 0, kLargestSeed, "count");
      case Stored::kPair:
        return pair();
      case Stored::kIntegers:
        return integers("integers");
      case Stored::kNumbers:
        return filled(numbers(json_, "numbers"), "numbers");
      case Stored::kCategories:
        return is_null ? Value() : categories();
      case Stored::kNumbersByName:
        return by_name("numbers by name", &SavedValue::number_or_set);
      case Stored::kArraysByName:
        return by_name("arrays of numbers by name", &SavedValue::numbers);
      case Stored::kPackedIntegers:
        return unpacked<int>();
      case Stored::kPackedNumbers:
        return is_null ? Value() : Value(unpacked<double>());
      case Stored::kRecord:
        return record(field.fields);
      case Stored::kRecords:
        return records(field.fields);
    }
    return {};
  }

 private:
  void require(bool holds, const char* wanted) const {
    if (!holds) throw InputError(path_ + " is not valid: expected " + wanted);
  }

  std::string text(const Json& json, const char* wanted) const {
    std::optional<std::string> found = json.text();
    require(found.has_value(), wanted);
    return std::move(*found);
  }

  double number(const Json& json, const char* wanted) const {
    const double x = json.number();
    require(std::isfinite(x), wanted);
    return x;
  }

  double whole(const Json& json, double least, double most, const char* wanted) const {
    const double x = json.number();
    require(x >= least && x <= most && x == std::floor(x), wanted);
    return x;
  }

  // No array of a fit is empty: where there is nothing to list, the field is null.
  template <class T>
  std::vector<T> filled(std::vector<T> items, const char* wanted) const {
    require(!items.empty(), wanted);
    return items;
  }

  std::vector<double> numbers(const Json& json, const char* wanted) const {
    require(json.kind == Json::Kind::kArray, wanted);
    std::vector<double> items;
    json.for_each_item([&](const Json& item) { items.push_back(number(item, wanted)); });
    return items;
  }

  std::vector<int> integers(const char* wanted) const {
    constexpr int kMost = std::numeric_limits<int>::max();
    std::vector<int> items;
    json_.for_each_item([&](const Json& item) {
      items.push_back(static_cast<int>(whole(item, -kMost, kMost, wanted)));
    });
    return filled(std::move(items), wanted);
  }

  std::vector<int> pair() const {
    std::vector<int> items = integers("pair");
    require(items.size() == 2, "pair");
    return items;
  }

  Value categories() const {
    const char* const wanted = "categories";
    if (json_.source.find('"') == json_.source.npos) return filled(numbers(json_, wanted), wanted);
    std::vector<std::string> items;
    json_.for_each_item([&](const Json& item) { items.push_back(text(item, wanted)); });
    return filled(std::move(items), wanted);
  }

  template <class Reader>
  Value by_name(const char* wanted, Reader reader) const {
    require(json_.kind == Json::Kind::kObject, wanted);
    Value named = Value::record();
    for (int i = 0; i < length(json_.keys); ++i) {
      named.set(json_.keys[i], (this->*reader)(json_.fields[i], wanted));
    }
    return named;
  }

  Value number_or_set(const Json& json, const char* wanted) const {
    if (json.kind != Json::Kind::kObject) return number(json, wanted);
    return SavedValue(json, path_).by_name(wanted, &SavedValue::number);
  }

  template <class T>
  std::vector<T> unpacked() const {
    require(json_.kind == Json::Kind::kString, "base64");
    // In place, unless a writer has escaped its slashes.
    auto items = from_base64<T>(json_.source.substr(1, json_.source.size() - 2));
    if (!items) items = from_base64<T>(text(json_, "base64"));
    require(items.has_value(), "base64");
    return std::move(*items);
  }

  Value record(const Schema& schema) const {
    if (json_.kind != Json::Kind::kObject) throw InputError(path_ + " must be an object");
    return read_saved_fields(json_, schema, path_ + ".");
  }

  std::vector<Value> records(const Schema& schema) const {
    require(json_.kind == Json::Kind::kArray, "an array of objects");
    std::vector<Value> items;
    json_.for_each_item([&](const Json& item) {
      const SavedValue value(item, path_ + "[" + std::to_string(items.size()) + "]");
      items.push_back(value.record(schema));
    });
    return items;
  }

  const Json& json_;
  std::string path_;
};

}  // namespace

Value read_saved_fields(const Json& object, const Schema& schema, const std::string& path) {
  Value record = Value::record();
  for (const SavedField& field : schema) {
    const Json* const json = object.find(field.name);
    if (field.since > 1 && (!json || json->kind == Json::Kind::kNull)) continue;
    if (field.replaced_by && object.find(field.replaced_by)) continue;
    if (!json) throw InputError(path + field.name + " is missing");
    record.add(field.name, SavedValue(*json, path + field.name).read(field));
  }
  return record;
}

}  // namespace coblock
