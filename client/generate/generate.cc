#include "steadymatch/client/generate/generate.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/generate/add_rules.h"
#include "steadymatch/client/generate/random.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::generate {
namespace {

struct Sizes {
  int32_t applicants;
  int32_t programs;
  int32_t seats;
  int32_t choices;
};

using NumberedLists = std::vector<std::vector<int32_t>>;

struct Draft {
  NumberedLists applicants;
  NumberedLists programs;
  std::vector<int32_t> capacities;
};

Sizes UsualSizes(Shape shape) {
  constexpr int32_t kAll = 1 << 30;
  switch (shape) {
    case Shape::kNational:
      return {45'000, 6'000, 40'000, 13};
    case Shape::kCity:
      return {80'000, 700, 76'000, 12};
    case Shape::kDense:
      return {1'000, 1'000, 1'000, kAll};
    case Shape::kDistrict:
      return {2'000, 20, 2'100, 5};
    case Shape::kDepartment:
      return {120, 60, 200, 6};
    case Shape::kLattice:
      break;
  }
  return {256, 256, 256, kAll};
}

RuleOptions RuleOptionsOf(const Options& options) {
  const bool is_district = options.shape == Shape::kDistrict;
  const bool is_department = options.shape == Shape::kDepartment;
  return {.priority_classes = options.priority_classes.value_or(is_district ? 4 : 0),
          .reserve_groups = options.reserve_groups.value_or(is_district ? 2 : 0),
          .guaranteed_share = options.guaranteed_share.value_or(is_district ? 0.2 : 0),
          .min_size_share = options.min_size_share.value_or(is_department ? 0.5 : 0),
          .programs_per_cap = options.programs_per_cap.value_or(is_department ? 3 : 0),
          .couples = options.couples.value_or(0),
          .pairs = options.pairs.value_or(100)};
}

absl::StatusOr<Sizes> SizesOf(const Options& options) {
  const Sizes usual = UsualSizes(options.shape);
  const int32_t applicants = options.applicants.value_or(usual.applicants);
  const auto scaled = [&](int64_t figure) {
    return static_cast<int32_t>(std::max<int64_t>(figure * applicants / usual.applicants, 1));
  };
  Sizes sizes{applicants, options.programs.value_or(scaled(usual.programs)),
              options.seats.value_or(scaled(usual.seats)), options.choices.value_or(usual.choices)};
  sizes.choices = std::min(sizes.choices, sizes.programs);
  if (std::min({sizes.applicants, sizes.programs, sizes.seats, sizes.choices}) < 1 ||
      options.priority_classes.value_or(0) < 0) {
    return absl::InvalidArgumentError(
        "applicants, programs, seats and choices must be positive, and priority classes not "
        "negative");
  }
  if (int64_t{sizes.applicants} * sizes.choices > 25'000'000 || sizes.programs > 25'000'000) {
    return absl::InvalidArgumentError(
        "applicants times choices, and programs, must each be at most 25,000,000");
  }
  if (options.shape == Shape::kLattice &&
      (!std::has_single_bit(static_cast<uint32_t>(applicants)) || options.programs ||
       options.seats || options.choices)) {
    return absl::InvalidArgumentError(
        "a lattice takes only the number of applicants, which must be a power of two");
  }
  return sizes;
}

Draft DraftLattice(int32_t size) {
  Draft draft{NumberedLists(size), NumberedLists(size), std::vector(size, 1)};
  for (int32_t agent = 0; agent < size; ++agent) {
    for (int32_t position = 0; position < size; ++position) {
      draft.applicants[agent].push_back(agent ^ position);
      draft.programs[agent].push_back(agent ^ (size - 1 - position));
    }
  }
  return draft;
}

// One seat each while they last, and the rest in proportion to `shares`.
std::vector<int32_t> ShareSeats(int32_t seats, const std::vector<double>& shares) {
  const auto programs = static_cast<int32_t>(shares.size());
  const int32_t spare = std::max(seats - programs, 0);
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  std::vector<int32_t> capacities;
  double so_far = 0;
  int32_t given = 0;
  for (int32_t program = 0; program < programs; ++program) {
    so_far += shares[program];
    const auto due = static_cast<int32_t>(std::lround(so_far / total * spare));
    capacities.push_back((program < seats ? 1 : 0) + due - std::exchange(given, due));
  }
  return capacities;
}

// With `uniform`, all programs are alike and do not agree at all.
Draft DraftRandom(const Sizes& sizes, bool uniform, int32_t couples, Random& random) {
  std::vector<double> shares;
  std::vector<double> demand_so_far;
  for (int32_t program = 0; program < sizes.programs; ++program) {
    shares.push_back(uniform ? 1 : 0.3 + random.Uniform());
    const double fame = random.Uniform();
    // For each seat, the most popular program draws ten times the applications of the least.
    const double demand = uniform ? 1 : shares.back() * (1 + 9 * fame * fame);
    demand_so_far.push_back(demand + (program > 0 ? demand_so_far.back() : 0));
  }

  const auto draw_program = [&] {
    if (uniform) return random.Below(sizes.programs);
    const double drawn = random.Uniform() * demand_so_far.back();
    return static_cast<int32_t>(std::ranges::lower_bound(demand_so_far, drawn) -
                                demand_so_far.begin());
  };

  Draft draft{NumberedLists(sizes.applicants), NumberedLists(sizes.programs),
              ShareSeats(sizes.seats, shares)};
  std::vector<std::vector<std::pair<double, int32_t>>> verdicts(sizes.programs);
  std::vector<int32_t> last_applicant(sizes.programs, -1);
  for (int32_t applicant = 0; applicant < sizes.applicants; ++applicant) {
    const double merit = uniform ? 0 : random.Uniform();
    std::vector<int32_t>& list = draft.applicants[applicant];
    const bool is_second_member = applicant % 2 == 1 && applicant / 2 < couples;
    while (std::ssize(list) < sizes.choices) {
      const int32_t program = is_second_member && random.Below(4) == 0
                                  ? draft.applicants[applicant - 1][random.Below(sizes.choices)]
                                  : draw_program();
      if (std::exchange(last_applicant[program], applicant) == applicant) continue;
      list.push_back(program);
      verdicts[program].emplace_back(merit + random.Uniform(), applicant);
    }
  }
  for (int32_t program = 0; program < sizes.programs; ++program) {
    std::ranges::sort(verdicts[program]);
    for (const auto& [verdict, applicant] : verdicts[program]) {
      draft.programs[program].push_back(applicant);
    }
  }
  return draft;
}

template <typename Agents>
void AddAgents(const NumberedLists& lists, const char* prefix, const char* other_prefix,
               Agents& agents) {
  for (size_t index = 0; index < lists.size(); ++index) {
    auto& agent = *agents.Add();
    agent.set_id(absl::StrCat(prefix, index + 1));
    agent.mutable_preferences()->Reserve(static_cast<int>(lists[index].size()));
    for (const int32_t other : lists[index]) {
      agent.add_preferences(absl::StrCat(other_prefix, other + 1));
    }
  }
}

void AddLeaveModel(Random& random, v1::Market& market) {
  // A program is a tenth as likely to leave as an applicant.
  std::vector<double> odds(market.applicants_size() + market.programs_size());
  for (int i = 0; i < std::ssize(odds); ++i) {
    odds[i] = (0.1 + random.Uniform()) * (i < market.applicants_size() ? 1 : 0.1);
  }
  const double total = std::accumulate(odds.begin(), odds.end(), 0.0);
  auto next = odds.begin();
  const auto next_probability = [&] { return std::round(0.9e12 * *next++ / total) / 1e12; };
  v1::SingleLeaver& model = *market.mutable_leave_model()->mutable_single();
  for (const v1::Applicant& applicant : market.applicants()) {
    (*model.mutable_applicants())[applicant.id()] = next_probability();
  }
  for (const v1::Program& program : market.programs()) {
    (*model.mutable_programs())[program.id()] = next_probability();
  }
}

}  // namespace

absl::StatusOr<v1::Market> Generate(const Options& options) {
  ASSIGN_OR_RETURN(const Sizes sizes, SizesOf(options));
  Random random(options.seed);
  const Draft draft =
      options.shape == Shape::kLattice
          ? DraftLattice(sizes.applicants)
          : DraftRandom(sizes, options.shape == Shape::kDense, options.couples.value_or(0), random);
  v1::Market market;
  AddAgents(draft.applicants, "a", "p", *market.mutable_applicants());
  AddAgents(draft.programs, "p", "a", *market.mutable_programs());
  for (int index = 0; index < market.programs_size(); ++index) {
    market.mutable_programs(index)->set_capacity(draft.capacities[index]);
  }
  AddLeaveModel(random, market);
  RETURN_IF_ERROR(AddRules(RuleOptionsOf(options), random, market));
  return market;
}

}  // namespace steadymatch::generate
