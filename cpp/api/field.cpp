#include "api/field.hpp"

#include "core/text.hpp"
#include "input/cells.hpp"
#include "data/wording.hpp"

namespace coblock {
namespace {

using Kind = Value::Kind;

double widened(int x) { return x == kMissingInteger ? kMissing : x; }

std::size_t size_of(const Value& value) {
  return value.integers.size() + value.numbers.size() + value.texts.size() + value.items.size();
}

// An array or list of one item as that item.
Value scalar_of(const Value& value) {
  if (value.kind == Kind::kRecord || size_of(value) != 1) return size_of(value) ? Value() : value;
  if (value.kind == Kind::kIntegers) return widened(value.integers[0]);
  if (value.kind == Kind::kNumbers) return value.numbers[0];
  if (value.kind == Kind::kTexts) return value.texts[0];
  return scalar_of(value.items[0]);
}

std::string described(const Value& value) {
  if (value.kind == Kind::kRecord) return "a set of named values";
  if (value.is_null()) return "empty";
  const Value scalar = scalar_of(value);
  if (scalar.kind == Kind::kFlag) return scalar.number != 0 ? "true" : "false";
  if (scalar.kind == Kind::kNumber) return number_text(scalar.number);
  if (scalar.kind == Kind::kText) return in_quotes(scalar.text);
  const std::size_t size = size_of(value);
  if (size == 0 || size > 4) return count_text(static_cast<double>(size)) + " values";
  std::string items;
  for (const int x : value.integers) items += ", " + number_text(widened(x));
  for (const double x : value.numbers) items += ", " + number_text(x);
  for (const std::string& text : value.texts) items += ", " + in_quotes(text);
  for (const Value& item : value.items) items += ", " + described(item);
  return "(" + items.substr(2) + ")";
}

}  // namespace

std::vector<Field> Field::items() const {
  if (!is_null() && value_->kind != Value::Kind::kList) refuse("a list");
  std::vector<Field> fields;
  for (const Value& item : value_->items) fields.emplace_back(item, name_);
  return fields;
}

void Field::refuse(const std::string& wanted) const {
  throw InputError(name_ + " must be " + wanted + ", not " + described(*value_));
}

bool Field::holds_text() const {
  const Value& first = value_->kind == Kind::kList && size_of(*value_) ? value_->items[0] : *value_;
  return first.kind == Kind::kText || first.kind == Kind::kTexts;
}

bool Field::flag(bool otherwise) const {
  if (is_null()) return otherwise;
  const Value scalar = scalar_of(*value_);
  if (scalar.kind != Kind::kFlag) refuse("true or false");
  return scalar.number != 0;
}

double Field::number() const {
  const Value scalar = scalar_of(*value_);
  if (scalar.kind != Kind::kNumber) refuse("a number");
  return scalar.number;
}

double Field::positive(double otherwise) const {
  const double x = number(otherwise);
  if (!(x > 0 && x < kInfinity)) refuse("a positive, finite number");
  return x;
}

double Field::whole(double least, double most) const {
  const Value scalar = scalar_of(*value_);
  const double x = scalar.kind == Kind::kNumber ? scalar.number : kMissing;
  if (!(x >= least && x <= most) || x != std::floor(x)) {
    refuse("a whole number from " + count_text(least) + " to " + count_text(most));
  }
  return x + 0.0;
}

std::string Field::text() const {
  Value scalar = scalar_of(*value_);
  if (scalar.kind != Kind::kText) refuse("a text");
  return std::move(scalar.text);
}

int Field::choice(const std::vector<std::string>& choices) const {
  if (is_null()) return 0;
  const auto found = std::find(choices.begin(), choices.end(), scalar_of(*value_).text);
  if (found == choices.end()) refuse(one_of(choices));
  return static_cast<int>(found - choices.begin());
}

Array<double> Field::numbers() const {
  if (value_->kind == Kind::kNumbers) return value_->numbers;
  if (value_->kind == Kind::kNumber) return std::vector<double>{value_->number};
  if (is_record() || value_->kind == Kind::kFlag || holds_text()) refuse("numbers");
  std::vector<double> numbers(value_->integers.size());
  std::transform(value_->integers.begin(), value_->integers.end(), numbers.begin(), widened);
  for (const Value& item : value_->items) {
    const Value scalar = scalar_of(item);
    if (!item.is_null() && scalar.kind != Kind::kNumber) refuse("numbers");
    numbers.push_back(item.is_null() ? kMissing : scalar.number);
  }
  return numbers;
}

Array<int> Field::integers() const {
  const auto refuse_item = [&](double x, std::size_t at) {
    throw InputError(name_ + " must hold whole numbers below 2^31 in size, but has " +
                     number_text(x) + " at position " + std::to_string(at + 1) +
                     " (counting from 1)");
  };
  if (value_->kind == Kind::kIntegers) {
    const Array<int>& given = value_->integers;
    const int* const missing = std::find(given.begin(), given.end(), kMissingInteger);
    if (missing != given.end()) refuse_item(kMissing, missing - given.begin());
    return given;
  }
  const Array<double> given = numbers();
  std::vector<int> integers(given.size());
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (!(std::abs(given[i]) < 0x1p31)) refuse_item(given[i], i);
    integers[i] = static_cast<int>(given[i]);
    if (integers[i] != given[i]) refuse_item(given[i], i);
  }
  return integers;
}

Array<int> Field::positions(int count) const {
  const Array<int> given = integers();
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (given[i] >= 0 && given[i] < count) continue;
    throw InputError(name_ + " is out of range at position " + std::to_string(i + 1) +
                     " (counting from 1): there are " + count_text(count) + " to choose from");
  }
  return given;
}

std::vector<std::string> Field::texts() const {
  if (value_->kind == Kind::kTexts) return value_->texts;
  if (value_->kind == Kind::kText) return {value_->text};
  if (!is_null() && value_->kind != Kind::kList) refuse("texts");
  std::vector<std::string> texts;
  for (const Value& item : value_->items) texts.push_back(Field(item, name_).text());
  return texts;
}

}  // namespace coblock
