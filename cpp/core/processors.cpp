#include "core/processors.hpp"

#include <atomic>
#include <chrono>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <thread>

#if defined(__linux__)
#include <sched.h>
#endif

namespace coblock {
namespace {

// A group may run for `quota` microseconds in each `period`. No limit is "max" in cgroup v2 and -1
// in v1.
int quota_in_folder(const std::string& folder, bool v2) {
  std::int64_t quota = 0, period = 0;
  if (v2) {
    std::ifstream(folder + "/cpu.max") >> quota >> period;
  } else {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return kNoQuota;
  return static_cast<int>(std::min<std::int64_t>((quota - 1) / period + 1, kNoQuota));
}

// A container may have its own group mounted as the top one, so a missing folder is passed over.
int quota_with_ancestors(const std::string& mount, std::string group, bool v2) {
  int quota = quota_in_folder(mount, v2);
  for (; group.size() > 1 && group[0] == '/'; group.erase(group.rfind('/'))) {
    quota = std::min(quota, quota_in_folder(mount + group, v2));
  }
  return quota;
}

#if defined(__linux__)
// Reading the files takes longer than a small command, but a quota can change while we run.
// A lock here could be inherited by a forked child, held.
int recent_quota() {
  using Clock = std::chrono::steady_clock;
  constexpr auto kTrustFor = std::chrono::seconds(1);
  static std::atomic<int> quota{kNoQuota};
  static std::atomic<Clock::rep> expiry{0};
  const Clock::duration now = Clock::now().time_since_epoch();
  if (now.count() >= expiry) {
    quota = cgroup_quota("");
    expiry = (now + kTrustFor).count();
  }
  return quota;
}
#endif

}  // namespace

int cgroup_quota(const std::string& root) {
  const std::string mounts = root + "/sys/fs/cgroup";
  int quota = kNoQuota;
  std::ifstream groups(root + "/proc/self/cgroup");
  // A line is "4:cpu,cpuacct:/group" in v1 and "0::/group" in v2.
  for (std::string line; std::getline(groups, line);) {
    std::istringstream fields(line);
    std::string number, controllers, group;
    std::getline(fields, number, ':');
    std::getline(fields, controllers, ':');
    if (!std::getline(fields, group)) continue;
    if (controllers.empty()) {
      quota = std::min(quota, quota_with_ancestors(mounts, group, true));
    } else if (("," + controllers + ",").find(",cpu,") != std::string::npos) {
      // Systems name the mount for the one controller, for all that share it, or both.
      quota = std::min({quota, quota_with_ancestors(mounts + "/cpu", group, false),
                        quota_with_ancestors(mounts + "/" + controllers, group, false)});
    }
  }
  return quota;
}

int default_threads() {
  long threads = std::max(1u, std::thread::hardware_concurrency());
#if defined(__linux__)
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) threads = CPU_COUNT(&allowed);
  threads = std::min<long>(threads, recent_quota());
#endif
  for (const char* name : {"OMP_NUM_THREADS", "OMP_THREAD_LIMIT"}) {
    const char* text = std::getenv(name);
    const long limit = text ? std::strtol(text, nullptr, 10) : 0;
    if (limit > 0) threads = std::min(threads, limit);
  }
  const char* check = std::getenv("_R_CHECK_LIMIT_CORES_");
  const std::string setting = check ? check : "";
  if (!setting.empty() && setting != "false" && setting != "FALSE") threads = std::min(threads, 2L);
  return static_cast<int>(threads);
}

}  // namespace coblock
