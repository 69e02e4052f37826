// The threads of one command. They end with it, so a forked process inherits none.
#pragma once
#include "core/monitor.hpp"
#include "core/processors.hpp"

#include <functional>

namespace coblock {

class Workers {
 public:
  Workers(int threads, Monitor& monitor);
  ~Workers();

  // Runs task(0) .. task(count - 1) and rethrows the first failure. Inside another loop's task it
  // runs them in order on the same thread. Results must not depend on which thread runs a task.
  void for_each(int count, const std::function<void(int)>& task);

  // Cuts 0 .. count - 1 into ranges of `grain` items and runs task(first, end) on each.
  void for_ranges(int count, int grain, const std::function<void(int, int)>& task);

  // Throws Interrupted once the user has asked to stop. Cheap; call it from any thread, at least
  // every few milliseconds.
  void checkpoint();

  // Adds to the share of the work that the monitor is told is done.
  void advance(double share);

 private:
  struct Pool;
  std::unique_ptr<Pool> pool_;
};

}  // namespace coblock
