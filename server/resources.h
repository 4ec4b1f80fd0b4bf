// How much of the machine this process may use. In a container that is less than the machine has.

#ifndef STEADYMATCH_SERVER_RESOURCES_H_
#define STEADYMATCH_SERVER_RESOURCES_H_

#include <cstdint>
#include <optional>
#include <string>

namespace steadymatch::server {

struct CgroupLimits {
  std::optional<double> cores;
  std::optional<int64_t> memory_bytes;
};

// The tightest limits of this process's control groups and their parents, of version 1 or 2. /proc
// and /sys are looked for under `root`.
CgroupLimits ReadCgroupLimits(const std::string& root = "");

int UsableCores();
int64_t UsableMemoryBytes();

// How many files and connections may be open.
int64_t DescriptorLimit();
// To the hard limit. The soft one is often 1,024, for the sake of programs that use select().
void RaiseDescriptorLimit();

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_RESOURCES_H_
