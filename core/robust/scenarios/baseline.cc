#include "steadymatch/core/robust/scenarios/baseline.h"

#include "absl/base/macros.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace steadymatch {
namespace {

// An event is an applicant's going from or arriving at a program. It is packed into one number, so
// that events sort in the order of the programs' lists.
constexpr uint32_t EventAt(Entry program_entry, bool arrives) {
  return 2 * program_entry + (arrives ? 1 : 0);
}
constexpr Entry EntryOf(uint32_t event) { return static_cast<Entry>(event / 2); }
constexpr bool IsArrival(uint32_t event) { return event % 2 == 1; }

// Sorts different numbers below `limit`; many are quicker to sort through a bitmap.
void SortDistinct(std::vector<uint32_t>& numbers, size_t limit) {
  // The bitmap must be cleared and scanned whole, which only enough numbers pay for.
  if (numbers.size() < 64 + limit / 1024) {
    std::ranges::sort(numbers);
    return;
  }
  std::vector<uint64_t> bitmap(limit / 64 + 1);
  for (const uint32_t number : numbers) bitmap[number / 64] |= uint64_t{1} << number % 64;
  auto next = numbers.begin();
  for (uint32_t word = 0; word < bitmap.size(); ++word) {
    // Each turn takes the lowest bit that is set, and clears it.
    for (uint64_t bits = bitmap[word]; bits != 0; bits &= bits - 1) {
      *next++ = word * 64 + std::countr_zero(bits);
    }
  }
}

}  // namespace

CostVector CostsOf(const Market& market, const Matching& matching) {
  const Side& programs = market.programs();
  CostVector costs{std::vector<Cost>(matching.size()), std::vector<Cost>(market.numbered_seats())};
  std::vector<int32_t> admitted(programs.size());
  // A block's seats are in its own order, which need not be that of the costs.
  const bool by_entry = market.blocks() != nullptr;
  for (Agent applicant = 0; applicant < std::ssize(matching); ++applicant) {
    const Entry entry = matching[applicant];
    costs.applicants[applicant] = market.ApplicantCost(applicant, entry);
    if (entry == kUnplaced) continue;
    const Agent program = market.ProgramOf(entry);
    const Entry mirror = market.applicants().links[entry].mirror;
    costs.programs[market.first_seat(program) + admitted[program]] =
        by_entry ? mirror : programs.cost[mirror];
    ++admitted[program];
  }
  for (Agent program = 0; program < programs.size(); ++program) {
    const auto first = costs.programs.begin() + market.first_seat(program);
    const auto filled_end = first + admitted[program];
    const auto end = costs.programs.begin() + market.end_seat(program);
    std::fill(filled_end, end, programs.unmatched_cost[program]);
    std::sort(first, by_entry ? filled_end : end);
    if (!by_entry) continue;
    for (Cost& seat : std::span(first, filled_end)) seat = programs.cost[seat];
  }
  return costs;
}

Baseline::Baseline(const Market& market, Matching matching)
    : matching_(std::move(matching)),
      costs_(CostsOf(market, matching_)),
      seated_as_(matching_.size(), kUnplaced),
      slots_(market.programs().links.size()) {
  const Side& programs = market.programs();
  for (Agent program = 0; program < programs.size(); ++program) {
    Seat seat = market.first_seat(program);
    for (Entry entry = programs.begin[program]; entry < programs.acceptable_end[program]; ++entry) {
      slots_[entry] = {program, seat};
      const auto [applicant, mirror] = programs.links[entry];
      if (matching_[applicant] != mirror) continue;
      seated_as_[applicant] = entry;
      ++seat;
    }
    filled_end_.push_back(seat);
  }
}

void Baseline::AppendSeatChanges(const Market& market, const LeaverSet& leavers,
                                 std::vector<uint32_t>& events, Differences& out) const {
  // Step 1: list who arrives at and who goes from each program, in the order of its list.
  events.clear();
  const auto add_going = [&](Agent applicant) {
    if (seated_as_[applicant] != kUnplaced)
      events.push_back(EventAt(seated_as_[applicant], /*arrives=*/false));
  };
  std::ranges::for_each(leavers.applicants, add_going);
  for (const auto& [applicant, entry] : out.unsealed_placements()) {
    add_going(applicant);
    if (entry != kUnplaced)
      events.push_back(EventAt(market.applicants().links[entry].mirror, /*arrives=*/true));
  }
  SortDistinct(events, 2 * slots_.size());

  // Step 2: merge each program's events into its old cohort. `read` runs through the old seats and
  // `write` through the new; those who stay between two events all shift by the difference.
  constexpr int kLookAhead = 16;
  for (auto event = events.begin(); event != events.end();) {
    const Agent program = slots_[EntryOf(*event)].program;
    const uint32_t end_event = EventAt(market.programs().end(program), /*arrives=*/false);
    if (leavers.Include(Role::kProgram, program)) {
      event = std::lower_bound(event, events.end(), end_event);
      continue;
    }
    Seat read = market.first_seat(program);
    Seat write = read;
    const auto keep_until = [&](Seat end) {
      if (end > read && write != read) {
        out.shifts.push_back({write, write + end - read, read - write});
      }
      write += end - read;
      read = end;
    };
    for (; event != events.end() && *event < end_event; ++event) {
      if (events.end() - event > kLookAhead) {
        __builtin_prefetch(&slots_[EntryOf(event[kLookAhead])]);
        __builtin_prefetch(&market.programs().cost[EntryOf(event[kLookAhead])]);
      }
      keep_until(slots_[EntryOf(*event)].seat);
      if (!IsArrival(*event)) {
        ++read;
      } else {
        out.seat_costs.push_back({write, write + 1, market.programs().cost[EntryOf(*event)]});
        ++write;
      }
    }
    keep_until(filled_end_[program]);
    ABSL_ASSERT(write <= market.end_seat(program));
    if (write < read) {
      out.seat_costs.push_back({write, read, market.programs().unmatched_cost[program]});
    }
  }
}

size_t Baseline::MemoryBytes() const {
  return BytesOf(matching_, costs_.applicants, costs_.programs, seated_as_, slots_, filled_end_);
}

}  // namespace steadymatch
