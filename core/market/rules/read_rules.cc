#include "steadymatch/core/market/rules/read_rules.h"

#include <algorithm>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "steadymatch/core/market/rules/read_couples.h"

namespace steadymatch {
namespace {

class RuleReader {
 public:
  RuleReader(const MarketSpec& spec, const AgentSources& agents, const Roster& applicants,
             const Roster& programs, Faults& faults)
      : spec_(spec),
        agents_(agents),
        applicants_(applicants),
        programs_(programs),
        faults_(faults) {}

  Rules Read() && {
    if (!HasSizesInStep()) return {};
    NameGroups();
    rules_.programs.resize(programs_.size());
    for (Agent program = 0; program < programs_.size(); ++program) ReadProgram(program);
    if (!spec_.applicant_rules.empty()) ReadApplicants();
    ReadSharedCaps();
    ReadCouples(spec_, agents_, applicants_, programs_, rules_, faults_);
    CheckReversionsEnd();
    ListRulesInUse();
    CheckCombination();
    if (rules_.in_use.empty()) rules_.programs = std::vector<ProgramRules>();
    return std::move(rules_);
  }

 private:
  void Refuse(const Roster& ids, Agent agent, const std::string& field, const std::string& cause) {
    faults_.Add(absl::StrCat(ids.role(), "s[", ids.position(agent), "].", field),
                absl::StrCat(ids.Describe(agent), " ", cause));
  }

  bool HasSizesInStep() {
    const auto fits = [](const auto& rules, const Roster& ids) {
      return rules.empty() || std::ssize(rules) == ids.size();
    };
    const bool in_step = fits(spec_.applicant_rules, applicants_) &&
                         fits(spec_.program_rules, programs_) &&
                         spec_.programs_of_shared_caps.size() == spec_.shared_caps.size();
    if (!in_step) faults_.Add("market", "has rules for more or fewer agents than there are");
    return in_step;
  }

  void NameGroups() {
    for (const ApplicantRuleSpec& applicant : spec_.applicant_rules) {
      for (const std::string_view name : applicant.groups) groups_.try_emplace(name);
    }
    for (const ProgramRuleSpec& program : spec_.program_rules) {
      for (const ReserveSpec& reserve : program.reserves) groups_.try_emplace(reserve.group);
    }
    for (auto& [name, group] : groups_) {
      group = static_cast<Group>(rules_.group_names.size());
      rules_.group_names.emplace_back(name);
    }
    rules_.group_sizes.resize(groups_.size());
  }

  void ReadProgram(Agent program) {
    ProgramRules& rules = rules_.programs[program];
    rules.stated_capacity = agents_.programs->At(programs_.position(program)).capacity;
    if (spec_.program_rules.empty()) return;
    const ProgramRuleSpec& given = spec_.program_rules[programs_.position(program)];
    rules.open_seats_first = given.open_seats_first;
    ReadReserves(program, given.reserves);
    rules.min_size = given.min_size;
    if (given.min_size < 0) {
      Refuse(programs_, program, "min_size",
             absl::StrCat("has the negative min_size ", given.min_size));
    } else if (given.min_size > rules.stated_capacity && rules.stated_capacity > 0) {
      Refuse(programs_, program, "min_size",
             absl::StrCat("has the minimum size ", given.min_size, ", but its capacity is only ",
                          rules.stated_capacity));
    }
    if (given.reversion) ReadReversion(program, *given.reversion);
  }

  void ReadReserves(Agent program, const std::vector<ReserveSpec>& reserves) {
    if (reserves.size() > kMaxReserves) {
      Refuse(programs_, program, "reserves",
             absl::StrCat("has ", reserves.size(), " reserves, but the most is ", kMaxReserves));
      return;
    }
    ProgramRules& rules = rules_.programs[program];
    int64_t reserved = 0;
    for (size_t i = 0; i < reserves.size(); ++i) {
      const auto& [group, seats, exclusive] = reserves[i];
      if (group.empty()) {
        Refuse(programs_, program, absl::StrCat("reserves[", i, "].group"),
               "has a reserve without a group");
      }
      if (seats < 0) {
        Refuse(programs_, program, absl::StrCat("reserves[", i, "].seats"),
               absl::StrCat("reserves the negative number of seats ", seats));
      }
      if (seats <= 0) continue;
      if (exclusive) rules.exclusive |= ClaimTo(static_cast<int>(rules.reserves.size()));
      rules.reserves.push_back({groups_[group], seats, exclusive});
      reserved += seats;
    }
    if (reserved <= std::max(rules.stated_capacity, 0)) return;
    Refuse(programs_, program, "reserves",
           absl::StrCat("reserves ", reserved, " seats, but its capacity is only ",
                        rules.stated_capacity));
  }

  void ReadReversion(Agent program, const ReversionSpec& given) {
    const std::optional<Agent> receiver = programs_.Find(given.program);
    if (!receiver) {
      Refuse(programs_, program, "reversion.program",
             absl::StrCat("passes seats to ", Quoted(given.program),
                          ", but the market has no such program"));
    } else if (given.seats < 1) {
      Refuse(programs_, program, "reversion.seats",
             absl::StrCat("passes on up to ", given.seats, " seats, but that must be at least 1"));
    } else {
      rules_.programs[program].reversion = {*receiver, given.seats};
    }
  }

  void ReadApplicants() {
    rules_.first_group = {0};
    for (Agent applicant = 0; applicant < applicants_.size(); ++applicant) {
      const ApplicantRuleSpec& given = spec_.applicant_rules[applicants_.position(applicant)];
      ReadGroups(applicant, given.groups);
      if (!given.guaranteed_program.empty()) ReadGuarantee(applicant, given.guaranteed_program);
    }
    if (rules_.groups.empty()) rules_.first_group = std::vector<int32_t>();
  }

  // A group that is named twice counts once.
  void ReadGroups(Agent applicant, const std::vector<std::string_view>& names) {
    std::vector<Group>& groups = rules_.groups;
    for (size_t i = 0; i < names.size(); ++i) {
      if (names[i].empty()) {
        Refuse(applicants_, applicant, absl::StrCat("groups[", i, "]"),
               "is in a group without a name");
      }
      groups.push_back(groups_[names[i]]);
    }
    const auto hers = groups.begin() + rules_.first_group.back();
    std::sort(hers, groups.end());
    groups.erase(std::unique(hers, groups.end()), groups.end());
    rules_.first_group.push_back(static_cast<int32_t>(groups.size()));
    for (const Group group : rules_.GroupsOf(applicant)) ++rules_.group_sizes[group];
  }

  void ReadGuarantee(Agent applicant, std::string_view id) {
    const std::optional<Agent> program = programs_.Find(id);
    if (!program) {
      Refuse(applicants_, applicant, "guaranteed_program",
             absl::StrCat("is guaranteed a place at ", Quoted(id),
                          ", but the market has no such program"));
      return;
    }
    rules_.guaranteed_program.resize(applicants_.size(), kNobody);
    rules_.guaranteed_program[applicant] = *program;
    ++rules_.programs[*program].guarantee_count;
  }

  void ReadSharedCaps() {
    rules_.shared_cap_ids = std::make_shared<Roster>("shared_cap", spec_.shared_caps, faults_);
    const Roster& caps = *rules_.shared_cap_ids;
    rules_.shared_caps.resize(caps.size());
    for (Agent cap = 0; cap < caps.size(); ++cap) {
      rules_.shared_caps[cap].capacity = spec_.shared_caps[caps.position(cap)].capacity;
      const std::vector<std::string_view>& ids = spec_.programs_of_shared_caps[caps.position(cap)];
      for (size_t i = 0; i < ids.size(); ++i) {
        AddToSharedCap(cap, absl::StrCat("programs[", i, "]"), ids[i]);
      }
      std::ranges::sort(rules_.shared_caps[cap].programs);
    }
  }

  void AddToSharedCap(Agent cap, const std::string& field, std::string_view id) {
    const Roster& caps = *rules_.shared_cap_ids;
    const std::optional<Agent> program = programs_.Find(id);
    if (!program) {
      Refuse(caps, cap, field,
             absl::StrCat("covers ", Quoted(id), ", but the market has no such program"));
      return;
    }
    Agent& its_cap = rules_.programs[*program].shared_cap;
    if (its_cap != kNobody) {
      Refuse(caps, cap, field,
             absl::StrCat("covers ", programs_.Describe(*program), ", which is already in ",
                          caps.Describe(its_cap), "; a program is in one cap at most"));
      return;
    }
    its_cap = cap;
    rules_.shared_caps[cap].programs.push_back(*program);
    const AgentSpec own = agents_.programs->At(programs_.position(*program));
    if (own.preferences.empty() && !own.unmatched_cost) return;
    Refuse(programs_, *program, own.preferences.empty() ? "unmatched_cost" : "preferences",
           absl::StrCat("takes its list and costs from ", caps.Describe(cap),
                        ", and so cannot have its own"));
  }

  // Each program passes seats to at most one, so a walk that meets itself has found a cycle.
  void CheckReversionsEnd() {
    std::vector<Agent> reached_from(programs_.size(), kNobody);
    for (Agent start = 0; start < programs_.size(); ++start) {
      Agent program = start;
      while (reached_from[program] == kNobody && rules_.programs[program].reversion) {
        reached_from[program] = start;
        program = rules_.programs[program].reversion->receiver;
      }
      if (reached_from[program] == start) RefuseCycleThrough(program);
    }
  }

  void RefuseCycleThrough(Agent first) {
    constexpr size_t kMostNamed = 6;
    std::vector<std::string> names;
    Agent program = first;
    do {
      names.push_back(Quoted(programs_.id(program)));
      program = rules_.programs[program].reversion->receiver;
    } while (program != first && names.size() < kMostNamed);
    if (program != first) names.emplace_back("...");
    names.push_back(names.front());
    Refuse(programs_, first, "reversion",
           absl::StrCat("is in a cycle of reversions: ", absl::StrJoin(names, " to ")));
  }

  void ListRulesInUse() {
    const auto note = [&](Rule rule, auto uses) {
      if (std::ranges::any_of(rules_.programs, uses)) rules_.in_use.push_back(rule);
    };
    note(Rule::kReserves, [](const ProgramRules& rules) { return rules.has_reserves(); });
    note(Rule::kGuarantees, [](const ProgramRules& rules) { return rules.guarantee_count > 0; });
    note(Rule::kMinimumSizes, [](const ProgramRules& rules) { return rules.min_size > 0; });
    note(Rule::kReversions, [](const ProgramRules& rules) { return rules.reversion.has_value(); });
    note(Rule::kSharedCaps, [](const ProgramRules& rules) { return rules.shared_cap != kNobody; });
    if (!rules_.couples.empty()) rules_.in_use.push_back(Rule::kCouples);
  }

  void CheckCombination() {
    const auto refuse = [&](const char* field, Rule rule, std::initializer_list<Rule> others) {
      for (const Rule other : others) {
        if (!rules_.Has(rule) || !rules_.Has(other)) continue;
        faults_.Add(field, absl::StrCat("a market cannot have both ", NameOf(rule), " and ",
                                        NameOf(other)));
      }
    };
    refuse("shared_caps", Rule::kSharedCaps, {Rule::kReserves, Rule::kReversions});
    refuse("couples", Rule::kCouples, {Rule::kReserves, Rule::kMinimumSizes, Rule::kSharedCaps});
  }

  const MarketSpec& spec_;
  const AgentSources agents_;
  const Roster& applicants_;
  const Roster& programs_;
  Faults& faults_;
  std::map<std::string_view, Group> groups_;
  Rules rules_;
};

}  // namespace

Rules ReadRules(const MarketSpec& spec, const AgentSources& agents, const Roster& applicants,
                const Roster& programs, Faults& faults) {
  return RuleReader(spec, agents, applicants, programs, faults).Read();
}

}  // namespace steadymatch
