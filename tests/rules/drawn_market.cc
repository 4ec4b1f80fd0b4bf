#include "steadymatch/tests/rules/drawn_market.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "steadymatch/tests/core/plain_market.h"

namespace steadymatch::testing {
namespace {

class MarketDrawer {
 public:
  MarketDrawer(std::mt19937& random, const MarketRecipe& recipe)
      : random_(random), recipe_(recipe), scores_(recipe.programs + recipe.caps) {
    const int most = std::max({recipe.applicants, recipe.programs, recipe.caps});
    for (int number = 0; number < most; ++number) ids_.push_back(std::to_string(number));
    spec_.lottery_seed = random();
    spec_.tie_break = Chance(50) ? TieBreak::kSingleLottery : TieBreak::kMultipleLottery;
  }

  absl::StatusOr<Market> Build() {
    for (int program = 0; program < recipe_.programs; ++program) AddProgram(program);
    AddReversions();
    AddCaps();
    for (int applicant = 0; applicant < recipe_.applicants; ++applicant) AddApplicant(applicant);
    for (int couple = 0; couple < recipe_.couples; ++couple) AddCouple(2 * couple, 2 * couple + 1);
    for (int lister = 0; lister < std::ssize(scores_); ++lister) WriteList(lister);
    return Market::Create(spec_);
  }

 private:
  static constexpr const char* kGroups[] = {"x", "y", "z"};

  bool Chance(int percent) { return Draw(random_, 0, 99) < percent; }

  std::vector<int> SomePrograms(int count) {
    std::vector<int> programs(recipe_.programs);
    std::iota(programs.begin(), programs.end(), 0);
    count = std::min(count, recipe_.programs);
    for (int i = 0; i < count; ++i) {
      std::swap(programs[i], programs[Draw(random_, i, recipe_.programs - 1)]);
    }
    programs.resize(count);
    return programs;
  }

  void AddProgram(int program) {
    const int seats = Chance(3) ? 0 : Draw(random_, 1, recipe_.most_seats);
    spec_.programs.push_back({.id = ids_[program], .capacity = seats});
    lister_of_.push_back(program);
    ProgramRuleSpec& rules = spec_.program_rules.emplace_back();
    if (Chance(recipe_.minimum_percent)) rules.min_size = Draw(random_, 1, std::max(seats, 1));
    rules.open_seats_first = Chance(50);
    int open = seats;
    for (const char* group : kGroups) {
      if (open == 0 || !Chance(recipe_.reserve_percent)) continue;
      rules.reserves.push_back({group, Draw(random_, 1, std::min(open, 2)), Chance(40)});
      open -= rules.reserves.back().seats;
    }
  }

  // Chains and trees, in no order of the ids.
  void AddReversions() {
    const std::vector<int> order = SomePrograms(recipe_.programs);
    for (int i = 0; i + 1 < recipe_.programs; ++i) {
      if (!Chance(recipe_.reversion_percent)) continue;
      const int receiver = order[Chance(50) ? i + 1 : Draw(random_, i + 1, recipe_.programs - 1)];
      spec_.program_rules[order[i]].reversion = {ids_[receiver],
                                                 Chance(30) ? 1000 : Draw(random_, 1, 3)};
    }
  }

  void AddCaps() {
    spec_.programs_of_shared_caps.resize(recipe_.caps);
    std::vector<int> seats(recipe_.caps);
    for (int program = 0; program < recipe_.programs && recipe_.caps > 0; ++program) {
      if (Chance(10)) continue;
      const int cap = Draw(random_, 0, recipe_.caps - 1);
      spec_.programs_of_shared_caps[cap].push_back(ids_[program]);
      seats[cap] += spec_.programs[program].capacity;
      lister_of_[program] = recipe_.programs + cap;
    }
    for (int cap = 0; cap < recipe_.caps; ++cap) {
      spec_.shared_caps.push_back(
          {.id = ids_[cap], .capacity = Draw(random_, seats[cap] / 3, seats[cap])});
    }
  }

  void AddApplicant(int applicant) {
    AgentSpec& own = spec_.applicants.emplace_back(AgentSpec{.id = ids_[applicant]});
    for (const int program : SomePrograms(Chance(20) ? 1 : recipe_.choices)) {
      own.preferences.push_back(ids_[program]);
      const int favour = recipe_.has_opposed_tastes ? 100 * std::ssize(own.preferences) : 0;
      scores_[lister_of_[program]].emplace(applicant, Draw(random_, 0, 150) - favour);
    }
    ApplicantRuleSpec& rules = spec_.applicant_rules.emplace_back();
    for (const char* group : kGroups) {
      if (Chance(35)) rules.groups.emplace_back(group);
    }
    if (Chance(recipe_.guarantee_percent)) {
      rules.guaranteed_program = ids_[Draw(random_, 0, recipe_.programs - 1)];
    }
  }

  void AddCouple(int first, int second) {
    CoupleSpec& couple = spec_.couples.emplace_back(CoupleSpec{{ids_[first], ids_[second]}});
    const auto some_place = [&](int member) {
      const std::vector<std::string_view>& list = spec_.applicants[member].preferences;
      return Chance(10) ? "" : list[Draw(random_, 0, static_cast<int>(list.size()) - 1)];
    };
    for (int tries = 0; tries < 3 * recipe_.choices; ++tries) {
      const ByMember<std::string_view> pair = {some_place(first), some_place(second)};
      if (pair[0].empty() && pair[1].empty()) continue;
      if (std::ranges::count(couple.preferences, pair) == 0) couple.preferences.push_back(pair);
    }
    spec_.applicants[first].preferences.clear();
    spec_.applicants[second].preferences.clear();
  }

  void WriteList(int lister) {
    AgentSpec& own = lister < recipe_.programs ? spec_.programs[lister]
                                               : spec_.shared_caps[lister - recipe_.programs];
    std::vector<std::pair<int, int>> ranked;
    for (const auto& [applicant, score] : scores_[lister]) {
      if (!Chance(3)) ranked.emplace_back(score, applicant);
    }
    std::ranges::sort(ranked);
    int priority = 1;
    for (const auto& [score, applicant] : ranked) {
      own.preferences.push_back(ids_[applicant]);
      if (Chance(30)) ++priority;
      if (recipe_.has_ties) own.costs.push_back(priority);
    }
    if (!own.costs.empty() && Chance(20)) own.unmatched_cost = priority - 0.5;
  }

  std::mt19937& random_;
  const MarketRecipe recipe_;
  std::vector<std::string> ids_;
  MarketSpec spec_;
  // A lister is a program, or after those a cap.
  std::vector<int> lister_of_;              // By program.
  std::vector<std::map<int, int>> scores_;  // By lister and applicant. Lower is better.
};

}  // namespace

absl::StatusOr<Market> DrawMarket(std::mt19937& random, const MarketRecipe& recipe) {
  return MarketDrawer(random, recipe).Build();
}

}  // namespace steadymatch::testing
