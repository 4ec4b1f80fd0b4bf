// Rules from spreadsheets: each is read, or refused by name.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <string>
#include <utility>
#include <vector>

#include "steadymatch/tests/formats/import_support.h"

namespace steadymatch::formats {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

constexpr char kPupils[] = "Pupil,FSM,Choice 1,Choice 2\nAl,Y,Oak,Elm\nBo,N,Oak,Elm\n";
constexpr char kSchools[] = "School,Capacity,Reserved: FSM\nOak,10,2\nElm,20,3\n";

// `cells` are Oak's, under `headings`.
Outcome WithSchoolColumns(const std::string& headings, const std::string& cells) {
  return Import(
      {{"a", kPupils}, {"p", "School,Capacity," + headings + "\nOak,10," + cells + "\nElm,20\n"}});
}

Outcome WithGroupColumn(const std::string& heading, const std::string& al, const std::string& bo) {
  return Import({{"a", "Pupil," + heading + ",Choice 1\nAl," + al + ",Oak\nBo," + bo + ",Elm\n"},
                 {"p", kSchools}});
}

TEST(RuleColumnsTest, AProgramsRulesAreReadUnderTheirUsualHeadings) {
  const std::string soft = R"(reserves { group: "FSM" seats: 2 })";
  const std::string exclusive = R"(reserves { group: "FSM" seats: 2 exclusive: true })";
  const std::vector<std::array<std::string, 3>> cases = {
      {"Reserved: FSM", "2", soft},
      {"Reserved: FSM", "25%", soft},
      {"FSM reserve %", "20", soft},
      {"Reserved for,Reserved seats", "FSM,2", soft},
      {"Reserved: FSM,Exclusive", "2,no", soft},
      {"Exclusive: FSM", "2", exclusive},
      {"Reserved: FSM,Exclusive", "2,yes", exclusive},
      {"Reserved: FSM,Reserve type", "2,hard", exclusive},
      {"Reserved for,Reserved seats,Exclusive", "FSM,2,1", exclusive},
      {"Reserved: FSM,Open seats first", "2,yes", soft + " open_seats_first: true"},
      {"Min", "3", "min_size: 3"},
      {"Minimum group size", "3", "min_size: 3"},
      {"Reverts to,Reverting seats", "Elm,4", R"(reversion { program: "Elm" seats: 4 })"},
      {"Unfilled seats go to", "Elm", R"(reversion { program: "Elm" seats: 10 })"},
      {"Minimum grade", "3", ""},
  };
  for (const auto& [headings, cells, rules] : cases) {
    const Outcome outcome = WithSchoolColumns(headings, cells);
    ASSERT_EQ(outcome.market.programs_size(), 2) << headings << ": " << outcome.text;
    v1::Program oak = outcome.market.programs(0);
    oak.clear_id();
    oak.clear_capacity();
    oak.clear_preferences();
    oak.clear_costs();
    EXPECT_EQ(oak.ShortDebugString(), rules) << headings;
  }
}

TEST(RuleColumnsTest, WhatCannotBeReadAsARuleIsRefused) {
  const std::vector<std::array<std::string, 3>> cases = {
      {"Reserved: FSM", "2 seats", "\"2 seats\" is not a whole number"},
      {"Reserved: FSM", "two", "\"two\" is not a whole number"},
      {"Reserved: FSM", "11", "its capacity is only 10"},
      {"FSM reserve %", "0.2", "write it with %"},
      {"Reserved seats", "2", "for whom"},
      {"Reserved: FSM,Exclusive", "2,perhaps", "is not yes, no, exclusive or soft"},
      {"Reserved: FSM,Reserved for", "2,SEN", "would have no effect"},
      {"Minimum size", "2+", "\"2+\" is not a whole number"},
      {"Minimum size", "11", "its capacity is only 10"},
      {"Reverts to", "Elms", "the nearest is \"Elm\""},
      {"Reverting seats", "2", "where do these seats go"},
      {"FSM target", "2", "Reserved: GROUP"},
      {"Min FSM", "2", "Reserved: GROUP"},
      {"FSM quota", "2", "Reserved: GROUP"},
  };
  for (const auto& [headings, cells, fault] : cases) {
    EXPECT_THAT(WithSchoolColumns(headings, cells).text, HasSubstr(fault)) << headings;
  }
}

TEST(RuleColumnsTest, AShareOfNoSeatIsPointedOut) {
  EXPECT_THAT(WithSchoolColumns("Reserved: FSM", "5%").account,
              HasSubstr("\"5%\" rounds down to no seat"));
}

TEST(RuleColumnsTest, TheReservesShowWhichColumnHasTheGroups) {
  const std::vector<std::array<std::string, 3>> cases = {
      {"FSM", "Y", "N"},
      {"FSM eligible?", "Yes", "No"},
      {"fsm", "Eligible", "Not eligible"},
      {"Groups", "f.s.m.", "none"},
      {"Flags", "FSM", ""},
  };
  for (const auto& [heading, al, bo] : cases) {
    const Outcome outcome = WithGroupColumn(heading, al, bo);
    ASSERT_EQ(outcome.market.applicants_size(), 2) << heading << ": " << outcome.text;
    EXPECT_THAT(outcome.market.applicants(0).groups(), ElementsAre("FSM")) << heading;
    EXPECT_THAT(outcome.market.applicants(1).groups(), IsEmpty()) << heading;
  }
}

TEST(RuleColumnsTest, AClaimIsNotLostInSilence) {
  EXPECT_THAT(WithGroupColumn("FSM", "Free", "Paid").text, HasSubstr("is not yes or no"));
  EXPECT_THAT(WithGroupColumn("Class", "7a", "7b").text, HasSubstr("no column says who is in it"));
  for (const std::string slip : {"FMS", "FSM & EAL"}) {
    EXPECT_THAT(WithGroupColumn("Groups", "FSM", slip).account,
                HasSubstr("no seats are reserved for \"" + slip + "\""));
  }
}

TEST(RuleColumnsTest, AGuaranteedPlaceIsNoChoice) {
  const auto import = [](const std::string& heading, const std::string& school) {
    return Import({{"a", "Pupil," + heading + ",1st,2nd\nAl," + school + ",Oak,Elm\nBo,,Oak,Elm\n"},
                   {"p", "School,Capacity\nOak,1\nElm,1\n"}});
  };
  EXPECT_EQ(import("Guaranteed school", "elm").market.applicants(0).guaranteed_program(), "Elm");
  EXPECT_THAT(import("Guaranteed school", "Elms").text, HasSubstr("the nearest is \"Elm\""));
  EXPECT_THAT(import("Right to return", "Elm").text,
              HasSubstr("--guarantee-column 'Right to return'"));
}

Outcome WithCaps(const std::string& projects, const std::string& caps = "") {
  Files files = {{"a", "Student,Merit,Choice 1\nAl,60,P1\nBo,70,P2\n"}, {"p", projects}};
  if (caps.empty()) return Import(files);
  files["staff"] = caps;
  return Import(files, {.shared_caps_path = "staff"});
}

constexpr char kSupervised[] = "Project,Supervisor,Max\nP1,Ng,2\nP2,Ng,2\n";

TEST(RuleColumnsTest, CapsComeFromAColumnOrAFile) {
  for (const Outcome& outcome :
       {WithCaps(kSupervised, "Supervisor,Max students\nNg,3\n"), WithCaps(kSupervised, "Ng,3\n"),
        WithCaps("Project,Max\nP1,2\nP2,2\n", "Name,Capacity,Projects\nNg,3,P1; P2\n"),
        WithCaps("Project,Supervisor,Max,Supervisor's max\nP1,Ng,2,3\nP2,ng,2,\n"),
        WithCaps("Project,Supervisor,Max,Max load\nP1,Ng,2,3\nP2,Ng,2,3\n")}) {
    ASSERT_EQ(outcome.market.shared_caps_size(), 1) << outcome.text;
    const v1::SharedCap& cap = outcome.market.shared_caps(0);
    EXPECT_EQ(cap.capacity(), 3);
    EXPECT_THAT(cap.programs(), ElementsAre("P1", "P2"));
    EXPECT_THAT(cap.preferences(), ElementsAre("Bo", "Al"));
  }
  EXPECT_THAT(WithCaps(kSupervised).market.shared_caps(), IsEmpty());
}

TEST(RuleColumnsTest, ACapThatWouldNotHoldIsRefusedOrPointedOut) {
  EXPECT_THAT(WithCaps(kSupervised, "Name,Max\nNgo,3\n").text,
              AllOf(HasSubstr("no cap for \"Ng\""), HasSubstr("nearest is \"Ngo\"")));
  const std::string with_limits = "Project,Supervisor,Max,Supervisor's max\nP1,Ng,2,3\n";
  EXPECT_THAT(WithCaps(with_limits + "P2,Ng,2,4\n").text, HasSubstr("has the limit 3 elsewhere"));
  EXPECT_THAT(WithCaps(with_limits + "P2,Ng & Roy,2,3\n").text, HasSubstr("one cap at most"));
  EXPECT_THAT(WithCaps(with_limits + "P2,,2,\n").account, HasSubstr("no shared cap counts \"P2\""));
  EXPECT_THAT(WithCaps(with_limits + "P2,none,2,\n").account,
              testing::Not(HasSubstr("no shared cap")));
  EXPECT_THAT(WithCaps(kSupervised, "Name,Max projects\nNg,3\n").account,
              HasSubstr("counts applicants, not programs"));
  EXPECT_THAT(WithCaps(kSupervised, "Name,Min,Max\nNg,1,3\n").account,
              HasSubstr("a shared cap has no minimum"));
}

}  // namespace
}  // namespace steadymatch::formats
