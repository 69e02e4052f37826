#include "support/calls.hpp"

namespace coblock::test {
namespace {

void mix(std::uint64_t& hash, const void* bytes, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    hash = (hash ^ static_cast<const unsigned char*>(bytes)[i]) * 0x100000001b3;
  }
}

void mix(std::uint64_t& hash, const Value& value) {
  mix(hash, &value.kind, sizeof value.kind);
  mix(hash, &value.number, sizeof value.number);
  mix(hash, value.text.c_str(), value.text.size() + 1);
  mix(hash, value.integers.data(), value.integers.size() * sizeof(int));
  mix(hash, value.numbers.data(), value.numbers.size() * sizeof(double));
  for (const std::string& text : value.texts) mix(hash, text.c_str(), text.size() + 1);
  for (const Value& item : value.items) mix(hash, item);
}

}  // namespace

Value record(const Fields& fields) { return with(Value::record(), fields); }

Value with(Value base, const Fields& changes) {
  for (const auto& [key, value] : changes) base.set(key, value);
  return base;
}

Value pair_of(double rows, double cols) { return std::vector<double>{rows, cols}; }

Value run(const std::string& command, const Value& arguments, const Fields& changes) {
  Value all = with(arguments, changes);
  if (all["threads"].is_null()) all.set("threads", 1);
  Monitor monitor;
  return call(command, all, monitor);
}

std::string error_of(const std::string& command, const Value& arguments, const Fields& changes) {
  try {
    run(command, arguments, changes);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

std::string unless_it_says(const std::string& message, const std::string& words) {
  return message.find(words) != std::string::npos ? "" : "'" + message + "' lacks '" + words + "'";
}

std::vector<int> ints(const Value& array) { return {array.integers.begin(), array.integers.end()}; }

std::vector<double> doubles(const Value& array) {
  return {array.numbers.begin(), array.numbers.end()};
}

std::uint64_t hash_of(const Value& value) {
  std::uint64_t hash = 0xcbf29ce484222325;
  mix(hash, value);
  return hash;
}

}  // namespace coblock::test
