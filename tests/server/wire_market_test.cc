// A market that is left as bytes must be the one that Protobuf would have parsed.

#include "steadymatch/server/engine/wire/wire_market.h"

#include <algorithm>
#include <optional>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "google/protobuf/stubs/logging.h"
#include "steadymatch/server/engine/read/read.h"
#include "steadymatch/server/front/calls/wire_message.h"
#include "steadymatch/server/service/fingerprint.h"
#include "steadymatch/tests/server/helpers.h"
#include "steadymatch/tests/support/seeds.h"

namespace steadymatch::server {
namespace {

std::string RequestBytes(const std::string& text) {
  return static_cast<v1::SolveRequest>(Text{text}).SerializeAsString();
}

// As the gate does it. None if the request is refused.
std::optional<WireMarket> ParseRequest(const grpc::Slice& bytes, v1::SolveRequest& rest) {
  Work work;
  absl::StatusOr<WireMarket> market = WireMessage{.bytes = {&bytes, 1}}.ParseInto(rest, work);
  if (market.ok()) return *std::move(market);
  EXPECT_THAT(market, FailsWith(Code::kInvalidArgument, "is not a steadymatch.v1.SolveRequest"));
  return std::nullopt;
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

    v1::SolveRequest rest;
    const std::optional<WireMarket> market = ParseRequest(bytes, rest);
    v1::SolveRequest expected;
    if (!expected.ParseFromString(bytes)) {
      ASSERT_TRUE(is_damaged);
      ++refused;
      EXPECT_FALSE(market.has_value());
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

// Writes fields. Now and then a tag, a length or a number takes more bytes than it needs, up to
// one more than any varint may have, and may have a stray bit beyond the 32nd.
class SloppyWriter {
 public:
  explicit SloppyWriter(int seed) : random_(seed) {}

  std::string Number(int field, uint64_t number) {
    const std::string tag = Varint(field << 3);
    return tag + Varint(number);
  }
  std::string Half(int field) { return Varint(field << 3 | 1) + std::string(6, '\0') + "\xE0\x3F"; }
  std::string Bytes(int field, std::initializer_list<std::string> parts) {
    std::string content;
    for (const std::string& part : parts) content += part;
    const std::string tag = Varint(field << 3 | 2);
    return tag + Varint(content.size()) + content;
  }

 private:
  std::string Varint(uint64_t number) {
    const bool is_sloppy = random_() % 40 == 0;
    const size_t width = is_sloppy ? 1 + random_() % 11 : 1;
    if (is_sloppy && random_() % 4 == 0) number |= uint64_t{1} << (32 + random_() % 32);
    std::string bytes;
    for (; number > 0x7F || bytes.size() + 1 < width; number >>= 7) {
      bytes += static_cast<char>(number | 0x80);
    }
    return bytes + static_cast<char>(number);
  }

  std::mt19937 random_;
};

// It has a varint at each level that the server reads by itself.
std::string SloppyRequest(int seed) {
  using v1::Applicant, v1::LeaveModel, v1::Market, v1::Program, v1::SolveRequest;
  SloppyWriter out(seed);
  const std::string applicant = out.Bytes(Market::kApplicantsFieldNumber,
                                          {out.Bytes(Applicant::kIdFieldNumber, {"a"}),
                                           out.Bytes(Applicant::kPreferencesFieldNumber, {"n"})});
  const std::string program = out.Bytes(
      Market::kProgramsFieldNumber,
      {out.Bytes(Program::kIdFieldNumber, {"n"}), out.Number(Program::kCapacityFieldNumber, 2)});
  // A map's entry: the key, the value, and a field that Protobuf passes over.
  const std::string rate = out.Bytes(v1::IndependentLeavers::kApplicantsFieldNumber,
                                     {out.Bytes(1, {"a"}), out.Half(2), out.Number(3, 1)});
  const std::string model =
      out.Bytes(Market::kLeaveModelFieldNumber,
                {out.Bytes(LeaveModel::kIndependentFieldNumber,
                           {rate, out.Number(v1::IndependentLeavers::kSamplesFieldNumber, 5)})});
  const std::string request =
      out.Bytes(SolveRequest::kInlineMarketFieldNumber,
                {applicant, program, model, out.Number(Market::kLotterySeedFieldNumber, 7)});
  const bool is_replaced = seed % 4 == 0;
  return request + (is_replaced ? out.Bytes(SolveRequest::kMarketFieldNumber, {"markets/m"}) : "");
}

TEST(WireMarketTest, TakesJustTheLongVarintsThatProtobufTakes) {
  const int seeds = support::SeedCount(5000);
  int refused = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    const std::string bytes = SloppyRequest(seed);
    v1::SolveRequest rest;
    const std::optional<WireMarket> market = ParseRequest(bytes, rest);
    v1::SolveRequest expected;
    ASSERT_EQ(market.has_value(), expected.ParseFromString(bytes));
    if (market) ExpectSameMarket(*market, expected.inline_market());
    refused += market ? 0 : 1;
  }
  EXPECT_GT(refused, seeds / 5);
  EXPECT_LT(refused, seeds * 4 / 5);
}

// Lends a request to gRPC, and wipes it when it is given back.
struct LentRequest {
  grpc::Slice Lend() {
    const auto wipe = [](void* lent) { std::ranges::fill(*static_cast<std::string*>(lent), '\0'); };
    return {bytes.data(), bytes.size(), wipe, &bytes};
  }
  bool is_given_back() const { return bytes.front() == '\0'; }

  std::string bytes;
};

TEST(WireMarketTest, HoldsTheRequestJustWhileItHasBulkInIt) {
  for (const auto& [text, has_bulk] :
       {std::pair{"applicants {id: 'a'}", true},
        {"programs {id: 'n'}", true},
        {"leave_model {single {applicants {key: 'a' value: 0.5}}}", true},
        {"leave_model {single {programs {key: 'n' value: 0.5}}}", false},
        {"leave_model {independent {by_place {choices: [0.1, 0.2]}}}", false}}) {
    SCOPED_TRACE(text);
    LentRequest request = {RequestBytes(std::string("inline_market {") + text + "}")};
    v1::SolveRequest rest;
    std::optional<WireMarket> market = ParseRequest(request.Lend(), rest);
    EXPECT_EQ(request.is_given_back(), !has_bulk);
    ExpectSameMarket(market.value(), Text{text});
    market.reset();
    EXPECT_TRUE(request.is_given_back());
  }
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
  const WireMarket market = ParseRequest(bytes, rest).value();
  EXPECT_EQ(ReadMarket(market, work).value().scenarios.probability(0), 0.25);
}

}  // namespace
}  // namespace steadymatch::server
