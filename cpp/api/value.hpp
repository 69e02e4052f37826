// What passes between a binding and the engine: a tree of scalars, arrays, lists and records.
#pragma once
#include "core/array.hpp"

namespace coblock {

struct Value {
  enum class Kind { kNull, kFlag, kNumber, kText, kIntegers, kNumbers, kTexts, kList, kRecord };

  Kind kind = Kind::kNull;
  double number = 0;               // kNumber; 0 or 1 for kFlag
  std::string text;                // kText, in UTF-8
  Array<int> integers;             // kIntegers
  Array<double> numbers;           // kNumbers; NaN is a missing value
  std::vector<std::string> texts;  // kTexts; the keys of a kRecord
  std::vector<Value> items;        // kList; the fields of a kRecord

  Value() = default;
  Value(bool flag) : kind(Kind::kFlag), number(flag) {}
  Value(int x) : kind(Kind::kNumber), number(x) {}
  Value(double x) : kind(Kind::kNumber), number(x) {}
  Value(const char* x) : kind(Kind::kText), text(x) {}
  Value(std::string x) : kind(Kind::kText), text(std::move(x)) {}
  Value(Array<int> x) : kind(Kind::kIntegers), integers(std::move(x)) {}
  Value(Array<double> x) : kind(Kind::kNumbers), numbers(std::move(x)) {}
  Value(std::vector<int> x) : Value(Array<int>(std::move(x))) {}
  Value(std::vector<double> x) : Value(Array<double>(std::move(x))) {}
  Value(std::vector<std::string> x) : kind(Kind::kTexts), texts(std::move(x)) {}
  Value(std::vector<Value> x) : kind(Kind::kList), items(std::move(x)) {}

  static Value record() {
    Value empty;
    empty.kind = Kind::kRecord;
    return empty;
  }

  // Appends a field to a record.
  Value& add(std::string key, Value field) {
    texts.push_back(std::move(key));
    items.push_back(std::move(field));
    return *this;
  }

  // Replaces a record's field, or appends it.
  Value& set(const std::string& key, Value field) {
    const auto found = std::find(texts.begin(), texts.end(), key);
    if (found == texts.end()) return add(key, std::move(field));
    items[found - texts.begin()] = std::move(field);
    return *this;
  }

  // Takes a field out of a record, if it is there.
  void remove(const std::string& key) {
    const auto found = std::find(texts.begin(), texts.end(), key);
    if (found == texts.end()) return;
    items.erase(items.begin() + (found - texts.begin()));
    texts.erase(found);
  }

  // A record's field, or null when there is none.
  const Value& operator[](const std::string& key) const {
    static const Value null;
    if (kind != Kind::kRecord) return null;
    const auto found = std::find(texts.begin(), texts.end(), key);
    return found == texts.end() ? null : items[found - texts.begin()];
  }

  bool is_null() const { return kind == Kind::kNull; }
};

}  // namespace coblock
