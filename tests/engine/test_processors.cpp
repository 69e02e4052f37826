#include "core/processors.hpp"

#include <filesystem>
#include <fstream>
#include <map>
#include <random>

#include <doctest/doctest.h>

namespace coblock::test {
namespace {

// The quota on a mock system. `files` are under /sys/fs/cgroup.
int mock_quota(const std::string& own_groups, const std::map<std::string, std::string>& files) {
  namespace fs = std::filesystem;
  const fs::path root =
      fs::temp_directory_path() / ("coblock-cgroup-" + std::to_string(std::random_device()()));
  const auto write = [](const fs::path& path, const std::string& text) {
    fs::create_directories(path.parent_path());
    std::ofstream(path) << text << "\n";
  };
  if (!own_groups.empty()) write(root / "proc/self/cgroup", own_groups);
  for (const auto& [name, text] : files) write(root / "sys/fs/cgroup" / name, text);
  const int quota = cgroup_quota(root.string());
  fs::remove_all(root);
  return quota;
}

TEST_CASE("a cgroup's quota is rounded up to whole processors") {
  CHECK(mock_quota("0::/", {{"cpu.max", "200000 100000"}}) == 2);
  CHECK(mock_quota("0::/", {{"cpu.max", "200001 100000"}}) == 3);
  CHECK(mock_quota("0::/", {{"cpu.max", "1000 100000"}}) == 1);
  CHECK(mock_quota("0::/", {{"cpu.max", "200000 50000"}}) == 4);
}

TEST_CASE("the tightest quota of a cgroup and its ancestors holds") {
  const std::map<std::string, std::string> files = {{"jobs/cpu.max", "400000 100000"},
                                                    {"jobs/free/cpu.max", "max 100000"},
                                                    {"jobs/free/wide/cpu.max", "800000 100000"},
                                                    {"jobs/a:b c/cpu.max", "300000 100000"},
                                                    {"other/cpu.max", "100000 100000"}};
  CHECK(mock_quota("0::/jobs/free/wide", files) == 4);
  CHECK(mock_quota("0::/jobs/a:b c", files) == 3);
  CHECK(mock_quota("0::/", files) == kNoQuota);
}

TEST_CASE("cgroup v1 is read from the cpu controller's group") {
  for (const std::string mount : {"cpu", "cpu,cpuacct"}) {
    const std::map<std::string, std::string> files = {{mount + "/cpu.cfs_quota_us", "-1"},
                                                      {mount + "/cpu.cfs_period_us", "100000"},
                                                      {mount + "/job/cpu.cfs_quota_us", "250000"},
                                                      {mount + "/job/cpu.cfs_period_us", "100000"}};
    CHECK(mock_quota("5:cpuset:/\n4:cpu,cpuacct:/job/step\n0::/", files) == 3);
    CHECK(mock_quota("5:cpuset:/job\n4:cpu,cpuacct:/\n0::/job", files) == kNoQuota);
  }
}

TEST_CASE("a container's cgroup may be mounted as the top one") {
  CHECK(mock_quota("1:cpu:/docker/1f2e",
                   {{"cpu/cpu.cfs_quota_us", "150000"}, {"cpu/cpu.cfs_period_us", "100000"}}) == 2);
}

TEST_CASE("missing or malformed cgroup files set no quota") {
  CHECK(mock_quota("", {}) == kNoQuota);
  CHECK(mock_quota("nonsense\n0::no/slash", {}) == kNoQuota);
  for (const char* text : {"", "100000", "100000 0", "0 100000", "x y", "9223372036854775807 1"}) {
    CHECK(mock_quota("0::/", {{"cpu.max", text}}) == kNoQuota);
  }
}

}  // namespace
}  // namespace coblock::test
