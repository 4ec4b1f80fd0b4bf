#include "steadymatch/server/admission.h"

#include <vector>

#include "steadymatch/tests/server/helpers.h"
#include "steadymatch/tests/support/process.h"

namespace steadymatch::server {
namespace {

TEST(AdmissionTest, ServesTheQueueInOrderAndRefusesTheRest) {
  Metrics metrics;
  Admission admission({.running = 1, .queued = 3, .queued_bytes = 100}, metrics);
  Work work;
  Admission::Turn first = admission.Enter(1000, work).value();
  EXPECT_THAT(admission.Enter(101, work),
              FailsWith(Code::kResourceExhausted, "--max-request-bytes"));

  std::vector<int> order;
  std::vector<std::jthread> waiters;
  for (int i = 0; i < 3; ++i) {
    waiters.emplace_back([&, i] {
      const Admission::Turn turn = admission.Enter(10, work).value();
      order.push_back(i);
    });
    EXPECT_TRUE(support::Eventually([&] { return metrics.queued.Value() == i + 1; }));
  }
  EXPECT_THAT(admission.Enter(0, work), FailsWith(Code::kResourceExhausted, "--max-queued-solves"));
  first = nullptr;
  waiters.clear();
  EXPECT_THAT(order, testing::ElementsAre(0, 1, 2));
  EXPECT_EQ(metrics.running.Value(), 0);
}

TEST(AdmissionTest, AnInterruptedCallLeavesTheQueue) {
  Metrics metrics;
  Admission admission({.running = 1, .queued = 1}, metrics);
  Work late(1, [] { return absl::DeadlineExceededError(""); });
  const Admission::Turn first = admission.Enter(0, late).value();
  for (int i = 0; i < 2; ++i) {
    EXPECT_THAT(admission.Enter(0, late), FailsWith(Code::kDeadlineExceeded, ""));
  }
}

}  // namespace

}  // namespace steadymatch::server
