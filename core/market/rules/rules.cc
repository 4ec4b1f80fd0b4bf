#include "steadymatch/core/market/rules/rules.h"

#include <limits>

namespace steadymatch {

const char* NameOf(Rule rule) {
  switch (rule) {
    case Rule::kReserves:
      return "reserves";
    case Rule::kGuarantees:
      return "guaranteed places";
    case Rule::kMinimumSizes:
      return "minimum sizes";
    case Rule::kReversions:
      return "reversions";
    case Rule::kSharedCaps:
      return "shared caps";
    case Rule::kCouples:
      return "couples";
  }
  return "";
}

int32_t ProgramRules::ExclusiveSeats() const {
  int32_t seats = 0;
  for (const Reserve& reserve : reserves) {
    if (reserve.exclusive) seats += reserve.seats;
  }
  return seats;
}

std::span<const Group> Rules::GroupsOf(Agent applicant) const {
  if (first_group.empty()) return {};
  return {groups.data() + first_group[applicant], groups.data() + first_group[applicant + 1]};
}

size_t Rules::MemoryBytes() const {
  size_t bytes = BytesOf(group_names, group_sizes, first_group, groups, guaranteed_program,
                         couple_of, programs, shared_caps, couples);
  for (const Couple& couple : couples) bytes += BytesOf(couple.pairs);
  for (const std::string& name : group_names) bytes += name.size();
  for (const ProgramRules& program : programs) bytes += BytesOf(program.reserves);
  for (const SharedCap& cap : shared_caps) bytes += BytesOf(cap.programs, cap.applicants);
  return bytes + (shared_cap_ids ? shared_cap_ids->MemoryBytes() : 0);
}

std::vector<int32_t> CapacitiesAfter(const Settlement& settlement, const Rules& rules) {
  std::vector<int64_t> seats;
  seats.reserve(rules.programs.size());
  for (const ProgramRules& program : rules.programs) seats.push_back(program.stated_capacity);
  for (const auto& [giver, reverted] : settlement.reverted) {
    seats[giver] -= reverted;
    seats[rules.programs[giver].reversion->receiver] += reverted;
  }
  for (const Agent program : settlement.closed) seats[program] = 0;
  for (int64_t& count : seats) {
    count = std::clamp<int64_t>(count, 0, std::numeric_limits<int32_t>::max());
  }
  return {seats.begin(), seats.end()};
}

}  // namespace steadymatch
