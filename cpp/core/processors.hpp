// How many threads a command takes when the user does not say.
#pragma once
#include "core/base.hpp"

namespace coblock {

constexpr int kNoQuota = std::numeric_limits<int>::max();

// The tightest CPU quota of this process's cgroup and its ancestors, in processors, rounded up.
// `root` is put before /proc and /sys: "" reads the system's own.
int cgroup_quota(const std::string& root);

// The processors that this process may use, within its cgroup's quota, OMP_NUM_THREADS,
// OMP_THREAD_LIMIT and the limit of two that R's package checks set.
int default_threads();

}  // namespace coblock
