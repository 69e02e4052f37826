// The engine's one entry point. docs/engine-commands.md lists the commands.
#pragma once
#include "api/value.hpp"
#include "core/monitor.hpp"

namespace coblock {

// Throws InputError, Interrupted or std::bad_alloc. Safe to call from several threads at once.
Value call(const std::string& command, const Value& arguments, Monitor& monitor);

}  // namespace coblock
