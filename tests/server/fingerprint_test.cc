#include "steadymatch/server/service/fingerprint.h"

#include <set>

#include "absl/strings/escaping.h"
#include "steadymatch/tests/server/helpers.h"

namespace steadymatch::server {
namespace {

TEST(FingerprintTest, IgnoresTheOrderOfMaps) {
  v1::Departures rising;
  v1::Departures falling;
  for (int i = 0; i < 100; ++i) {
    (*rising.mutable_capacities())[std::to_string(i)] = i;
    (*falling.mutable_capacities())[std::to_string(99 - i)] = 99 - i;
  }
  EXPECT_EQ(Fingerprint(rising), Fingerprint(falling));
  (*falling.mutable_capacities())["50"] = 0;
  EXPECT_NE(Fingerprint(rising), Fingerprint(falling));
}

TEST(FingerprintTest, TellsNearMissesApart) {
  std::set<std::string> seen;
  for (const char* text : {
           "",
           "applicants {}",
           "programs {}",
           "programs {} programs {}",
           "programs {capacity: 0}",
           "programs {unmatched_cost: 0}",
           "programs {preferences: ['ab', 'c']}",
           "programs {preferences: ['a', 'bc']}",
           "programs {preferences: ['bc', 'a']}",
           "programs {costs: 1}",
           "programs {costs: 1.0000000001}",
           "leave_model {single {applicants {key: 'a' value: 0.1}}}",
           "leave_model {single {applicants {key: 'a' value: 0.2}}}",
           "leave_model {single {programs {key: 'a' value: 0.1}}}",
           "lottery_seed: 1",
           "improve_ties: true",
           "norm: NORM_L1",
       }) {
    EXPECT_TRUE(seen.insert(Fingerprint(static_cast<v1::Market>(Text{text}))).second) << text;
  }
}

// printf '\1\2\1\2\1\1\3ann\2\1\5north' | sha256sum
TEST(FingerprintTest, IsTheDigestOfFieldNumbersCountsAndValues) {
  const v1::Market market = Text{"applicants {id: 'ann' preferences: 'north'}"};
  EXPECT_EQ(absl::BytesToHexString(Fingerprint(market)),
            "e9bd8ebfdebbe8dd1e63979e62bc829914fc94beaf6f1989780de6ca86744c90");
}

}  // namespace

}  // namespace steadymatch::server
