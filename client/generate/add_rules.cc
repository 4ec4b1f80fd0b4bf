#include "steadymatch/client/generate/add_rules.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"

namespace steadymatch::generate {
namespace {

constexpr int32_t kMostReserveGroups = 6;

absl::Status CheckOptions(const RuleOptions& options, int32_t applicants) {
  const auto is_share = [](double value) { return value >= 0 && value <= 1; };
  if (options.reserve_groups < 0 || options.reserve_groups > kMostReserveGroups) {
    return absl::InvalidArgumentError(
        absl::StrCat("the number of reserves must be from 0 to ", kMostReserveGroups));
  }
  if (!is_share(options.guaranteed_share) || !is_share(options.min_size_share)) {
    return absl::InvalidArgumentError("a share must be from 0 to 1");
  }
  if (options.programs_per_cap < 0) {
    return absl::InvalidArgumentError("the programs of a cap must not be negative");
  }
  if (options.programs_per_cap > 0 && options.reserve_groups > 0) {
    return absl::InvalidArgumentError("a market cannot have both shared caps and reserves");
  }
  if (options.couples < 0 || options.couples > applicants / 2) {
    return absl::InvalidArgumentError(
        absl::StrCat("the number of couples must be from 0 to ", applicants / 2));
  }
  if (options.pairs < 1 || int64_t{options.couples} * options.pairs > 10'000'000) {
    return absl::InvalidArgumentError(
        "a couple lists at least 1 pair, and all together at most 10,000,000");
  }
  if (options.couples > 0 &&
      (options.reserve_groups > 0 || options.min_size_share > 0 || options.programs_per_cap > 0)) {
    return absl::InvalidArgumentError(
        "a market with couples cannot have reserves, minimum sizes or shared caps");
  }
  return absl::OkStatus();
}

void AddReserves(int32_t groups, Random& random, v1::Market& market) {
  for (int32_t number = 1; number <= groups; ++number) {
    const std::string group = absl::StrCat("g", number);
    for (v1::Applicant& applicant : *market.mutable_applicants()) {
      if (random.Below(5) == 0) applicant.add_groups(group);
    }
    for (v1::Program& program : *market.mutable_programs()) {
      v1::Reserve& reserve = *program.add_reserves();
      reserve.set_group(group);
      reserve.set_seats(static_cast<int32_t>(int64_t{program.capacity()} * 15 / 100));
    }
  }
}

void AddGuarantees(double share, Random& random, v1::Market& market) {
  std::vector<int32_t> room;
  for (const v1::Program& program : market.programs()) {
    int32_t open = program.capacity();
    for (const v1::Reserve& reserve : program.reserves()) open -= reserve.seats();
    room.push_back(open / 2);
  }
  for (v1::Applicant& applicant : *market.mutable_applicants()) {
    const int32_t program = random.Below(market.programs_size());
    if (random.Uniform() >= share || room[program] == 0) continue;
    --room[program];
    applicant.set_guaranteed_program(market.programs(program).id());
  }
}

// A cap puts each applicant as high as any of its programs did, for the length of its list.
void AddSharedCaps(int32_t programs_per_cap, v1::Market& market) {
  for (int64_t first = 0; first < market.programs_size(); first += programs_per_cap) {
    v1::SharedCap& cap = *market.add_shared_caps();
    cap.set_id(absl::StrCat("c", market.shared_caps_size()));
    std::vector<std::pair<double, std::string>> verdicts;
    int64_t seats = 0;
    const int64_t end = std::min<int64_t>(first + programs_per_cap, market.programs_size());
    for (auto index = static_cast<int>(first); index < end; ++index) {
      v1::Program& program = *market.mutable_programs(index);
      cap.add_programs(program.id());
      seats += program.capacity();
      for (int i = 0; i < program.preferences_size(); ++i) {
        verdicts.emplace_back((i + 0.5) / program.preferences_size(), program.preferences(i));
      }
      program.clear_preferences();
    }
    cap.set_capacity(static_cast<int32_t>(seats - seats / 5));
    std::ranges::sort(verdicts);
    std::set<std::string> listed;
    for (const auto& [verdict, applicant] : verdicts) {
      if (listed.insert(applicant).second) cap.add_preferences(applicant);
    }
  }
}

// The position after the end of a list stands for no place.
void AddCouple(v1::Applicant& first, v1::Applicant& second, int32_t pairs, Random& random,
               v1::Couple& couple) {
  const auto program_at = [](const v1::Applicant& member, int position) {
    return position < member.preferences_size() ? member.preferences(position) : "";
  };
  std::vector<std::tuple<double, int, int>> verdicts;
  for (int i = 0; i <= std::min(first.preferences_size(), pairs); ++i) {
    for (int j = 0; j <= std::min(second.preferences_size(), pairs); ++j) {
      if (i == first.preferences_size() && j == second.preferences_size()) continue;
      verdicts.emplace_back(i + j + 3 * random.Uniform(), i, j);
    }
  }
  std::ranges::sort(verdicts);
  couple.set_first(first.id());
  couple.set_second(second.id());
  for (const auto& [verdict, i, j] : verdicts) {
    if (couple.preferences_size() == pairs) break;
    v1::ProgramPair& pair = *couple.add_preferences();
    pair.set_first(program_at(first, i));
    pair.set_second(program_at(second, j));
  }
  first.clear_preferences();
  second.clear_preferences();
}

template <typename Listers>
void AddPriorityClasses(int32_t classes, Listers& listers) {
  for (auto& lister : listers) {
    for (int64_t position = 0; position < lister.preferences_size(); ++position) {
      const int64_t priority = 1 + position * classes / lister.preferences_size();
      lister.add_costs(static_cast<double>(priority));
    }
  }
}

}  // namespace

absl::Status AddRules(const RuleOptions& options, Random& random, v1::Market& market) {
  if (absl::Status status = CheckOptions(options, market.applicants_size()); !status.ok())
    return status;
  for (int couple = 0; couple < options.couples; ++couple) {
    AddCouple(*market.mutable_applicants(2 * couple), *market.mutable_applicants(2 * couple + 1),
              options.pairs, random, *market.add_couples());
  }
  AddReserves(options.reserve_groups, random, market);
  if (options.guaranteed_share > 0) AddGuarantees(options.guaranteed_share, random, market);
  for (v1::Program& program : *market.mutable_programs()) {
    program.set_min_size(
        static_cast<int32_t>(std::ceil(options.min_size_share * program.capacity())));
  }
  if (options.programs_per_cap > 0) AddSharedCaps(options.programs_per_cap, market);
  if (options.priority_classes > 0) {
    AddPriorityClasses(options.priority_classes, *market.mutable_programs());
    AddPriorityClasses(options.priority_classes, *market.mutable_shared_caps());
  }
  return absl::OkStatus();
}

}  // namespace steadymatch::generate
