// Walks the descriptors, so that a new field cannot be dropped or overlooked.

#include "steadymatch/server/service/stored_fields.h"

#include <map>
#include <memory>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "google/protobuf/descriptor.pb.h"
#include "google/protobuf/dynamic_message.h"
#include "steadymatch/server/service/fingerprint.h"
#include "steadymatch/tests/server/helpers.h"

namespace steadymatch::server {
namespace {

// A field of any type but message, with two texts of a whole message that differ in it alone.
struct Leaf {
  std::string path;
  std::array<std::string, 2> texts;

  std::string top() const { return path.substr(0, path.find('.')); }
};

std::array<std::string, 2> TwoValuesOf(const google::protobuf::FieldDescriptor& field) {
  if (field.cpp_type() == field.CPPTYPE_STRING) return {"'x'", "'y'"};
  if (field.cpp_type() == field.CPPTYPE_BOOL) return {"true", "false"};
  return {"1", "2"};
}

// NOLINTNEXTLINE(misc-no-recursion): no message of the API contains itself.
std::vector<Leaf> LeavesOf(const google::protobuf::Descriptor& type) {
  std::vector<Leaf> leaves;
  for (int i = 0; i < type.field_count(); ++i) {
    const auto& field = *type.field(i);
    const std::string& name = field.name();
    if (field.message_type() == nullptr) {
      const auto [one, other] = TwoValuesOf(field);
      leaves.push_back({name, {absl::StrCat(name, ": ", one), absl::StrCat(name, ": ", other)}});
      continue;
    }
    for (const auto& [path, texts] : LeavesOf(*field.message_type())) {
      leaves.push_back(
          {absl::StrCat(name, ".", path),
           {absl::StrCat(name, " {", texts[0], "}"), absl::StrCat(name, " {", texts[1], "}")}});
    }
  }
  return leaves;
}

TEST(StoredFieldsTest, TheContentOfAMarketIsThatOfFormat5) {
  std::string content;
  for (const Leaf& leaf : LeavesOf(*v1::Market::descriptor())) {
    const v1::Market market = Text{leaf.texts[0]};
    if (Content(market).ByteSizeLong() > 0) content += leaf.path + " ";
  }
  EXPECT_EQ(
      content,
      "applicants.id applicants.preferences applicants.costs applicants.unmatched_cost "
      "applicants.groups applicants.guaranteed_program applicants.unlisted_count "
      "programs.id programs.preferences programs.costs programs.unmatched_cost programs.capacity "
      "programs.max_extra_seats "
      "programs.reserves.group programs.reserves.seats programs.reserves.exclusive "
      "programs.open_seats_first programs.min_size "
      "programs.reversion.program programs.reversion.seats programs.rank_labels "
      "leave_model.single.applicants.key leave_model.single.applicants.value "
      "leave_model.single.programs.key leave_model.single.programs.value "
      "leave_model.joint.scenarios.probability leave_model.joint.scenarios.applicants "
      "leave_model.joint.scenarios.programs "
      "leave_model.independent.applicants.key leave_model.independent.applicants.value "
      "leave_model.independent.programs.key leave_model.independent.programs.value "
      "leave_model.independent.default_applicant_probability "
      "leave_model.independent.default_program_probability "
      "leave_model.independent.samples leave_model.independent.seed "
      "leave_model.independent.rate_spread leave_model.independent.by_place.choices "
      "leave_model.independent.by_place.unplaced "
      "tie_break lottery_seed improve_ties norm cost_scale applicant_weight program_weight "
      "shared_caps.id shared_caps.preferences shared_caps.costs shared_caps.unmatched_cost "
      "shared_caps.capacity shared_caps.programs shared_caps.rank_labels "
      "couples.first couples.second couples.preferences.first couples.preferences.second "
      "most_placed search_effort ")
      << "A new field must be read in server/engine, and may need a later store format.";
}

TEST(StoredFieldsTest, EveryFieldOfAMarketCountsInItsFingerprintAndIsASettingOrAList) {
  std::set<std::string> left_out;
  for (const Leaf& leaf : LeavesOf(*v1::Market::descriptor())) {
    SCOPED_TRACE(leaf.path);
    const v1::Market market = Text{leaf.texts[0]};
    EXPECT_NE(Fingerprint(market), Fingerprint(static_cast<v1::Market>(Text{leaf.texts[1]})));
    if (SettingsOf(market).ByteSizeLong() == 0) {
      left_out.insert(leaf.top());
    } else {
      EXPECT_THAT(SettingsOf(market), SameMessage(market));
    }
  }
  EXPECT_THAT(left_out, testing::ElementsAre("applicants", "couples", "leave_model", "programs",
                                             "shared_caps"));
}

TEST(StoredFieldsTest, EveryFieldOfAMatchingIsStoredAndIsDerivedOrCountsInItsFingerprint) {
  std::map<std::string, std::set<std::string>> uses;
  for (const Leaf& leaf : LeavesOf(*v1::Matching::descriptor())) {
    SCOPED_TRACE(leaf.path);
    const v1::Matching matching = Text{leaf.texts[0]};
    v1::Matching head = matching;
    v1::Matching body;
    SwapBodies(head, body);
    EXPECT_THAT(body.ByteSizeLong() > 0 ? body : head, SameMessage(matching));
    EXPECT_EQ(head.ByteSizeLong() + body.ByteSizeLong(), matching.ByteSizeLong());

    const bool counts = MatchingFingerprint(matching) != MatchingFingerprint(Text{leaf.texts[1]});
    uses[counts ? "identity" : "derived"].insert(leaf.top());
    if (body.ByteSizeLong() > 0) uses["body"].insert(leaf.top());
  }
  using testing::ElementsAre;
  EXPECT_THAT(uses["body"], ElementsAre("amendment", "assignments", "blocking_pairs", "changes",
                                        "departures", "extra_seats", "rule_report", "unplaced"));
  // A derived field that counted would fail a save that is retried across an upgrade.
  EXPECT_THAT(uses["identity"],
              ElementsAre("assignments", "departures", "extra_seats", "parent_matching"));
  // Of an assignment, its reserve is derived.
  EXPECT_THAT(
      uses["derived"],
      ElementsAre("amendment", "assignments", "blocking_pairs", "changes", "couple_search",
                  "create_time", "market_summary", "move_count", "name", "overbooking", "partial",
                  "rule_report", "score", "statistics", "tied_move_count", "unplaced", "warnings"));
}

int FormatOf(const v1::Market& market) { return StoreFormatOf(WireMarket::Of(market).value()); }
int FormatOf(const v1::Matching& matching) { return StoreFormatOf(matching); }

TEST(StoredFieldsTest, OnlyWhatAnEarlierFormatWouldMisreadNeedsALaterOne) {
  const auto paths_of_format = [](int format, auto message) {
    std::string paths;
    for (const Leaf& leaf : LeavesOf(*message.GetDescriptor())) {
      message = static_cast<decltype(message)>(Text{leaf.texts[0]});
      if (FormatOf(message) == format) paths += leaf.path + " ";
    }
    return paths;
  };
  EXPECT_EQ(paths_of_format(2, v1::Market()),
            "leave_model.independent.rate_spread leave_model.independent.by_place.choices "
            "leave_model.independent.by_place.unplaced ");
  EXPECT_EQ(paths_of_format(2, v1::Matching()),
            "departures.settled extra_seats.key extra_seats.value ");
  EXPECT_EQ(paths_of_format(3, v1::Market()),
            "applicants.guaranteed_program "
            "programs.reserves.group programs.reserves.seats programs.reserves.exclusive "
            "programs.min_size programs.reversion.program programs.reversion.seats "
            "shared_caps.id shared_caps.preferences shared_caps.costs shared_caps.unmatched_cost "
            "shared_caps.capacity shared_caps.programs shared_caps.rank_labels ");
  EXPECT_EQ(paths_of_format(3, v1::Matching()), "");
  EXPECT_EQ(paths_of_format(4, v1::Market()),
            "couples.first couples.second couples.preferences.first couples.preferences.second ");
  EXPECT_EQ(paths_of_format(5, v1::Market()), "applicants.unlisted_count ");
}

TEST(StoredFieldsTest, MapsOfAnyTypeCount) {
  const auto map = [](const std::string& name, int number, const char* key, const char* value) {
    return absl::StrCat("field {name: '", absl::AsciiStrToLower(name), "' number: ", number,
                        " label: LABEL_REPEATED type_name: '", name, "Entry'} nested_type {name: '",
                        name, "Entry' options {map_entry: true} field {name: 'key' number: 1 ", key,
                        "} field {name: 'value' number: 2 ", value, "}} ");
  };
  google::protobuf::DescriptorPool pool;
  const auto* file = pool.BuildFile(
      Text{"name: 'maps' syntax: 'proto3' message_type {name: 'Maps' " +
           map("Texts", 1, "type: TYPE_STRING", "type: TYPE_STRING") +
           map("Messages", 2, "type: TYPE_INT32", "type_name: 'Inner'") +
           "} message_type {name: 'Inner' field {name: 'flag' number: 1 type: TYPE_BOOL}}"});
  ASSERT_NE(file, nullptr);
  google::protobuf::DynamicMessageFactory factory;
  const auto fingerprint = [&](const std::string& text) {
    const std::unique_ptr<google::protobuf::Message> message(
        factory.GetPrototype(file->message_type(0))->New());
    EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(text, message.get()));
    return Fingerprint(*message);
  };
  const std::vector<Leaf> leaves = LeavesOf(*file->message_type(0));
  ASSERT_THAT(leaves, testing::SizeIs(4));
  for (const auto& [path, texts] : leaves)
    EXPECT_NE(fingerprint(texts[0]), fingerprint(texts[1])) << path;
  EXPECT_EQ(fingerprint("messages {key: 1} messages {key: 2}"),
            fingerprint("messages {key: 2} messages {key: 1}"));
}

// The digests are those that release 0.1 stores.
TEST(StoredFieldsTest, ReleasedFingerprintsStay) {
  const v1::Market market = Text{R"(
      applicants {id: 'ann' preferences: 'north' costs: 1.5 unmatched_cost: 4}
      applicants {id: 'bob' preferences: 'north'}
      programs {id: 'north' preferences: ['ann', 'bob'] capacity: 2}
      leave_model {independent {applicants {key: 'bob' value: 0.2} applicants {key: 'ann' value: 0.1}
                                samples: 5 seed: 18446744073709551615}}
      tie_break: TIE_BREAK_LISTED_ORDER improve_ties: true applicant_weight: 0)"};
  EXPECT_EQ(absl::BytesToHexString(Fingerprint(market)),
            "f2a1b7f6d4419a65c44540116ea1d9f3e7b26cbcac7dc74c9c9be0d2b17566df");
  const v1::Matching matching = Text{R"(
      assignments {applicant: 'ann' program: 'north'} parent_matching: 'markets/m/matchings/first'
      departures {applicants: 'bob' capacities {key: 'north' value: 3}})"};
  EXPECT_EQ(absl::BytesToHexString(MatchingFingerprint(matching)),
            "977606f9ac7047371bfcc5e3274a270af72668ebeb86648fc178e4909d494124");
}

}  // namespace

}  // namespace steadymatch::server
