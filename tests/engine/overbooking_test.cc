// Overbooking and plans, checked by seasons that the tests draw and repair themselves.

#include <algorithm>
#include <random>
#include <string>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/mechanism/plan.h"
#include "steadymatch/core/waiting/waiting_list_repair.h"
#include "steadymatch/server/engine/loaded_market.h"
#include "steadymatch/tests/engine/engine_fixture.h"

namespace steadymatch::server {
namespace {

using ::testing::HasSubstr;

constexpr char kTenthLeave[] =
    "{'independent': {'default_applicant_probability': 0.1, 'samples': 80}}";

v1::Market District(uint64_t seed, int32_t priority_classes = 0,
                    const std::string& leave_model = kTenthLeave) {
  v1::Market market = generate::Generate({.shape = generate::Shape::kCity,
                                          .seed = seed,
                                          .applicants = 400,
                                          .programs = 8,
                                          .choices = 4,
                                          .priority_classes = priority_classes})
                          .value();
  *market.mutable_leave_model() = FromJson<v1::LeaveModel>(leave_model);
  return market;
}

struct Outcome {
  double moves = 0;
  double overfull_share = 0;
};

// `rate_of` gives the probability of leaving for a choice, or for 0 if unplaced.
template <typename Rate>
Outcome Simulate(const Engine& engine, const v1::Matching& matching, WaitingOrder order,
                 Rate rate_of) {
  constexpr int kSeasons = 200;
  const Market& market = engine.market().market();
  const LoadedMatching published = LoadMatching(engine.market(), matching).value();
  const Round round(market);
  WaitingListRepair repair(round, published, order);
  std::mt19937 random(7);
  Work work;
  Outcome mean;
  for (int season = 0; season < kSeasons; ++season) {
    Departures gone;
    for (Agent applicant = 0; applicant < market.applicants().size(); ++applicant) {
      const Entry place = published.matching[applicant];
      const double rate = rate_of(place == kUnplaced ? 0 : market.applicants().rank[place]);
      if (random() < rate * std::mt19937::max()) gone.applicants.push_back(applicant);
    }
    EXPECT_TRUE(repair.Run(gone, work).ok());
    const Matching& repaired = repair.seating().matching();
    for (Agent applicant = 0; applicant < market.applicants().size(); ++applicant) {
      const Entry place = published.matching[applicant];
      if (place != kUnplaced && repaired[applicant] != kUnplaced && repaired[applicant] != place) {
        mean.moves += 1.0 / kSeasons;
      }
    }
    const Round later(market, gone);
    const Audit audit(later, repaired);
    EXPECT_TRUE(audit.FindInstabilities().stable());
    mean.overfull_share +=
        1.0 * audit.FindExtraSeats().size() / market.programs().size() / kSeasons;
  }
  return mean;
}

double Tenth(int32_t /*choice*/) { return 0.1; }

TEST(Overbooking, KeepsItsPromiseUnderEveryOrderAndSavesMoves) {
  for (int seed = 0; seed < 4; ++seed) {
    SCOPED_TRACE(seed);
    v1::Market market = District(seed, /*priority_classes=*/seed % 2 * 3);
    for (v1::Applicant& applicant : *market.mutable_applicants()) {
      for (int i = 0; seed >= 2 && i < 4; ++i) applicant.add_costs(i < 2 ? 1 : 2);
    }
    Engine engine(market, {});
    const v1::Matching plain = *engine.Solve("{'goal': 'GOAL_APPLICANT_OPTIMAL'}");
    const v1::Matching overbooked = *engine.Solve("{'overbook_risk': 0.05}");
    EXPECT_TRUE(plain.extra_seats().empty());
    EXPECT_TRUE(overbooked.statistics().stable());
    EXPECT_EQ(overbooked.overbooking().prices_size(), seed % 2 == 0 ? 1 : 3);
    for (const v1::OverbookingPrice& price : overbooked.overbooking().prices()) {
      const auto order = static_cast<WaitingOrder>(price.waiting_order() - 1);
      const Outcome with = Simulate(engine, overbooked, order, Tenth);
      const Outcome without = Simulate(engine, plain, order, Tenth);
      EXPECT_LE(with.overfull_share, 0.05);
      EXPECT_LT(with.moves, 0.8 * without.moves);
      EXPECT_NEAR(price.overbooked().moves(), with.moves, 0.25 * with.moves + 1);
      EXPECT_NEAR(price.plain().moves(), without.moves, 0.15 * without.moves);
      const Outcome half = Simulate(engine, overbooked, order, [](int32_t) { return 0.05; });
      EXPECT_NEAR(price.overbooked_if_half_leave().overfull_share(), half.overfull_share, 0.08);
      EXPECT_GE(price.overbooked_if_half_leave().extra_seats_p95(),
                price.overbooked_if_half_leave().extra_seats());
    }
  }
}

// Overbooking moves people up to places from which fewer leave.
TEST(Overbooking, KeepsItsPromiseWhereLeavingFollowsThePlace) {
  Engine engine(
      District(1, 0, "{'independent': {'by_place': {'choices': [0.06, 0.3]}, 'samples': 80}}"), {});
  const v1::Matching overbooked =
      *engine.Solve("{'overbook_risk': 0.1, 'goal': 'GOAL_PROGRAM_OPTIMAL'}");
  EXPECT_GT(overbooked.statistics().extra_seat_count(), 10);
  const auto rate_of = [](int32_t choice) { return choice == 1 ? 0.06 : 0.3; };
  EXPECT_LE(Simulate(engine, overbooked, WaitingOrder::kLottery, rate_of).overfull_share, 0.1);
}

TEST(Overbooking, TakesLessRiskWhenAskedOrUnsureOfTheRate) {
  const auto over_if_half_leave = [](const std::string& request) {
    const v1::Matching matching = *Engine(District(1), {}).Solve(request);
    return matching.overbooking().prices(0).overbooked_if_half_leave().extra_seats();
  };
  const double usual = over_if_half_leave("{'overbook_risk': 0.2}");
  EXPECT_LT(over_if_half_leave("{'overbook_risk': 0.01}"), usual / 2);
  EXPECT_EQ(over_if_half_leave("{'overbook_risk': 0}"), 0);
  EXPECT_LT(over_if_half_leave("{'overbook_risk': 0.2, 'leave_model': {'independent': "
                               "{'default_applicant_probability': 0.1, 'rate_spread': 0.8}}}"),
            usual);
}

TEST(Overbooking, StaysWithinEachProgramsBoundWithAnyNumberOfThreads) {
  v1::Market market = District(1);
  const std::string request = "{'overbook_risk': 0.2}";
  const v1::Matching unbounded = *Engine(market, {}).Solve(request);
  ASSERT_GE(unbounded.extra_seats_size(), 3);
  int32_t bound = 0;
  for (v1::Program& program : *market.mutable_programs()) {
    if (bound < 2 && unbounded.extra_seats().contains(program.id())) {
      ASSERT_GT(unbounded.extra_seats().at(program.id()), bound);
      program.set_max_extra_seats(bound++);
    }
  }
  Engine engine(market, {}, /*threads=*/3);
  const v1::Matching bounded = *engine.Solve(request);
  for (const v1::Program& program : market.programs()) {
    if (!program.has_max_extra_seats()) continue;
    const auto found = bounded.extra_seats().find(program.id());
    EXPECT_EQ(found == bounded.extra_seats().end() ? 0 : found->second, program.max_extra_seats());
  }
  EXPECT_EQ(bounded.DebugString(), Engine(market, {}, /*threads=*/1).Solve(request)->DebugString());
  EXPECT_DOUBLE_EQ(engine.Evaluate(bounded)->score().objective(), bounded.score().objective());
  EXPECT_EQ(PairsOf(*engine.Rematch(bounded, "{}")), PairsOf(bounded));
}

TEST(Overbooking, RefusesWhatItCannotDo) {
  Engine engine(PaperMarket());
  for (const auto& [request, cause] :
       {std::pair{"{'overbook_risk': 1.5}", "overbook_risk: is 1.5"},
        {"{'overbook_risk': 1e-9}", "overbook_risk: is 1e-09"},
        {"{'overbook_risk': 0.05, 'relaxed': true}", "relaxed: cannot be overbooked"},
        {"{'overbook_risk': 0.05, 'leave_model': {}}", "lets nobody leave"},
        {"{'waiting_order': 1}", "needs overbook_risk"},
        {"{'leave_model': {'independent': {'rate_spread': 2}}}", "rate_spread: is 2"},
        {"{'leave_model': {'independent': {'by_place': {}}}}", "by_place.choices"},
        {"{'leave_model': {'independent': {'by_place': {'choices': [0.1, 7]}}}}",
         "choices[1]: is 7"},
        {"{'leave_model': {'independent': {'by_place': {'choices': [0.1]}, "
         "'default_applicant_probability': 0.1}}}",
         "only one of them"}}) {
    EXPECT_THAT(engine.Solve(request).status().message(), HasSubstr(cause));
  }
  v1::Market market = PaperMarket();
  market.mutable_programs(1)->set_max_extra_seats(-1);
  EXPECT_EQ(ValidateMarket(WireMarket::Of(market).value()).faults(0).field(),
            "programs[1].max_extra_seats");
}

TEST(Overbooking, StopsWhenItIsCancelled) {
  const Engine engine(District(1), {});
  int polls = 0;
  Work work(1, [&] { return ++polls < 3 ? absl::OkStatus() : absl::CancelledError(); });
  const auto request = FromJson<v1::SolveRequest>("{'overbook_risk': 0.0001}");
  EXPECT_TRUE(absl::IsCancelled(Solve(engine.market(), request, work).status()));
  EXPECT_THAT(work.progress().stage, HasSubstr("Rehearsing"));
  EXPECT_EQ(work.progress().total, 40'000);
}

TEST(Plan, ItsRowsAreWhatSolveGivesAndItsFirstIsTheUsualPractice) {
  Engine engine(District(1, /*priority_classes=*/3), {});
  const v1::Plan plan = *engine.PlanSeason("{'overbook_risks': [0.05]}");
  std::string rows;
  for (const v1::PlanRow& row : plan.rows()) {
    absl::StrAppend(&rows, row.publishing(), row.policy(), row.waiting_order(), " ");
    EXPECT_EQ(row.figures().blocking_pairs() > 0, row.policy() == v1::REMATCH_POLICY_RELAXED);
  }
  EXPECT_EQ(rows, "100 141 142 143 110 130 241 210 341 441 443 ");

  const v1::OverbookingPrice price =
      engine.Solve("{'overbook_risk': 0.05, 'waiting_order': 3}")->overbooking().prices(0);
  EXPECT_EQ(plan.rows(10).figures().DebugString(), price.overbooked().DebugString());
  EXPECT_EQ(plan.rows(10).extra_seats_if_half_leave(),
            price.overbooked_if_half_leave().extra_seats());
  EXPECT_EQ(plan.rows(3).figures().DebugString(), price.plain().DebugString());
  // All stable matchings of one season place the same people.
  EXPECT_EQ(plan.rows(0).figures().placed(), plan.rows(4).figures().placed());
  EXPECT_GE(plan.rows(0).figures().moves(), plan.rows(4).figures().moves());
  EXPECT_LT(plan.rows(3).figures().moves(), 0.6 * plan.rows(0).figures().moves());
  EXPECT_EQ(plan.rows(plan.recommended_row()).publishing(), v1::PUBLISHING_OVERBOOKED);

  EXPECT_THAT(engine.PlanSeason("{'leave_model': {}}").status().message(),
              HasSubstr("nobody leave"));
  EXPECT_THAT(engine.PlanSeason("{'season_count': -1}").status().message(),
              HasSubstr("season_count"));
}

TEST(Plan, RecommendsTheFewestMovesThatCostNothingElse) {
  const auto row = [](double moves, auto figure, double value) {
    PlanRow made = {.figures = {.moves = moves, .placed = 1000, .first_choices = 500}};
    made.figures.*figure = value;
    return made;
  };
  std::vector rows = {
      row(100, &SeasonFigures::extra_seats, 0), row(0, &SeasonFigures::blocking_pairs, 1),
      row(1, &SeasonFigures::placed, 998), row(2, &SeasonFigures::first_choices, 494)};
  EXPECT_EQ(RecommendedRow(rows), 0);
  rows.push_back(row(20, &SeasonFigures::extra_seats, 4));
  rows.push_back(row(59, &SeasonFigures::first_choices, 496));
  EXPECT_EQ(RecommendedRow(rows), 5);
  rows.push_back(row(28, &SeasonFigures::extra_seats, 3));
  EXPECT_EQ(RecommendedRow(rows), 6);
  rows.push_back(row(57.9, &SeasonFigures::extra_seats, 0));
  EXPECT_EQ(RecommendedRow(rows), 6);
}

}  // namespace
}  // namespace steadymatch::server
