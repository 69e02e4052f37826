// Calling the engine as a binding does.
#pragma once
#include "api/engine.hpp"

namespace coblock::test {

using Fields = std::vector<std::pair<std::string, Value>>;

Value record(const Fields& fields);
Value with(Value base, const Fields& changes);
Value pair_of(double rows, double cols);

// On one thread, unless the arguments say otherwise.
Value run(const std::string& command, const Value& arguments, const Fields& changes = {});

// The message of the InputError that the command throws, or "" if it throws none.
std::string error_of(const std::string& command, const Value& arguments,
                     const Fields& changes = {});

// "" if the message holds the words; else the message, so that a failed check shows it.
std::string unless_it_says(const std::string& message, const std::string& words);

std::vector<int> ints(const Value& array);
std::vector<double> doubles(const Value& array);

// Of every bit in a value.
std::uint64_t hash_of(const Value& value);

}  // namespace coblock::test
