#include "steadymatch/server/resources.h"

#include "gtest/gtest.h"
#include "steadymatch/tests/support/files.h"

namespace steadymatch::server {
namespace {

TEST(ResourcesTest, Version2TakesTheTightestOfAGroupAndItsParents) {
  const support::TempDir root;
  root.Write("proc/self/cgroup", "0::/pod/app\n");
  root.Write("sys/fs/cgroup/pod/app/cpu.max", "max 100000\n");
  root.Write("sys/fs/cgroup/pod/app/memory.max", "1000\n");
  root.Write("sys/fs/cgroup/pod/cpu.max", "250000 100000\n");
  root.Write("sys/fs/cgroup/pod/memory.max", "2000\n");
  const CgroupLimits limits = ReadCgroupLimits(root.path());
  EXPECT_EQ(limits.cores, 2.5);
  EXPECT_EQ(limits.memory_bytes, 1000);
}

TEST(ResourcesTest, Version1InAContainerThatSeesItsGroupAtTheTop) {
  const support::TempDir root;
  root.Write("proc/self/cgroup", "4:memory:/docker/1\n2:cpu,cpuacct:/docker/1\n");
  root.Write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  root.Write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  EXPECT_EQ(ReadCgroupLimits(root.path()).cores, std::nullopt);

  root.Write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000\n");
  root.Write("sys/fs/cgroup/memory/memory.limit_in_bytes", "4096\n");
  EXPECT_EQ(ReadCgroupLimits(root.path()).cores, 0.5);
  EXPECT_EQ(ReadCgroupLimits(root.path()).memory_bytes, 4096);
}

}  // namespace

}  // namespace steadymatch::server
