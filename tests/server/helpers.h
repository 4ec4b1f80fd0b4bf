// Small markets, requests and matchers for the server's tests.

#ifndef STEADYMATCH_TESTS_SERVER_HELPERS_H_
#define STEADYMATCH_TESTS_SERVER_HELPERS_H_

#include <algorithm>
#include <cstdint>
#include <functional>
#include <ostream>
#include <random>
#include <string>
#include <thread>
#include <vector>

#include "absl/status/statusor.h"
#include "gmock/gmock.h"
#include "google/protobuf/text_format.h"
#include "google/protobuf/util/message_differencer.h"
#include "steadymatch/v1/matching_service.pb.h"

namespace steadymatch::server {

using Code = absl::StatusCode;

inline absl::Status StatusOf(const absl::Status& status) { return status; }
template <typename Value>
absl::Status StatusOf(const absl::StatusOr<Value>& result) {
  return result.status();
}

MATCHER_P2(FailsWith, code, text, "") {
  const absl::Status status = StatusOf(arg);
  *result_listener << status.ToString().substr(0, 1000);
  return status.code() == code && std::string(status.message()).find(text) != std::string::npos;
}

MATCHER_P(SameMessage, expected, expected.ShortDebugString().substr(0, 2000)) {
  *result_listener << arg.ShortDebugString().substr(0, 2000);
  return google::protobuf::util::MessageDifferencer::Equals(arg, expected);
}

#define EXPECT_OK(result) EXPECT_EQ(StatusOf(result), absl::OkStatus())
#define ASSERT_OK(result) ASSERT_EQ(StatusOf(result), absl::OkStatus())

// Becomes whichever message is wanted, from its text format.
struct Text {
  template <std::derived_from<google::protobuf::Message> Message>
  operator Message() const {  // NOLINT(google-explicit-constructor)
    Message message;
    EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &message)) << text;
    return message;
  }

  std::string text;
};

// Applicants a0, a1, ... and as many programs p0, p1, ..., with complete random lists. The
// programs' lists have ties, and any applicant may leave.
inline v1::Market RandomMarket(uint32_t seed, int size = 8) {
  std::mt19937 random(seed);
  const auto shuffled = [&](const char* prefix) {
    std::vector<std::string> ids(size);
    for (int i = 0; i < size; ++i) ids[i] = prefix + std::to_string(i);
    std::shuffle(ids.begin(), ids.end(), random);
    return ids;
  };
  v1::Market market;
  market.set_lottery_seed(seed);
  for (int i = 0; i < size; ++i) {
    v1::Applicant& applicant = *market.add_applicants();
    applicant.set_id("a" + std::to_string(i));
    for (const std::string& id : shuffled("p")) applicant.add_preferences(id);
    (*market.mutable_leave_model()->mutable_single()->mutable_applicants())[applicant.id()] =
        0.5 / size;
    v1::Program& program = *market.add_programs();
    program.set_id("p" + std::to_string(i));
    for (const std::string& id : shuffled("a")) {
      const int tier = program.preferences_size() / 2;
      program.add_costs(1 + tier);
      program.add_preferences(id);
    }
  }
  return market;
}

inline v1::CreateMarketRequest Creating(const std::string& id, const v1::Market& market) {
  v1::CreateMarketRequest request;
  request.set_market_id(id);
  *request.mutable_market() = market;
  return request;
}

inline v1::SolveRequest Solving(const std::string& market_id, const std::string& matching_id = "") {
  v1::SolveRequest request;
  request.set_market("markets/" + market_id);
  request.set_matching_id(matching_id);
  return request;
}

inline v1::RematchRequest Rematching(const std::string& matching, const std::string& leaver,
                                     const std::string& matching_id = "") {
  v1::RematchRequest request;
  request.set_matching(matching);
  request.mutable_departures()->add_applicants(leaver);
  request.set_matching_id(matching_id);
  return request;
}

inline Text Named(const std::string& name) { return {"name: '" + name + "'"}; }

// Without what the server adds when it stores something.
inline v1::Market Content(v1::Market market) {
  market.clear_name();
  market.clear_summary();
  market.clear_create_time();
  return market;
}

inline v1::Matching Content(v1::Matching matching) {
  matching.clear_name();
  matching.clear_create_time();
  return matching;
}

// Runs `task` on as many threads, and waits for them.
inline void InParallel(int count, const std::function<void(int)>& task) {
  std::vector<std::jthread> threads(count);
  for (int i = 0; i < count; ++i) threads[i] = std::jthread(task, i);
}

}  // namespace steadymatch::server

#endif  // STEADYMATCH_TESTS_SERVER_HELPERS_H_
