// Reads an argument as the type that a command needs, or throws an InputError that names it.
#pragma once
#include "api/value.hpp"

namespace coblock {

class Field {
 public:
  // `value` outlives the field. Messages call it `name`.
  Field(const Value& value, std::string name) : value_(&value), name_(std::move(name)) {}

  // A record's field; null if there is none.
  Field operator[](const std::string& key) const { return {(*value_)[key], key}; }

  const Value& value() const { return *value_; }
  const std::string& name() const { return name_; }
  bool is_null() const { return value_->is_null(); }
  bool is_record() const { return value_->kind == Value::Kind::kRecord; }
  bool holds_text() const;

  // Scalars. Where there is an `otherwise`, it stands for null.
  bool flag(bool otherwise) const;
  double number() const;
  double number(double otherwise) const { return is_null() ? otherwise : number(); }
  double positive(double otherwise) const;  // and finite
  double whole(double least, double most) const;
  int integer(int least, int most) const { return static_cast<int>(whole(least, most)); }
  int integer(int least, int most, int otherwise) const {
    return is_null() ? otherwise : integer(least, most);
  }
  std::string text() const;
  std::string text(const std::string& otherwise) const { return is_null() ? otherwise : text(); }

  // The position of the text among `choices`; null is the first.
  int choice(const std::vector<std::string>& choices) const;

  // Arrays, which share the value's memory where the type allows. Null is empty.
  Array<double> numbers() const;
  Array<int> integers() const;
  Array<int> positions(int count) const;  // integers in 0 .. count - 1
  std::vector<std::string> texts() const;
  std::vector<Field> items() const;  // of a list, each under this name

  // Throws "<name> must be <wanted>, not <the value>".
  [[noreturn]] void refuse(const std::string& wanted) const;

 private:
  const Value* value_;
  std::string name_;
};

}  // namespace coblock
