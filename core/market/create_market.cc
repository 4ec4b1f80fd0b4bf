// Market::Create: pairs up the two sides' entries and lays them out.

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

#include "absl/strings/str_format.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/market/last_choices.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/market/rules/choice.h"
#include "steadymatch/core/market/rules/read_rules.h"
#include "steadymatch/core/market/rules/rewrite_lists.h"
#include "steadymatch/core/market/submitted_lists.h"

namespace steadymatch {
namespace {

constexpr Entry kOneSided = -1;

// For each of one side's submitted entries: the partner's entry for the same pair, and whether the
// pair is acceptable.
struct Mirrors {
  explicit Mirrors(const SubmittedLists& lists)
      : mirror(lists.partner.size(), kOneSided), acceptable(lists.partner.size()) {}

  std::vector<Entry> mirror;
  std::vector<uint8_t> acceptable;
};

// Sorts the applicants' entries by program, so that each program's list is indexed just once.
BySide<Mirrors> PairUp(const SubmittedLists& applicants, const SubmittedLists& programs) {
  struct Application {
    Agent applicant;
    Entry entry : 31;
    bool accepts : 1;
  };
  std::vector<Entry> next(programs.size() + 1);
  for (const Agent program : applicants.partner) ++next[program + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<Application> applications(applicants.partner.size());
  for (Agent applicant = 0; applicant < applicants.size(); ++applicant) {
    for (Entry entry = applicants.begin[applicant]; entry < applicants.begin[applicant + 1];
         ++entry) {
      const bool accepts = applicants.cost[entry] <= applicants.unmatched_cost[applicant];
      Entry& slot = next[applicants.partner[entry]];
      applications[slot++] = {applicant, entry, accepts};
    }
  }

  BySide<Mirrors> mirrors{Mirrors(applicants), Mirrors(programs)};
  std::vector<Entry> latest_listing(applicants.size(), kOneSided);
  Entry position = 0;
  for (Agent program = 0; program < programs.size(); ++program) {
    for (Entry entry = programs.begin[program]; entry < programs.begin[program + 1]; ++entry) {
      latest_listing[programs.partner[entry]] = entry;
    }
    for (; position < next[program]; ++position) {
      const Application application = applications[position];
      const Entry listing = latest_listing[application.applicant];
      if (listing < programs.begin[program]) continue;  // That is an earlier program's, or none.
      mirrors.applicants.mirror[application.entry] = listing;
      mirrors.programs.mirror[listing] = application.entry;
      const bool acceptable =
          application.accepts && programs.cost[listing] <= programs.unmatched_cost[program];
      mirrors.applicants.acceptable[application.entry] = acceptable;
      mirrors.programs.acceptable[listing] = acceptable;
    }
  }
  return mirrors;
}

// The links' mirrors are left as submitted entries; `laid_at` says where each of those went.
Side LayOut(SubmittedLists lists, Mirrors mirrors, std::vector<Entry>& laid_at) {
  Side side{.begin = {0}};
  side.begin.reserve(lists.size() + 1);
  side.acceptable_end.reserve(lists.size());
  const size_t pairs = lists.partner.size() - std::ranges::count(mirrors.mirror, kOneSided);
  side.links.resize(pairs);
  side.cost.resize(pairs);
  side.rank.resize(pairs);
  side.may_have_ties = false;
  laid_at.resize(lists.partner.size());
  for (Agent agent = 0; agent < lists.size(); ++agent) {
    Entry next_acceptable = side.begin.back();
    Entry next_other =
        std::accumulate(mirrors.acceptable.begin() + lists.begin[agent],
                        mirrors.acceptable.begin() + lists.begin[agent + 1], next_acceptable);
    int32_t previous_rank = 0;
    ForEachRanked(lists, agent, [&](Entry submitted, int32_t rank) {
      if (std::exchange(previous_rank, rank) == rank) side.may_have_ties = true;
      if (mirrors.mirror[submitted] == kOneSided) return;
      const Entry entry = mirrors.acceptable[submitted] ? next_acceptable++ : next_other++;
      laid_at[submitted] = entry;
      side.links[entry] = {lists.partner[submitted], mirrors.mirror[submitted]};
      side.cost[entry] = lists.cost[submitted];
      side.rank[entry] = rank;
    });
    side.acceptable_end.push_back(next_acceptable);
    side.begin.push_back(next_other);
  }
  side.capacity = std::move(lists.capacity);
  side.unmatched_cost = std::move(lists.unmatched_cost);
  return side;
}

std::vector<OneSidedEntry> FindOneSided(const SubmittedLists& applicants, const Mirrors& mirrors) {
  std::vector<OneSidedEntry> found;
  found.reserve(std::ranges::count(mirrors.mirror, kOneSided));
  if (found.capacity() == 0) return found;
  for (Agent applicant = 0; applicant < applicants.size(); ++applicant) {
    ForEachRanked(applicants, applicant, [&](Entry entry, int32_t rank) {
      if (mirrors.mirror[entry] == kOneSided) {
        found.push_back({applicant, applicants.partner[entry], rank});
      }
    });
  }
  return found;
}

void DivideByUnmatchedCosts(Side& side) {
  for (Agent agent = 0; agent < side.size(); ++agent) {
    const Cost divisor = side.unmatched_cost[agent];
    if (divisor == 0) continue;
    for (Entry entry = side.begin[agent]; entry < side.end(agent); ++entry) {
      // Only a default cost, far down a list of millions, could leave 63 bits.
      const Int128 quotient = (Int128{side.cost[entry]} * kCostUnit + divisor / 2) / divisor;
      side.cost[entry] = static_cast<Cost>(std::min<Int128>(quotient, Cost{1} << 61));
    }
    side.unmatched_cost[agent] = kCostUnit;
  }
}

void CheckWeight(const char* field, double weight, Faults& faults) {
  if (weight >= 0 && weight <= kMaxWeight) return;
  faults.Add(field, absl::StrFormat("is %.15g, but a weight is a number from 0 to %g", weight,
                                    kMaxWeight));
}

void CheckSearchEffort(double effort, Faults& faults) {
  if (effort >= 0 && effort <= kMaxSearchEffort) return;
  faults.Add("search_effort", absl::StrFormat("is %.15g, but an effort is a number from 0 to %g",
                                              effort, kMaxSearchEffort));
}

void SetWeights(const MarketSpec& spec, Side& applicants, Side& programs) {
  const Cost applicant_weight = std::llround(spec.applicant_weight * kCostUnit);
  const Cost program_weight = std::llround(spec.program_weight * kCostUnit);
  const Cost common = std::max<Cost>(std::gcd(applicant_weight, program_weight), 1);
  applicants.weight = ToDouble(applicant_weight);
  applicants.whole_weight = applicant_weight / common;
  programs.weight = ToDouble(program_weight);
  programs.whole_weight = program_weight / common;
}

// No acceptable pair costs more than being unmatched, so this bounds the side's exact sums.
double LargestExactSum(const Side& side, Norm norm) {
  double sum = 0;
  for (Agent agent = 0; agent < side.size(); ++agent) {
    const auto cost = static_cast<double>(side.unmatched_cost[agent]);
    sum += (norm == Norm::kL1 ? cost : cost * cost) * (side.end(agent) - side.begin[agent]);
  }
  return sum * static_cast<double>(side.whole_weight);
}

absl::Status CheckGuaranteesFit(const Market& market) {
  const Rules& rules = market.rules();
  if (!rules.Has(Rule::kGuarantees)) return absl::OkStatus();
  Faults faults;
  const auto refuse = [&](const Roster& ids, Agent agent, int64_t guarantees, int64_t seats) {
    faults.Add(absl::StrFormat("%ss[%d].capacity", ids.role(), ids.position(agent)),
               absl::StrFormat("%s has guaranteed places for %d applicants, but can seat only %d "
                               "of them",
                               ids.Describe(agent), guarantees, seats));
  };
  const Side& programs = market.programs();
  Choice choice(market);
  std::vector<Entry> guaranteed;
  for (Agent program = 0; program < programs.size(); ++program) {
    guaranteed.clear();
    for (Entry entry = programs.begin[program]; entry < programs.end(program); ++entry) {
      if (market.claims(entry) & kGuaranteed) guaranteed.push_back(entry);
    }
    const auto seated = std::ssize(choice.Make(program, programs.capacity[program], guaranteed));
    if (seated < std::ssize(guaranteed)) {
      refuse(market.program_ids(), program, std::ssize(guaranteed), seated);
    }
  }
  for (Agent cap = 0; cap < std::ssize(rules.shared_caps); ++cap) {
    const SharedCap& shared = rules.shared_caps[cap];
    int64_t guarantees = 0;
    for (const Agent program : shared.programs) guarantees += rules.of(program).guarantee_count;
    if (guarantees > shared.capacity)
      refuse(*rules.shared_cap_ids, cap, guarantees, shared.capacity);
  }
  return faults.ToStatus();
}

}  // namespace

absl::StatusOr<Market> Market::Create(const MarketSpec& spec) {
  Work work;
  return Create(spec, work);
}

absl::StatusOr<Market> Market::Create(const MarketSpec& spec, Work& work) {
  const AgentSpecs applicants(spec.applicants);
  const AgentSpecs programs(spec.programs);
  return Create(spec, {&applicants, &programs}, work);
}

absl::StatusOr<Market> Market::Create(const MarketSpec& spec, const AgentSources& agents,
                                      Work& work) {
  const auto for_both_sides = [&](auto step) {
    return work.Both(
        agents.applicants->size(), [&] { step(Role::kApplicant); }, [&] { step(Role::kProgram); });
  };

  Market market;
  BySide<Faults> faults;
  market.applicant_ids_ =
      std::make_shared<Roster>("applicant", *agents.applicants, faults.applicants);
  market.program_ids_ = std::make_shared<Roster>("program", *agents.programs, faults.programs);
  BySide<SubmittedLists> lists;
  RETURN_IF_ERROR(for_both_sides([&](Role role) {
    lists[role] =
        ReadLists(role, *agents[role], market.ids(role), market.ids(Opposite(role)), faults[role]);
  }));
  Faults& all_faults = faults.applicants;
  all_faults.Append(faults.programs);
  CheckWeight("applicant_weight", spec.applicant_weight, all_faults);
  CheckWeight("program_weight", spec.program_weight, all_faults);
  CheckSearchEffort(spec.search_effort, all_faults);
  Rules rules = ReadRules(spec, agents, market.applicant_ids(), market.program_ids(), all_faults);
  SubmittedLists cap_lists;
  if (!rules.shared_caps.empty()) {
    cap_lists = ReadLists(Role::kProgram, spec.shared_caps, *rules.shared_cap_ids,
                          market.applicant_ids(), all_faults);
  }
  RETURN_IF_ERROR(all_faults.ToStatus());
  market.last_choices_ =
      FindLastChoices(spec, market.applicant_ids(), rules, lists.applicants, all_faults);
  RETURN_IF_ERROR(all_faults.ToStatus());
  market.one_sided_count_ = RewriteLists(
      spec, agents, {&market.applicant_ids(), &market.program_ids()}, cap_lists, rules, lists);
  market.rules_ = std::make_shared<const Rules>(std::move(rules));

  market.max_extra_seats_ = std::move(lists.programs.max_extra_seats);

  BySide<Mirrors> mirrors = PairUp(lists.applicants, lists.programs);
  market.one_sided_ = FindOneSided(lists.applicants, mirrors.applicants);
  market.one_sided_count_ +=
      std::ssize(market.one_sided_) + std::ranges::count(mirrors.programs.mirror, kOneSided);
  BySide<Side> sides;
  BySide<std::vector<Entry>> laid_at;
  RETURN_IF_ERROR(for_both_sides([&](Role role) {
    sides[role] = LayOut(std::move(lists[role]), std::move(mirrors[role]), laid_at[role]);
  }));
  RETURN_IF_ERROR(for_both_sides([&](Role role) {
    const std::vector<Entry> others = std::move(laid_at[Opposite(role)]);
    for (Link& link : sides[role].links) link.mirror = others[link.mirror];
  }));
  market.applicants_ = std::move(sides.applicants);
  market.programs_ = std::move(sides.programs);
  market.norm_ = spec.norm;
  market.cost_scale_ = spec.cost_scale;
  market.search_effort_ = spec.search_effort;
  market.NumberSeats();
  if (spec.tie_break != TieBreak::kListedOrder) {
    market.BreakTiesByLottery(spec.tie_break, spec.lottery_seed);
  }
  market.IndexRules();
  RETURN_IF_ERROR(CheckGuaranteesFit(market));
  if (spec.cost_scale == CostScale::kRelative) {
    DivideByUnmatchedCosts(market.applicants_);
    DivideByUnmatchedCosts(market.programs_);
  }
  SetWeights(spec, market.applicants_, market.programs_);
  if (LargestExactSum(market.applicants_, spec.norm) +
          LargestExactSum(market.programs_, spec.norm) >
      0x1p123) {
    return InvalidField("applicant_weight",
                        "with costs this large the weights cannot be applied exactly; give them "
                        "fewer decimals, or scale the costs down");
  }
  return market;
}

}  // namespace steadymatch
