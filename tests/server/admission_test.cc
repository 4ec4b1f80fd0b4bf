#include "steadymatch/server/service/admission.h"

#include <vector>

#include "steadymatch/tests/server/helpers.h"
#include "steadymatch/tests/support/process.h"

namespace steadymatch::server {
namespace {

TEST(AdmissionTest, ServesTheQueueInOrderAndRefusesTheRest) {
  const Metrics metrics;
  Admission admission({.queue_limit = "--max-queued-solves",
                       .queued = 3,
                       .queued_bytes = 100,
                       .queued_bytes_limit = "--max-request-bytes"},
                      metrics.solves);
  Work work;
  Admission::Share first = admission.Enter(1, 1000, work).value();

  std::vector<int> order;
  std::vector<std::jthread> waiters;
  for (int i = 0; i < 3; ++i) {
    waiters.emplace_back([&, i] {
      const Admission::Share turn = admission.Enter(1, 10, work).value();
      order.push_back(i);
    });
    EXPECT_TRUE(support::Eventually([&] { return metrics.solves.queued.Value() == i + 1; }));
    if (i > 0) continue;
    EXPECT_THAT(admission.Enter(1, 91, work),
                FailsWith(Code::kResourceExhausted, "--max-request-bytes"));
  }
  EXPECT_THAT(admission.Enter(1, 0, work),
              FailsWith(Code::kResourceExhausted, "--max-queued-solves"));
  first = {};
  waiters.clear();
  EXPECT_THAT(order, testing::ElementsAre(0, 1, 2));
  EXPECT_EQ(metrics.solves.held.Value(), 0);
}

TEST(AdmissionTest, AnInterruptedCallLeavesTheQueue) {
  const Metrics metrics;
  Admission admission({.queued = 1}, metrics.solves);
  Work late(1, [] { return absl::DeadlineExceededError(""); });
  const Admission::Share first = admission.Enter(1, 0, late).value();
  for (int i = 0; i < 2; ++i) {
    EXPECT_THAT(admission.Enter(1, 0, late), FailsWith(Code::kDeadlineExceeded, ""));
  }
}

TEST(AdmissionTest, SharesFitTheCapacityButForOneThatIsAlone) {
  const Metrics metrics;
  Admission admission({.capacity = 10, .queued = 1, .longest_wait_seconds = 0.01},
                      metrics.responses);
  Work work;
  Admission::Share oversize = admission.Enter(11, 0, work).value();
  EXPECT_THAT(admission.Enter(1, 0, work), FailsWith(Code::kResourceExhausted, "for 0.01 s"));
  oversize.ShrinkTo(6);
  EXPECT_THAT(admission.Enter(5, 0, work), FailsWith(Code::kResourceExhausted, "overloaded"));
  const Admission::Share rest = admission.Enter(4, 0, work).value();
  EXPECT_EQ(metrics.responses.held.Value(), 10);
}

}  // namespace

}  // namespace steadymatch::server
