#pragma once
#include "core/base.hpp"

namespace coblock {

// A binding's view of a running command.
class Monitor {
 public:
  virtual ~Monitor() = default;

  // Called about ten times a second, only on the thread that entered the engine, with the share of
  // the work that is done. Returning false stops the command, which then throws Interrupted.
  virtual bool keep_going(double /*share_done*/) { return true; }
};

}  // namespace coblock
