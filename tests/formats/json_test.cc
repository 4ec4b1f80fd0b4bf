#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>
#include <string>

#include "absl/strings/str_cat.h"
#include "google/protobuf/util/json_util.h"
#include "steadymatch/client/formats/json/json.h"
#include "steadymatch/tests/formats/forms.h"
#include "steadymatch/tests/formats/import_support.h"
#include "steadymatch/v1/matching_service.pb.h"

namespace steadymatch::formats {
namespace {

using google::protobuf::FieldDescriptor;

// NOLINTNEXTLINE(misc-no-recursion): no message contains itself.
void FillRandomly(google::protobuf::Message& message, std::mt19937_64& random) {
  const auto& reflection = *message.GetReflection();
  for (int i = 0; i < message.GetDescriptor()->field_count(); ++i) {
    const FieldDescriptor* field = message.GetDescriptor()->field(i);
    for (int count = static_cast<int>(random() % 3); count > 0; --count) {
      const auto store = [&](auto set, auto add, const auto& value) {
        (reflection.*(field->is_repeated() ? add : set))(&message, field, value);
      };
      using google::protobuf::Reflection;
      const bool is_time = message.GetDescriptor() == google::protobuf::Timestamp::descriptor();
      const auto number = static_cast<int32_t>(is_time ? random() % 1'000'000'000 : random());
      switch (field->cpp_type()) {
        case FieldDescriptor::CPPTYPE_MESSAGE:
          if (field->is_map() && reflection.FieldSize(message, field) > 0) break;
          FillRandomly(field->is_repeated() ? *reflection.AddMessage(&message, field)
                                            : *reflection.MutableMessage(&message, field),
                       random);
          break;
        case FieldDescriptor::CPPTYPE_STRING:
          store(&Reflection::SetString, &Reflection::AddString,
                absl::StrCat("\"\\\n\x1B\u009B\U0001F600", number));
          break;
        case FieldDescriptor::CPPTYPE_DOUBLE:
          store(&Reflection::SetDouble, &Reflection::AddDouble,
                number * std::vector{1.0, 1e-17, 1e200, 0.1}[random() % 4]);
          break;
        case FieldDescriptor::CPPTYPE_INT32:
          store(&Reflection::SetInt32, &Reflection::AddInt32, number);
          break;
        case FieldDescriptor::CPPTYPE_INT64:
          store(&Reflection::SetInt64, &Reflection::AddInt64, number);
          break;
        case FieldDescriptor::CPPTYPE_UINT64:
          store(&Reflection::SetUInt64, &Reflection::AddUInt64, random());
          break;
        case FieldDescriptor::CPPTYPE_BOOL:
          store(&Reflection::SetBool, &Reflection::AddBool, number > 0);
          break;
        case FieldDescriptor::CPPTYPE_ENUM:
          store(&Reflection::SetEnumValue, &Reflection::AddEnumValue,
                static_cast<int>(random() % 7));
          break;
        default:
          FAIL() << "json_reader.cc and json_writer.cc do not know the type of "
                 << field->full_name();
      }
    }
  }
}

// Each of us reads what the other writes, for every request and response of the service.
TEST(JsonTest, AgreesWithProtobufOnRandomMessages) {
  std::mt19937_64 random(1);
  const auto& service = *v1::SolveRequest::descriptor()->file()->service(0);
  int filled = 0;
  for (int round = 0; round < 20 * service.method_count(); ++round) {
    const auto& method = *service.method(round % service.method_count());
    const auto& prototype = *google::protobuf::MessageFactory::generated_factory()->GetPrototype(
        random() % 2 == 0 ? method.input_type() : method.output_type());
    const std::unique_ptr<google::protobuf::Message> message(prototype.New());
    const std::unique_ptr<google::protobuf::Message> copy(prototype.New());
    FillRandomly(*message, random);
    filled += message->ByteSizeLong() > 0;

    const std::string ours = ToJson(*message, round % 2 == 0 ? Zeros::kPrint : Zeros::kOmit);
    ASSERT_TRUE(google::protobuf::util::JsonStringToMessage(ours, copy.get()).ok()) << ours;
    ASSERT_EQ(copy->DebugString(), message->DebugString());
    std::string theirs;
    ASSERT_TRUE(google::protobuf::util::MessageToJsonString(*message, &theirs).ok());
    for (const std::string& json : {ours, theirs}) {
      // `copy` holds the answer already, so it shows only that nothing is added to old content.
      const std::unique_ptr<google::protobuf::Message> blank(prototype.New());
      for (google::protobuf::Message* target : {blank.get(), copy.get()}) {
        ASSERT_EQ(ParseJson(json, "m", *target), absl::OkStatus()) << json;
        ASSERT_EQ(target->DebugString(), message->DebugString());
      }
    }
  }
  EXPECT_GT(filled, 200);
}

TEST(JsonTest, TheSerializedPartsCompleteAMarket) {
  std::mt19937_64 random(1);
  int with_rates = 0;
  for (int round = 0; round < 300; ++round) {
    v1::Market market;
    FillRandomly(market, random);
    v1::Market rest;
    SerializedParts parts;
    ASSERT_EQ(ParseJson(ToJson(market), "m", rest, parts), absl::OkStatus());
    EXPECT_EQ(rest.applicants_size() + rest.programs_size(), 0);
    with_rates += !parts.applicants_leave_rates.empty();
    ASSERT_TRUE(rest.MergeFromString(parts.agents + parts.applicants_leave_rates));
    EXPECT_EQ(ToJson(rest), ToJson(market));
  }
  EXPECT_GT(with_rates, 5);
}

TEST(JsonTest, TakesEverySpellingOfProto3) {
  const std::string json =
      R"({"programs": [{"\u0069d": "é", "capacity": 2e0, "costs": ["NaN", "-Infinity", "1.5"],
      "unmatchedCost": null}, {"capacity": "3"}], "tieBreak": 3, "lottery_seed": 18446744073709551615, "applicants": null})";
  for (const std::string& bytes :
       {json, "\uFEFF" + json, Encode("\uFEFF" + json, "UTF-16BE"), Encode(json, "UTF-16LE")}) {
    v1::Market market;
    ASSERT_EQ(ParseJson(bytes, "m", market), absl::OkStatus());
    EXPECT_EQ(
        market.ShortDebugString(),
        R"(programs { id: "\303\251" costs: nan costs: -inf costs: 1.5 capacity: 2 } programs { capacity: 3 } )"
        "tie_break: TIE_BREAK_LISTED_ORDER lottery_seed: 18446744073709551615");
  }
}

TEST(JsonTest, SaysWhereAndWhy) {
  for (
      const auto& [json, fault] : std::map<std::string, std::string>{
          {"{\"programs\": [{},\n {\"id\": \"é\", \"capacty\": 3}]}",
           R"(m, line 2, column 14, in programs[1] ("é"): Program has no field "capacty"; the nearest is "capacity")"},
          {R"({"tie_break": 1, "tieBreak": 2})", R"(column 18: "tieBreak" is repeated)"},
          {R"({"leave_model": {"single": {"programs": {"a": 1, "a": 2}}}})",
           R"(in leave_model.single.programs: "a" is repeated)"},
          {R"({"leave_model": {"single": {"programs": {"a": null}}}})",
           R"(programs["a"]: expected a number)"},
          {R"({"leave_model": {"single": {"applicants": {"b": 0, "c": 0, "a": 0, "b": 0}}}})",
           R"("b" is repeated)"},
          {R"({"leave_model": {"independent": {"applicants": {"a": "x"}}}})",
           R"(applicants["a"]: expected a number)"},
          {R"({"leave_model": {"single": {}, "joint": {}}})", "exclude each other"},
          {R"({"applicants": [{"id": "a", "preferences": ["x", 7]}]})",
           R"(applicants[0] ("a").preferences[1]: expected a string in quotes, found "7")"},
          {R"({"applicants": {}})", "expected a list, found an object"},
          {R"({"applicants": [null]})", "expected an object"},
          {R"({"programs": [{"capacity": 1.5}]})", "expected a whole number"},
          {R"({"programs": [{"capacity": 2147483648}]})", "expected a whole number"},
          {R"({"programs": [{"capacity": 01}]})", "expected a whole number"},
          {R"({"lottery_seed": -1})", "expected a whole number"},
          {R"({"program_weight": NaN})", "expected a number"},
          {R"({"program_weight": 1e999})", "expected a number"},
          {R"({"improve_ties": "true"})", "expected true or false"},
          {R"({"norm": "L1"})", "one of NORM_UNSPECIFIED, NORM_L1, NORM_L2"},
          {R"({"name": "\x"})", "escape"},
          {"{\"norm\": 1\n\"name\": \"\"}", "line 2, column 1: not valid JSON"},
          {R"({"norm": 1,})", "not valid JSON"},
          {"{\n\"name\": \"a,\n\"norm\": 1}",
           "line 2, column 9: a quote on this line is not closed"},
          {"{\"applicants\":\n[{}", "line 2"},
          {"{\"applicants\":\n[", "ends before the [ of line 2 is closed"},
          {"{} {}", "column 4: text follows"},
          {"{} x", "column 4: text follows"},
          {"{\"name\":\n\"\xE9\"}", "line 2: this is not valid UTF-8"},
          {"[]", "starts with {"},
          {" \n", "empty"}}) {
    v1::Market market;
    EXPECT_THAT(FaultLines(ParseJson(json, "m", market)), testing::HasSubstr(fault)) << json;
    SerializedParts parts;
    EXPECT_THAT(FaultLines(ParseJson(json, "m", market, parts)), testing::HasSubstr(fault)) << json;
  }
}

TEST(JsonTest, PrintsZerosAndOneItemToALine) {
  v1::JointLeavers joint;
  joint.add_scenarios()->add_applicants("\x1B");
  joint.add_scenarios()->set_probability(0.1);
  EXPECT_EQ(ToJson(joint), R"({
  "scenarios": [
    {"probability": 0, "applicants": ["\u001b"], "programs": []},
    {"probability": 0.1, "applicants": [], "programs": []}
  ]
}
)");
}

}  // namespace
}  // namespace steadymatch::formats
