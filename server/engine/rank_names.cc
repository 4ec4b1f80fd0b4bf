#include "steadymatch/server/engine/rank_names.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string_view>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"

namespace steadymatch::server {
namespace {

constexpr char kGuaranteedRank[] = "the rank of a guaranteed place";

std::vector<Agent> ProgramsSharingListOf(const Market& market, Agent program) {
  const Agent cap = market.rules().of(program).shared_cap;
  return cap == kNobody ? std::vector{program} : market.rules().shared_caps[cap].programs;
}

// A guarantee at any program of a shared cap puts her first at all of them.
bool ComesFirstByGuarantee(const Rules& rules, Agent program, Agent applicant) {
  const Agent guaranteed = rules.GuaranteedProgramOf(applicant);
  if (guaranteed == kNobody) return false;
  const Agent cap = rules.of(program).shared_cap;
  return guaranteed == program || (cap != kNobody && rules.of(guaranteed).shared_cap == cap);
}

// None where the costs only repeat the ranks.
std::optional<std::string> NameByCost(const Market& market, const std::vector<Agent>& programs,
                                      int32_t rank) {
  const Side& side = market.programs();
  const Rules& rules = market.rules();
  // A shared cap with guarantees keeps rank 1 apart for those at the very program.
  const auto has_guarantees = [&](Agent program) { return rules.of(program).guarantee_count > 0; };
  const bool is_capped = rules.of(programs[0]).shared_cap != kNobody;
  const int32_t ranks_apart = is_capped && std::ranges::any_of(programs, has_guarantees) ? 1 : 0;
  std::optional<std::string> name;
  bool are_ranks = true;
  for (const Agent program : programs) {
    for (Entry entry = side.begin[program]; entry < side.end(program); ++entry) {
      const bool comes_first = ComesFirstByGuarantee(rules, program, side.links[entry].partner);
      are_ranks &= comes_first || side.cost[entry] == (side.rank[entry] - ranks_apart) * kCostUnit;
      if (name || side.rank[entry] != rank) continue;
      name =
          comes_first ? kGuaranteedRank : absl::StrFormat("cost %.15g", ToDouble(side.cost[entry]));
    }
  }
  return are_ranks ? std::nullopt : name;
}

}  // namespace

RankNames::RankNames(const WireMarket& submitted, const Market& market, Faults& faults)
    : has_costs_as_given_(submitted.rest().cost_scale() != v1::COST_SCALE_RELATIVE) {
  submitted.programs().ForEachWithMoreThanAList([&](int32_t i, const v1::Program& program) {
    if (program.rank_labels().empty()) return;
    AddLabels(program, absl::StrCat("programs[", i, "]"),
              {*market.program_ids().Find(program.id())}, market, faults);
  });
  const Rules& rules = market.rules();
  for (int i = 0; i < submitted.rest().shared_caps_size(); ++i) {
    const v1::SharedCap& cap = submitted.rest().shared_caps(i);
    if (cap.rank_labels().empty()) continue;
    AddLabels(cap, absl::StrCat("shared_caps[", i, "]"),
              rules.shared_caps[*rules.shared_cap_ids->Find(cap.id())].programs, market, faults);
  }
}

template <typename Owner>
void RankNames::AddLabels(const Owner& owner, const std::string& field,
                          const std::vector<Agent>& programs, const Market& market,
                          Faults& faults) {
  absl::flat_hash_map<std::string_view, int> submitted_ranks;
  submitted_ranks.reserve(owner.preferences_size());
  const auto cost_at = [&](int i) { return std::llround(owner.costs(i) * kCostUnit); };
  int rank_count = 0;
  for (int i = 0; i < owner.preferences_size(); ++i) {
    if (i == 0 || owner.costs().empty() || cost_at(i) != cost_at(i - 1)) ++rank_count;
    submitted_ranks[owner.preferences(i)] = rank_count;
  }
  if (owner.rank_labels_size() != rank_count) {
    return faults.Add(
        field + ".rank_labels",
        absl::StrCat(
            Quoted(owner.id()),
            " needs a label for each of its ranks, or none; a tie is one rank, so that makes ",
            rank_count, ", not ", owner.rank_labels_size()));
  }
  if (programs.empty()) return;

  const Side& side = market.programs();
  std::vector<std::string>& labels = labels_[programs[0]];
  for (const Agent program : programs) {
    for (Entry entry = side.begin[program]; entry < side.end(program); ++entry) {
      const size_t rank = side.rank[entry];
      labels.resize(std::max(labels.size(), rank + 1));
      if (!labels[rank].empty()) continue;
      const Agent applicant = side.links[entry].partner;
      labels[rank] =
          ComesFirstByGuarantee(market.rules(), program, applicant)
              ? kGuaranteedRank
              : owner.rank_labels(submitted_ranks.at(market.applicant_ids().id(applicant)) - 1);
      bytes_ += labels[rank].size();
    }
  }
  bytes_ += BytesOf(labels);
}

std::string RankNames::Of(const Market& market, Agent program, int32_t rank) const {
  const std::vector<Agent> programs = ProgramsSharingListOf(market, program);
  if (const auto found = labels_.find(programs[0]); found != labels_.end()) {
    const std::vector<std::string>& labels = found->second;
    if (rank < std::ssize(labels) && !labels[rank].empty()) return labels[rank];
  } else if (has_costs_as_given_) {
    if (const std::optional<std::string> name = NameByCost(market, programs, rank)) return *name;
  }
  return absl::StrCat("rank ", rank);
}

}  // namespace steadymatch::server
