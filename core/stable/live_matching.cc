#include "steadymatch/core/stable/live_matching.h"

#include <algorithm>
#include <ranges>
#include <tuple>

#include "steadymatch/core/stable/capped_acceptance.h"
#include "steadymatch/core/stable/deferred_acceptance.h"

namespace steadymatch {

LiveMatching::LiveMatching(const Market& market)
    : market_(market),
      programs_(market.programs().size()),
      held_(market.programs().links.size()),
      waiting_(market.programs().links.size()),
      held_turns_(market.programs().links.size()),
      offered_turns_(market.programs().links.size()),
      touched_(programs_.size()) {
  for (Agent program = 0; program < std::ssize(programs_); ++program) {
    programs_[program] = {.seats = market.programs().capacity[program],
                          .cap = market.rules().of(program).shared_cap};
  }
  const bool has_caps = market.rules().Has(Rule::kSharedCaps);
  if (has_caps) NumberTurns();
  const Matching matching =
      has_caps ? CappedAcceptance(Round(market), Role::kApplicant) : ApplicantOptimal(market);
  const Side& applicants = market.applicants();
  for (Agent applicant = 0; applicant < applicants.size(); ++applicant) {
    standings_.push_back({kUnplaced, applicants.begin[applicant]});
    if (applicants.capacity[applicant] == 0) continue;
    const Entry place = matching[applicant];
    Move(applicant, {place, place == kUnplaced ? applicants.acceptable_end[applicant] : place});
  }
}

// A program's own guarantees come first, as in its list. Then the cap's order, and then hers.
void LiveMatching::NumberTurns() {
  const Side& programs = market_.programs();
  const Rules& rules = market_.rules();
  turn_of_.resize(programs.links.size());
  std::vector<std::tuple<bool, int32_t, Entry>> pairs;
  for (const SharedCap& cap : rules.shared_caps) {
    pairs.clear();
    for (const Agent program : cap.programs) {
      for (Entry entry = programs.begin[program]; entry < programs.acceptable_end[program];
           ++entry) {
        const auto [applicant, hers] = programs.links[entry];
        pairs.emplace_back(rules.GuaranteedProgramOf(applicant) != program,
                           market_.cap_position(entry), hers);
      }
    }
    std::ranges::sort(pairs);
    const auto begin = static_cast<Turn>(entry_at_.size());
    const auto end = static_cast<Turn>(begin + pairs.size());
    caps_.push_back({.room = cap.capacity, .begin = begin, .end = end, .offers_end = end});
    for (const auto& [lacks_guarantee, position, hers] : pairs) {
      const Entry entry = market_.applicants().links[hers].mirror;
      turn_of_[entry] = static_cast<Turn>(entry_at_.size());
      entry_at_.push_back(entry);
    }
  }
}

void LiveMatching::Resize(Agent program, int64_t seats) {
  const int64_t former = std::exchange(programs_[program].seats, seats);
  if (is_on_trial_) former_seats_.emplace_back(program, former);
  Touch(program);
  if (seats == former) return;
  RejectSurplusAt(program);
  due_.push_back(program);
}

void LiveMatching::MakeOffers() {
  while (!due_.empty()) {
    const Agent cap = programs_[due_.back()].cap;
    const std::optional<Entry> offer =
        cap == kNobody ? NextOfferOf(due_.back()) : NextOfferIn(caps_[cap]);
    if (!offer) {
      due_.pop_back();
      continue;
    }
    const auto [applicant, hers] = market_.programs().links[*offer];
    const Entry given_up = standings_[applicant].place;
    if (given_up != kUnplaced) due_.push_back(market_.ProgramOf(given_up));
    Move(applicant, {hers, hers});
    RejectSurplusAt(market_.ProgramOf(hers));
  }
}

void LiveMatching::FollowOneProposer() {
  const Side& applicants = market_.applicants();
  // Whoever is rejected for her takes her place on top of the others.
  for (const size_t others = proposers_.size() - 1; proposers_.size() > others;) {
    const Agent applicant = proposers_.back();
    proposers_.pop_back();
    if (standings_[applicant].place != kUnplaced) return;  // She has had an offer meanwhile.
    const Entry end = applicants.acceptable_end[applicant];
    Entry entry = standings_[applicant].waits_before;
    while (entry < end && !Admits(applicants.links[entry])) ++entry;
    Move(applicant, {entry < end ? entry : kUnplaced, entry});
    if (entry < end) RejectSurplusAt(market_.ProgramOf(entry));
  }
}

// Offers after that one would only start a second chain, for the seat that has just come back.
bool LiveMatching::LendSeat(Agent cap) {
  CapState& state = caps_[cap];
  const Turn next = offered_turns_.FirstFrom(state.begin);
  if (next >= state.end) return false;
  state.offers_end = next + 1;
  ++state.room;
  due_.push_back(market_.rules().shared_caps[cap].programs.front());
  MakeOffers();
  --state.room;
  state.offers_end = state.end;
  return state.room >= 0;
}

void LiveMatching::KeepTrial() {
  is_on_trial_ = false;
  former_standings_.clear();
  former_seats_.clear();
}

void LiveMatching::UndoTrial() {
  is_on_trial_ = false;
  for (const auto& [applicant, standing] : std::views::reverse(former_standings_)) {
    Move(applicant, standing);
  }
  for (const auto& [program, seats] : std::views::reverse(former_seats_)) {
    programs_[program].seats = seats;
    Touch(program);
  }
  KeepTrial();
}

std::optional<Entry> LiveMatching::NextOfferOf(Agent program) const {
  if (free_seats(program) <= 0) return std::nullopt;
  const Entry first = waiting_.FirstFrom(market_.programs().begin[program]);
  return first < market_.programs().acceptable_end[program] ? std::optional(first) : std::nullopt;
}

// A full cap makes one if a program has gained a seat for someone whom it prefers to its worst.
std::optional<Entry> LiveMatching::NextOfferIn(const CapState& cap) const {
  const Turn first = offered_turns_.FirstFrom(cap.begin);
  if (first >= cap.offers_end) return std::nullopt;
  if (cap.room <= 0 && first > held_turns_.LastBefore(cap.end)) return std::nullopt;
  return entry_at_[first];
}

bool LiveMatching::Admits(Link link) const {
  const auto [program, entry] = link;
  if (free_seats(program) <= 0) {
    return entry < held_.LastBefore(market_.programs().acceptable_end[program]);
  }
  const Agent cap = programs_[program].cap;
  return cap == kNobody || caps_[cap].room > 0 ||
         turn_of_[entry] < held_turns_.LastBefore(caps_[cap].end);
}

void LiveMatching::RejectSurplusAt(Agent program) {
  while (free_seats(program) < 0) {
    Reject(held_.LastBefore(market_.programs().acceptable_end[program]));
  }
  const Agent cap = programs_[program].cap;
  if (cap != kNobody && caps_[cap].room < 0) {
    Reject(entry_at_[held_turns_.LastBefore(caps_[cap].end)]);
  }
}

void LiveMatching::Reject(Entry program_entry) {
  const auto [applicant, hers] = market_.programs().links[program_entry];
  Move(applicant, {kUnplaced, hers + 1});
  proposers_.push_back(applicant);
}

void LiveMatching::Move(Agent applicant, Standing to) {
  const std::vector<Link>& links = market_.applicants().links;
  const Standing from = std::exchange(standings_[applicant], to);
  if (is_on_trial_) former_standings_.emplace_back(applicant, from);
  if (from.place != kUnplaced) SetHeld(links[from.place], false);
  for (Entry entry = from.waits_before; entry < to.waits_before; ++entry) {
    waiting_.Insert(links[entry].mirror);
    Touch(links[entry].partner);
  }
  for (Entry entry = to.waits_before; entry < from.waits_before; ++entry) {
    waiting_.Erase(links[entry].mirror);
    Touch(links[entry].partner);
  }
  if (to.place != kUnplaced) SetHeld(links[to.place], true);
}

void LiveMatching::SetHeld(Link link, bool is_held) {
  const auto [program, entry] = link;
  const auto update = is_held ? &IndexSet::Insert : &IndexSet::Erase;
  const int32_t added = is_held ? 1 : -1;
  (held_.*update)(entry);
  programs_[program].size += added;
  if (const Agent cap = programs_[program].cap; cap != kNobody) {
    (held_turns_.*update)(turn_of_[entry]);
    caps_[cap].room -= added;
  }
  Touch(program);
}

void LiveMatching::Touch(Agent program) {
  touched_.Add(program);
  ProgramState& state = programs_[program];
  if (state.cap == kNobody) return;
  if (state.offer) offered_turns_.Erase(*state.offer);
  const std::optional<Entry> offer = NextOfferOf(program);
  state.offer = offer ? std::optional(turn_of_[*offer]) : std::nullopt;
  if (state.offer) offered_turns_.Insert(*state.offer);
}

}  // namespace steadymatch
