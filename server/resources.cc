#include "steadymatch/server/resources.h"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <thread>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"

namespace steadymatch::server {
namespace {

// The positive numbers with which a file begins. "max" and -1 mean no limit.
std::vector<int64_t> LimitsInFile(const std::string& folder, const char* name) {
  std::vector<int64_t> numbers;
  std::ifstream file(absl::StrCat(folder, "/", name));
  for (int64_t number = 0; file >> number && number > 0;) numbers.push_back(number);
  return numbers;
}

void Tighten(const std::string& folder, CgroupLimits& limits) {
  std::vector<int64_t> cpu;  // A quota and its period.
  for (const char* name : {"cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us"}) {
    for (const int64_t number : LimitsInFile(folder, name)) cpu.push_back(number);
  }
  if (cpu.size() == 2) {
    const double cores = static_cast<double>(cpu[0]) / static_cast<double>(cpu[1]);
    limits.cores = std::min(cores, limits.cores.value_or(cores));
  }
  for (const char* name : {"memory.max", "memory.limit_in_bytes"}) {
    for (const int64_t bytes : LimitsInFile(folder, name)) {
      limits.memory_bytes = std::min(bytes, limits.memory_bytes.value_or(bytes));
    }
  }
}

}  // namespace

CgroupLimits ReadCgroupLimits(const std::string& root) {
  CgroupLimits limits;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    // NUMBER:CONTROLLERS:PATH, where version 2 has no controllers.
    const std::vector<std::string> parts = absl::StrSplit(line, absl::MaxSplits(':', 2));
    if (parts.size() != 3) continue;
    // A container may see its own group at the top, whatever the path says.
    for (std::string path = parts[2];; path.resize(path.rfind('/'))) {
      Tighten(absl::StrCat(root, "/sys/fs/cgroup/", parts[1], path), limits);
      if (!path.starts_with('/')) break;
    }
  }
  return limits;
}

int UsableCores() {
  cpu_set_t allowed;
  int cores = sched_getaffinity(0, sizeof(allowed), &allowed) == 0
                  ? CPU_COUNT(&allowed)
                  : static_cast<int>(std::thread::hardware_concurrency());
  if (const auto limit = ReadCgroupLimits().cores; limit.has_value() && *limit < cores) {
    cores = static_cast<int>(std::ceil(*limit));
  }
  return std::max(cores, 1);
}

int64_t UsableMemoryBytes() {
  const int64_t installed = sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
  return std::min(installed, ReadCgroupLimits().memory_bytes.value_or(installed));
}

int64_t DescriptorLimit() {
  rlimit limit = {};
  getrlimit(RLIMIT_NOFILE, &limit);
  return static_cast<int64_t>(limit.rlim_cur);
}

void RaiseDescriptorLimit() {
  rlimit limit = {};
  getrlimit(RLIMIT_NOFILE, &limit);
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

}  // namespace steadymatch::server
