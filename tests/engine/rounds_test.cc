// Rounds by the waiting list: settled applicants, extra seats and amendments.

#include <algorithm>
#include <numeric>
#include <random>
#include <string>

#include "absl/strings/str_cat.h"
#include "steadymatch/tests/core/waiting_promises.h"
#include "steadymatch/tests/engine/engine_fixture.h"

namespace steadymatch::server {
namespace {

using steadymatch::testing::Draw;
using steadymatch::testing::Places;
using steadymatch::testing::PlainAgent;
using steadymatch::testing::PlainMarket;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

// A market of which each round sees only some agents, with the ids "a<i>" and "p<i>".
class AmendedSeason {
 public:
  explicit AmendedSeason(int seed) : random_(seed) {
    world_.applicants.resize(Draw(random_, 6, 30));
    world_.programs.resize(Draw(random_, 2, 7));
    for (const Role role : kRoles) {
      for (PlainAgent& agent : world_[role]) {
        DrawList(role, agent);
        present_[role].push_back(role == Role::kProgram || Draw(random_, 0, 3) > 0);
      }
    }
    for (PlainAgent& program : world_.programs) program.capacity = Draw(random_, 1, 4);
  }

  // Someone arrives or is struck off, and a list or a capacity changes.
  void Amend() {
    for (int i = 0; i < 3; ++i) present_.applicants[Pick(Role::kApplicant)] = true;
    const Role role = Draw(random_, 0, 5) == 0 ? Role::kProgram : Role::kApplicant;
    present_[role][Pick(role)] = false;
    DrawList(Role::kApplicant, world_.applicants[Pick(Role::kApplicant)]);
    world_.programs[Pick(Role::kProgram)].capacity = Draw(random_, 0, 4);
  }

  Agent Pick(Role role) { return Draw(random_, 0, std::ssize(world_[role]) - 1); }
  bool IsPresent(Role role, Agent agent) const { return present_[role][agent]; }

  // The absent have empty lists.
  PlainMarket Plain() const {
    PlainMarket plain = world_;
    for (const Role role : kRoles) {
      for (Agent agent = 0; agent < std::ssize(plain[role]); ++agent) {
        PlainAgent& own = plain[role][agent];
        for (int i = std::ssize(own.list) - 1; i >= 0; --i) {
          if (IsPresent(role, agent) && IsPresent(Opposite(role), own.list[i])) continue;
          own.list.erase(own.list.begin() + i);
          own.costs.erase(own.costs.begin() + i);
        }
      }
    }
    return plain;
  }

  v1::Market Message(bool backwards = false) const {
    const PlainMarket plain = Plain();
    v1::Market market;
    const auto fill = [&](Role role, Agent agent, auto& message) {
      message.set_id(Id(role, agent));
      for (const Agent other : plain[role][agent].list)
        message.add_preferences(Id(Opposite(role), other));
      for (const double cost : plain[role][agent].costs) message.add_costs(cost);
    };
    for (Agent agent = 0; agent < std::ssize(plain.applicants); ++agent) {
      if (IsPresent(Role::kApplicant, agent))
        fill(Role::kApplicant, agent, *market.add_applicants());
    }
    for (Agent agent = 0; agent < std::ssize(plain.programs); ++agent) {
      if (!IsPresent(Role::kProgram, agent)) continue;
      v1::Program& program = *market.add_programs();
      fill(Role::kProgram, agent, program);
      program.set_capacity(plain.programs[agent].capacity);
    }
    if (backwards) {
      std::ranges::reverse(*market.mutable_applicants());
      std::ranges::reverse(*market.mutable_programs());
    }
    return market;
  }

  static std::string Id(Role role, Agent agent) {
    return absl::StrCat(role == Role::kApplicant ? "a" : "p", agent);
  }
  static Agent Number(const std::string& id) { return std::stoi(id.substr(1)); }

  // Without the pairs that are not listed now.
  Places ListedPlacesOf(const v1::Matching& matching) const {
    const PlainMarket plain = Plain();
    Places places(plain.applicants.size(), kNobody);
    for (const v1::Assignment& pair : matching.assignments()) {
      const Agent applicant = Number(pair.applicant());
      const Agent program = Number(pair.program());
      if (std::ranges::count(plain.applicants[applicant].list, program) > 0 &&
          std::ranges::count(plain.programs[program].list, applicant) > 0) {
        places[applicant] = program;
      }
    }
    return places;
  }

 private:
  void DrawList(Role role, PlainAgent& agent) {
    agent.list.resize(world_[Opposite(role)].size());
    std::iota(agent.list.begin(), agent.list.end(), 0);
    for (int i = std::ssize(agent.list) - 1; i > 0; --i) {
      std::swap(agent.list[i], agent.list[Draw(random_, 0, i)]);
    }
    agent.list.resize(agent.list.size() - Draw(random_, 0, 1));
    agent.costs.clear();
    for (size_t i = 0; i < agent.list.size(); ++i) {
      agent.costs.push_back((i == 0 ? 1 : agent.costs.back()) + (Draw(random_, 0, 2) == 0));
    }
    agent.unmatched_cost = 1000;
  }

  std::mt19937 random_;
  PlainMarket world_;
  BySide<std::vector<bool>> present_;
};

TEST(Rounds, TheWaitingListKeepsItsPromisesThroughAmendments) {
  int late_places = 0;
  int moves = 0;
  int extra_seats = 0;
  for (int seed = 0; seed < 150; ++seed) {
    AmendedSeason season(seed);
    v1::Matching published = *Engine(season.Message(), {}).Solve();
    for (int round = 0; round < 4; ++round) {
      SCOPED_TRACE(absl::StrCat("seed ", seed, ", round ", round));
      season.Amend();
      const Agent leaver = season.Pick(Role::kApplicant);
      const Agent signer = season.Pick(Role::kApplicant);
      const auto ids = [&](Agent applicant) {
        return season.IsPresent(Role::kApplicant, applicant) ? absl::StrCat("'a", applicant, "'")
                                                             : "";
      };
      const std::string request = absl::StrCat(
          "{'policy': 'REMATCH_POLICY_WAITING_LIST', 'waiting_order': ", 1 + seed % 3,
          ", 'departures': {'applicants': [", ids(leaver), "], 'settled': [", ids(signer), "]}}");
      Engine engine(season.Message(), {});
      const v1::Matching repaired = engine.RematchAmended(published, request).value();
      EXPECT_EQ(PairsOf(repaired),
                PairsOf(*Engine(season.Message(true), {}).RematchAmended(published, request)));

      Departures gone;
      for (const std::string& id : repaired.departures().applicants())
        gone.applicants.push_back(season.Number(id));
      for (const std::string& id : repaired.departures().settled())
        gone.settled.push_back(season.Number(id));
      for (const std::string& id : published.departures().applicants()) {
        const Agent earlier = season.Number(id);
        EXPECT_EQ(gone.leavers().Include(Role::kApplicant, earlier),
                  season.IsPresent(Role::kApplicant, earlier));
      }
      const Places before = season.ListedPlacesOf(published);
      const Places after = season.ListedPlacesOf(repaired);
      for (const std::string& id : published.departures().settled()) {
        const Agent earlier = season.Number(id);
        if (before[earlier] != kNobody && earlier != leaver) {
          EXPECT_THAT(gone.settled, ::testing::Contains(earlier));
        }
      }
      ASSERT_EQ(steadymatch::testing::BrokenPromise(season.Plain(), before, gone, after), "");
      // The result is a matching of the amended market like any other.
      EXPECT_EQ(engine.Evaluate(repaired)->statistics().extra_seat_count(),
                repaired.statistics().extra_seat_count());

      for (const std::string& id : repaired.amendment().added_applicants()) {
        late_places += after[season.Number(id)] != kNobody;
      }
      moves += repaired.move_count();
      extra_seats += repaired.statistics().extra_seat_count();
      published = repaired;
    }
  }
  EXPECT_GT(late_places, 100);
  EXPECT_GT(moves, 100);
  EXPECT_GT(extra_seats, 100);
}

// ann and bob are at north, cy is at south and waits for north, and dee waits for both.
v1::Market QueueMarket() {
  return FromJson<v1::Market>(R"({
    'applicants': [{'id': 'ann', 'preferences': ['north', 'south']},
                   {'id': 'bob', 'preferences': ['north']},
                   {'id': 'cy', 'preferences': ['north', 'south']},
                   {'id': 'dee', 'preferences': ['north', 'south']}],
    'programs': [{'id': 'north', 'capacity': 2, 'preferences': ['ann', 'bob', 'cy', 'dee']},
                 {'id': 'south', 'preferences': ['ann', 'cy', 'dee']}],
    'leave_model': {'single': {'applicants': {'ann': 0.25, 'dee': 0.5}}}})");
}

std::string ChangesAsText(const v1::Matching& matching) {
  std::string text;
  for (const v1::Change& change : matching.changes()) {
    absl::StrAppend(&text, change.applicant(), ":", change.from_program(), ">", change.to_program(),
                    ":", v1::ChangeKind_Name(change.kind()).substr(sizeof("CHANGE_KIND")), " ");
  }
  return text;
}

TEST(Rounds, ACutLeavesExtraSeatsUntilEnoughHaveGone) {
  Engine engine(QueueMarket());
  const std::string cut =
      "{'policy': 'REMATCH_POLICY_WAITING_LIST', 'departures': {'capacities': {'north': 1}}";
  const v1::Matching over = *engine.Rematch(*engine.Solve(), cut + "}");
  EXPECT_EQ(PairsOf(over), "ann-north bob-north cy-south");
  EXPECT_EQ(over.extra_seats().at("north"), 1);
  EXPECT_EQ(
      engine.Rematch(*engine.Solve(), cut + ", 'changes_only': true}")->extra_seats().at("north"),
      1);

  const v1::Evaluation evaluation = *engine.Evaluate(over);
  EXPECT_EQ(evaluation.excesses(0).program(), "north");
  EXPECT_TRUE(evaluation.statistics().stable());
  EXPECT_EQ(evaluation.statistics().empty_seat_count(), 0);
  EXPECT_DOUBLE_EQ(evaluation.score().objective(), engine.Solve()->score().objective());
  EXPECT_THAT(engine.Explain(over, "cy")->missed(0).message(), HasSubstr("its seat and 1 more"));

  const v1::Matching later = *engine.Rematch(over, "{'departures': {'applicants': ['ann']}}");
  EXPECT_EQ(PairsOf(later), "bob-north cy-south");
  EXPECT_TRUE(later.extra_seats().empty());
  EXPECT_EQ(engine.AssessRisk(over)->waiting_order(), v1::WAITING_ORDER_LOTTERY);

  const std::string by_force = "{'policy': 'REMATCH_POLICY_FEWEST_MOVES'}";
  EXPECT_EQ(PairsOf(*engine.Rematch(over, by_force)), "ann-north cy-south");
  EXPECT_TRUE(Warns(*engine.Rematch(over, by_force), v1::WARNING_KIND_PLACES_TAKEN_AWAY));
  EXPECT_TRUE(Warns(*engine.AssessRisk(over, by_force), v1::WARNING_KIND_PLACES_TAKEN_AWAY));

  v1::Matching undeclared = over;
  undeclared.clear_extra_seats();
  EXPECT_THAT(LoadMatching(engine.market(), undeclared).status().message(),
              HasSubstr("capacity is 1"));
}

TEST(Rounds, TheSettledStayUntilTheyLoseTheirPlace) {
  Engine engine(QueueMarket());
  const std::string waiting = "{'policy': 'REMATCH_POLICY_WAITING_LIST', 'departures': ";
  const v1::Matching second = *engine.Rematch(
      *engine.Solve(), waiting + "{'settled': ['cy', 'ann'], 'applicants': ['ann']}}");
  EXPECT_EQ(PairsOf(second), "bob-north cy-south dee-north");
  EXPECT_THAT(second.departures().settled(), ElementsAre("cy"));
  EXPECT_EQ(second.statistics().blocking_pair_count(), 1);
  EXPECT_EQ(engine.Explain(second, "cy")->missed(0).reason(), v1::MISS_REASON_SETTLED);
  EXPECT_EQ(engine.Explain(second, "cy")->missed(0).waiting_position(), 0);
  for (const char* request : {"{}", "{'policy': 'REMATCH_POLICY_REOPTIMIZE'}"}) {
    EXPECT_THAT(engine.Rematch(second, request).status().message(), HasSubstr("\"cy\" is settled"));
    EXPECT_THAT(engine.AssessRisk(second, request).status().message(),
                HasSubstr("\"cy\" is settled"));
  }

  const v1::Matching third =
      *engine.Rematch(second, waiting + "{'programs': ['south'], 'applicants': ['bob']}}");
  EXPECT_EQ(PairsOf(third), "cy-north dee-north");
  EXPECT_TRUE(third.departures().settled().empty());
  EXPECT_TRUE(Warns(third, v1::WARNING_KIND_SETTLED_DISPLACED));
}

TEST(Rounds, TheSettledAloneMayOverfillARelaxedRepair) {
  Engine engine(QueueMarket());
  const v1::Matching result =
      *engine.Rematch(*engine.Solve(), R"({'policy': 'REMATCH_POLICY_RELAXED',
      'departures': {'settled': ['bob'], 'capacities': {'north': 0, 'south': 2}}})");
  EXPECT_EQ(PairsOf(result), "ann-south bob-north cy-south");
  EXPECT_EQ(result.extra_seats().at("north"), 1);
}

TEST(Rounds, AnAmendmentReportsWhatItCouldNotCarry) {
  const v1::Matching published = *Engine(QueueMarket()).Solve();
  Engine amended(FromJson<v1::Market>(R"({
    'applicants': [{'id': 'bob', 'preferences': ['west']}, {'id': 'cy', 'preferences': ['north']},
                   {'id': 'eve', 'preferences': ['north']}],
    'programs': [{'id': 'north', 'capacity': 2, 'preferences': ['bob', 'cy', 'eve']},
                 {'id': 'west', 'preferences': ['bob']}]})"));
  const v1::Matching result =
      *amended.RematchAmended(published, "{'departures': {'applicants': ['dee']}}");
  EXPECT_EQ(ChangesAsText(result),
            "bob:north>west:RELEASED cy:south>north:DISPLACED eve:>north:PLACED ann:north>:LEFT ");
  EXPECT_EQ(result.move_count(), 0);
  EXPECT_THAT(result.amendment().added_applicants(), ElementsAre("eve"));
  EXPECT_THAT(result.amendment().removed_applicants(), ElementsAre("ann", "dee"));
  EXPECT_THAT(result.amendment().removed_programs(), ElementsAre("south"));
  EXPECT_EQ(result.amendment().released_pairs(0).applicant(), "bob");
  EXPECT_TRUE(Warns(result, v1::WARNING_KIND_DOUBTFUL_AMENDMENT));

  EXPECT_THAT(LoadMatching(amended.market(), published).status().message(), HasSubstr("\"ann\""));
  EXPECT_THAT(amended.RematchAmended(published, "{'departures': {'applicants': ['anne']}}")
                  .status()
                  .message(),
              HasSubstr("\"anne\""));
}

TEST(Rounds, AnArrivalWithoutTheFlagAndACutThatTakesPlacesArePointedOut) {
  v1::Market market = QueueMarket();
  const v1::Matching published = *Engine(market).Solve();
  EXPECT_FALSE(
      Warns(*Engine(market).Rematch(published, "{}"), v1::WARNING_KIND_UNNAMED_APPLICANTS));
  EXPECT_TRUE(
      Warns(*Engine(market).Rematch(published, "{'departures': {'capacities': {'north': 1}}}"),
            v1::WARNING_KIND_PLACES_TAKEN_AWAY));
  market.add_applicants()->set_id("eve");
  EXPECT_TRUE(Warns(*Engine(market).Rematch(published, "{}"), v1::WARNING_KIND_UNNAMED_APPLICANTS));
}

TEST(Rounds, AnEarlierCapacityThatOverridesTheAmendedOneIsPointedOut) {
  Engine engine(QueueMarket());
  const v1::Matching cut =
      *engine.Rematch(*engine.Solve(), "{'departures': {'capacities': {'north': 1}}}");
  EXPECT_TRUE(Warns(*engine.RematchAmended(cut, "{}"), v1::WARNING_KIND_DOUBTFUL_AMENDMENT));
  EXPECT_FALSE(Warns(*engine.RematchAmended(cut, "{'departures': {'capacities': {'north': 3}}}"),
                     v1::WARNING_KIND_DOUBTFUL_AMENDMENT));
}

TEST(Rounds, MovesBetweenTiedProgramsAreCounted) {
  v1::Market market = QueueMarket();
  market.set_tie_break(v1::TIE_BREAK_LISTED_ORDER);
  market.mutable_applicants(2)->mutable_costs()->Resize(2, 1);
  Engine engine(market);
  const std::string ann_leaves = "{'departures': {'applicants': ['ann']}";
  EXPECT_EQ(engine.Rematch(*engine.Solve(), ann_leaves + "}")->tied_move_count(), 1);
  EXPECT_EQ(ChangesAsText(*engine.Rematch(*engine.Solve(), ann_leaves + ", 'policy': 4}")),
            "ann:north>:LEFT dee:>north:PLACED ");
}

TEST(Explain, GivesThePositionsAndTheChancesIfSheStays) {
  Engine engine(QueueMarket());
  const v1::Explanation dee = *engine.Explain(*engine.Solve(), "dee");
  const auto waits = [](int position, int count, double chance) {
    return ::testing::AllOf(::testing::Property(&v1::MissedProgram::waiting_position, position),
                            ::testing::Property(&v1::MissedProgram::waiting_count, count),
                            ::testing::Property(&v1::MissedProgram::offer_probability, chance));
  };
  EXPECT_THAT(dee.missed(), ElementsAre(waits(2, 2, 0), waits(1, 1, 0.5)));
  EXPECT_THAT(engine.Explain(*engine.Solve(), "cy")->missed(), ElementsAre(waits(1, 2, 0.25)));
}

}  // namespace
}  // namespace steadymatch::server
