// A market that is left as bytes must be the one that Protobuf would have parsed.

#include "steadymatch/server/engine/wire/wire_market.h"

#include <optional>
#include <random>
#include <string>
#include <vector>

#include "google/protobuf/stubs/logging.h"
#include "steadymatch/server/engine/read/read.h"
#include "steadymatch/server/service/fingerprint.h"
#include "steadymatch/tests/server/helpers.h"
#include "steadymatch/tests/support/seeds.h"

namespace steadymatch::server {
namespace {

std::string RequestBytes(const std::string& text) {
  return static_cast<v1::SolveRequest>(Text{text}).SerializeAsString();
}

// Protobuf merges such pieces in any order and number.
std::vector<std::string> PiecesOfRequests() {
  using std::string_literals::operator""s;
  std::vector<std::string> pieces;
  for (const char* market :
       {"applicants {id: 'a' preferences: ['n', 'é'] costs: [1, 2.5] unmatched_cost: 4}",
        "applicants {id: 'b' preferences: 'n' groups: 'g'} applicants {}",
        "programs {id: 'n' preferences: ['b', 'a'] capacity: 2 max_extra_seats: -1}",
        "programs {id: 'é' capacity: 0 reserves {group: 'g' seats: 1}} lottery_seed: 7",
        "leave_model {single {applicants {key: 'a' value: 0.5} programs {key: 'n' value: 0.1}}}",
        "leave_model {single {applicants {key: 'a' value: 0.25} applicants {key: 'b'}}}",
        "leave_model {independent {applicants {key: 'b' value: 1} by_place {choices: 0.1}}}",
        "leave_model {single {applicants {key: 'applicant 2'} applicants {key: 'applicant 10'}}}",
        "leave_model {single {applicants {key: 'é'} applicants {key: 'a\\0'} applicants {}}}",
        "leave_model {joint {}}", ""}) {
    pieces.push_back(RequestBytes("inline_market {"s + market + "}"));
  }
  pieces.push_back(RequestBytes("market: 'markets/m'"));
  pieces.push_back(RequestBytes("nu: 0.5"));
  // An applicant with two ids, and a cost of 2 that is not packed.
  const std::string applicant = "\x0A\x01x\x12\x01n\x19\0\0\0\0\0\0\0\x40\x0A\x01y"s;
  pieces.push_back(RequestBytes("inline_market {}").substr(0, 1) + "\x14\x12\x12" + applicant);
  return pieces;
}

template <typename Agents>
void ExpectSameAgents(const AgentSource& source, const Agents& expected) {
  ASSERT_EQ(source.size(), expected.size());
  AgentSpec agent;
  for (int32_t i = 0; i < source.size(); ++i) {
    source.Read(i, agent);
    EXPECT_EQ(source.id(i), expected[i].id());
    EXPECT_EQ(agent.id, expected[i].id());
    EXPECT_THAT(agent.preferences, testing::ElementsAreArray(expected[i].preferences()));
    EXPECT_THAT(agent.costs,
                testing::Pointwise(testing::NanSensitiveDoubleEq(), expected[i].costs()));
    EXPECT_EQ(agent.unmatched_cost.has_value(), expected[i].has_unmatched_cost());
    if constexpr (requires { expected[i].capacity(); }) {
      EXPECT_EQ(agent.capacity, expected[i].has_capacity() ? expected[i].capacity() : 1);
      EXPECT_EQ(agent.max_extra_seats.value_or(0), expected[i].max_extra_seats());
    }
  }
}

void ExpectSameMarket(const WireMarket& market, const v1::Market& expected) {
  EXPECT_EQ(Fingerprint(market), Fingerprint(expected));
  ExpectSameAgents(market.applicants(), expected.applicants());
  ExpectSameAgents(market.programs(), expected.programs());
  std::string bytes = market.rest().SerializeAsString();
  market.AppendBulk(bytes);
  v1::Market again;
  ASSERT_TRUE(again.ParseFromString(bytes));
  EXPECT_EQ(Fingerprint(again), Fingerprint(expected));
}

TEST(WireMarketTest, IsWhatProtobufParsesOrElseIsRefused) {
  const google::protobuf::LogSilencer silence;
  const std::vector<std::string> pieces = PiecesOfRequests();
  int refused = 0;
  for (int seed = 0; seed < support::SeedCount(5000); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    std::string bytes;
    for (int count = 1 + seed % 7; count > 0; --count) bytes += pieces[random() % pieces.size()];
    const bool is_damaged = seed % 2 == 1;
    if (is_damaged) bytes[random() % bytes.size()] = static_cast<char>(random());

    Work work;
    v1::SolveRequest rest;
    const std::optional<WireMarket> market = WireMarket::Parse(bytes, rest, work).value();
    v1::SolveRequest expected;
    if (!expected.ParseFromString(bytes)) {
      ASSERT_TRUE(is_damaged);
      ++refused;
      // The id of a rate is not checked to be UTF-8. It fits no applicant, or was replaced.
      if (market && market->leave_rates().size() > 0) {
        EXPECT_FALSE(ReadMarket(*market, work).ok());
      }
    } else if (market) {
      ExpectSameMarket(*market, expected.inline_market());
      EXPECT_EQ(rest.market_source_case(), expected.market_source_case());
      EXPECT_EQ(rest.has_nu(), expected.has_nu());
    } else {
      EXPECT_TRUE(is_damaged);  // With a group, which proto3 does not have.
    }
  }
  EXPECT_GT(refused, 100);
}

TEST(WireMarketTest, AMessageThatCouldNotBeSentIsRefused) {
  const google::protobuf::LogSilencer silence;
  const v1::Market market = Text{"applicants {id: 'a'} programs {id: 'n'} shared_caps {id: 'c'}"};
  ExpectSameMarket(WireMarket::Of(market).value(), market);

  std::vector<v1::Market> damaged(4, market);
  damaged[0].mutable_applicants(0)->set_id("\xF3");
  damaged[1].mutable_programs(0)->add_preferences("\xF3");
  damaged[2].mutable_shared_caps(0)->set_id("\xF3");
  v1::Market::GetReflection()->MutableUnknownFields(&damaged[3])->AddGroup(99);
  for (const v1::Market& message : damaged) {
    EXPECT_TRUE(absl::IsInvalidArgument(WireMarket::Of(message).status()));
  }
}

TEST(WireMarketTest, TheLastRateOfAnApplicantHolds) {
  const auto rate = [](const std::string& value) {
    return RequestBytes("inline_market {leave_model {single {applicants {key: 'a' value: " + value +
                        "}}}}");
  };
  const std::string bytes =
      RequestBytes("inline_market {applicants {id: 'a'} programs {id: 'n'}}") + rate("7") +
      rate("0.25");
  Work work;
  v1::SolveRequest rest;
  const WireMarket market = WireMarket::Parse(bytes, rest, work).value().value();
  EXPECT_EQ(ReadMarket(market, work).value().scenarios.probability(0), 0.25);
}

}  // namespace
}  // namespace steadymatch::server
