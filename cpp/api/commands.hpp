// The commands of docs/engine-commands.md. To add one, declare it here and list it in engine.cpp.
#pragma once
#include "api/field.hpp"
#include "core/workers.hpp"

namespace coblock {

struct Request {
  Field arguments;
  Workers& workers;
  int threads;

  Field operator[](const std::string& key) const { return arguments[key]; }
};

namespace command {

// data_commands.cpp
Value prepare(const Request& request);
Value edges(const Request& request);
Value rank_ids(const Request& request);

// fit_commands.cpp
Value fit(const Request& request);
Value plan_fit(const Request& request);
Value fit_task(const Request& request);
Value collect_fit(const Request& request);
Value icl(const Request& request);
Value nmi(const Request& request);

// sample_commands.cpp
Value sample(const Request& request);
Value plan_sample(const Request& request);
Value sample_task(const Request& request);
Value collect_sample(const Request& request);

}  // namespace command
}  // namespace coblock
