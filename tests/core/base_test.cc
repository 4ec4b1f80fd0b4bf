#include <atomic>
#include <new>
#include <string>
#include <vector>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/work.h"

namespace steadymatch::testing {
namespace {

TEST(Work, RunsEveryTaskOnce) {
  Work work(4);
  std::vector<int> runs(1000);
  ASSERT_TRUE(work.ForEach(1000,
                           [&](int, int64_t index) {
                             ++runs[index];
                             return absl::OkStatus();
                           })
                  .ok());
  EXPECT_THAT(runs, ::testing::Each(1));
}

TEST(Work, StopsWhenInterrupted) {
  std::atomic<bool> cancelled = false;
  Work work(2, [&] { return cancelled ? absl::CancelledError("stop") : absl::OkStatus(); });
  const absl::Status status = work.ForEach(int64_t{1} << 60, [&](int, int64_t) {
    cancelled = true;
    return absl::OkStatus();
  });
  EXPECT_TRUE(absl::IsCancelled(status));
}

TEST(Work, HandsAnExceptionToTheCaller) {
  Work work(3);
  const auto fail = [](int, int64_t) -> absl::Status { throw std::bad_alloc(); };
  EXPECT_THROW(work.ForEach(10, fail).IgnoreError(), std::bad_alloc);
}

TEST(Faults, TravelInAStatus) {
  Faults faults;
  for (size_t i = 0; i < Faults::kMaxKept + 3; ++i) faults.Add("f" + std::to_string(i), "bad");
  const absl::Status status = faults.ToStatus();
  EXPECT_EQ(status.message(), "f0: bad; f1: bad; f2: bad; f3: bad; f4: bad; and 9998 more");
  EXPECT_EQ(Faults::Of(status).count(), 10'003);
  EXPECT_EQ(Faults::Of(status).kept().back().field, "f9999");
}

TEST(Quoted, KeepsTextHarmlessAndShort) {
  EXPECT_EQ(Quoted("Zoë \"x\""), R"("Zoë \"x\"")");
  EXPECT_EQ(Quoted(std::string("a\x1b[2J\n\0\xc2\x9b", 9)), R"("a\u001b[2J\u000a\u0000\u009b")");
  EXPECT_EQ(Quoted(std::string(99, 'x') + "ëë"), '"' + std::string(99, 'x') + "...\"");
}

}  // namespace
}  // namespace steadymatch::testing
