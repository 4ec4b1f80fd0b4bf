#include "steadymatch/core/waiting/reserves/reserve_line.h"

#include <algorithm>

namespace steadymatch {

ReserveLine::ReserveLine(Seating& seating, NextInLine& next_in_line, Agent program)
    : seating_(seating),
      next_in_line_(next_in_line),
      market_(seating.market()),
      program_(program),
      capacity_(seating.round().capacity(Role::kProgram, program)),
      cohort_(market_, program) {
  const std::vector<Reserve>& reserves = market_.rules().of(program).reserves;
  int64_t reserved = 0;
  for (Block block = 0; block < std::ssize(reserves); ++block) {
    reserved += reserves[block].seats;
    members_.emplace_back(seating, next_in_line, program, block);
  }
  capacity_cuts_reserves_ = capacity_ < reserved;

  const std::vector<Entry>& published = seating.published().cohorts[program];
  for (const Entry entry : published) cohort_.Add(entry);
  Choice choice(market_);
  published_seats_ = choice.SeatsToHold(program, capacity_, published);
  published_cutoffs_.resize(reserves.size());
  for (const auto& [entry, block] : choice.picks()) {
    if (!IsMember(market_.claims(entry), block)) continue;
    published_cutoffs_[block] = std::max(published_cutoffs_[block], market_.programs().rank[entry]);
  }
}

std::optional<Entry> ReserveLine::Next() {
  if (seating_.HasClosed(program_) ||
      cohort_.size() >= std::max(capacity_, seating_.published().admitted[program_])) {
    return std::nullopt;
  }
  const std::optional<Entry> first = seating_.FirstWaiting(program_);
  if (!first) return std::nullopt;

  const Vacancy vacancy = FindVacancy();
  const std::vector<Pick> picks = PickHeads(*first, vacancy.seats);
  for (const auto& [seat, head] : picks) {
    if (!HasSeatFor(head, seat.block, vacancy)) continue;
    if (market_.LotteryDecidesSeatsAt(program_)) return head;
    const Entry by_order = IsMember(market_.claims(head), seat.block) ? members_[seat.block].Next()
                                                                      : *next_in_line_.At(program_);
    return by_order == head || HasSeatFor(by_order, seat.block, vacancy) ? by_order : head;
  }
  const bool seats_differ = vacancy.owed != 0 || market_.rules().of(program_).exclusive != 0;
  if (picks.empty() || !seats_differ) return std::nullopt;
  const std::optional<Entry> best = BestForAnySeat(*first, vacancy);
  // The free seat may be an exclusive one, and of no use to those who are owed a seat.
  return best || vacancy.owed == 0 ? best : BestForAnySeat(*first, {vacancy.seats, /*owed=*/0});
}

void ReserveLine::Notice(Entry entry) {
  for (Block block = 0; block < std::ssize(members_); ++block) {
    if (IsMember(market_.claims(entry), block)) members_[block].Notice(entry);
  }
}

void ReserveLine::Forget() {
  for (MemberLine& line : members_) line.Forget();
  would_oust_holder_.reset();
}

ReserveLine::Vacancy ReserveLine::FindVacancy() {
  Vacancy vacancy = {cohort_.SeatsToChoose(capacity_), cohort_.ShortReserves()};
  if (capacity_cuts_reserves_) {
    cohort_.Choose(capacity_);
    vacancy.owed &= cohort_.ShortReserves();
  }
  for (Block block = 0; block < std::ssize(members_); ++block) {
    if (!members_[block].First()) vacancy.owed &= ~ClaimTo(block);
  }
  return vacancy;
}

std::vector<ReserveLine::Pick> ReserveLine::PickHeads(Entry first, int32_t seats) {
  std::vector<Entry> heads = {first};
  for (MemberLine& line : members_) {
    const std::optional<Entry> head = line.First();
    if (head && std::ranges::count(heads, *head) == 0) heads.push_back(*head);
  }
  // Another waiting order may have passed over a lottery's winner, which gives her no claim now.
  const auto in_tie = market_.LotteryDecidesSeatsAt(program_) ? ReserveCohort::InTie::kByTieBreak
                                                              : ReserveCohort::InTie::kLast;
  for (const Entry head : heads) cohort_.Add(head, in_tie);
  cohort_.Choose(seats);
  std::vector<Pick> picks;
  for (const Entry head : heads) {
    if (const auto seat = cohort_.SeatOf(head, in_tie)) picks.push_back({*seat, head});
  }
  for (const Entry head : heads) cohort_.Remove(head, in_tie);
  std::ranges::sort(picks, {},
                    [](const Pick& pick) { return std::pair(pick.seat.stage, pick.entry); });
  return picks;
}

bool ReserveLine::HasSeatFor(Entry entry, Block block, const Vacancy& vacancy) {
  cohort_.Add(entry);
  const int32_t seats = cohort_.SeatsToChoose(capacity_);
  const bool may_take_owed_seat =
      vacancy.owed != 0 && (market_.claims(entry) & kGuaranteed) == 0 && cohort_.HasBorrowers();
  bool has_seat = seats == capacity_ && !(may_take_owed_seat && WouldOustHolder());
  if (!has_seat && IsDueReservedSeat(entry, block, vacancy)) {
    has_seat =
        seats <= published_seats_ ||
        Choice(market_).SeatsToHold(program_, capacity_, cohort_.Entries()) <= published_seats_;
  }
  cohort_.Remove(entry);
  return has_seat;
}

// If not, the admissions end at that choice, and a seat is borrowed only until its member comes.
bool ReserveLine::WouldOustHolder() {
  if (would_oust_holder_) return *would_oust_holder_;
  const Side& programs = market_.programs();
  const auto holds_seat = [&](Entry entry) {
    return seating_.ProgramOf(programs.links[entry].partner) == program_;
  };
  std::vector<Entry> candidates;
  for (Entry entry = programs.begin[program_]; entry < programs.end(program_); ++entry) {
    if (holds_seat(entry) || seating_.Waits(entry)) candidates.push_back(entry);
  }
  Choice choice(market_);
  const int64_t kept = std::ranges::count_if(choice.Make(program_, capacity_, candidates),
                                             holds_seat, &Choice::Pick::entry);
  return would_oust_holder_.emplace(kept < seating_.now().admitted[program_]);
}

// When a member goes, another may slide into her seat from a second reserve or from an open seat.
// The seat has come free all the same, for someone who did not already outrank its holders.
// REQUIRES that she has been added to the cohort.
bool ReserveLine::IsDueReservedSeat(Entry entry, Block block, const Vacancy& vacancy) {
  if ((market_.claims(entry) & vacancy.owed) != 0) return true;
  if (!IsMember(market_.claims(entry), block) ||
      market_.programs().rank[entry] < published_cutoffs_[block]) {
    return false;
  }
  cohort_.Choose(capacity_cuts_reserves_ ? capacity_ : vacancy.seats);
  const std::optional<ReserveCohort::Seat> seat = cohort_.SeatOf(entry);
  return seat && seat->block == block;
}

std::optional<Entry> ReserveLine::BestForAnySeat(Entry first, const Vacancy& vacancy) {
  std::vector<Entry> waiting;
  for (Entry entry = first; entry < market_.programs().acceptable_end[program_]; ++entry) {
    if (!seating_.Waits(entry)) continue;
    waiting.push_back(entry);
    if (!HasSeatFor(entry, kOpenBlock, vacancy)) continue;
    const Claims groups = market_.claims(entry) & ~kGuaranteed;
    return *std::ranges::find_if(
        waiting, [&](Entry better) { return (market_.claims(better) & groups) == groups; });
  }
  return std::nullopt;
}

ReserveLines::ReserveLines(Seating& seating, NextInLine& next_in_line)
    : seating_(seating), lines_(seating.published().cohorts.size()) {
  for (Agent program = 0; program < std::ssize(lines_); ++program) {
    if (seating.market().rules().of(program).has_reserves()) {
      lines_[program].emplace(seating, next_in_line, program);
    }
  }
}

std::optional<Entry> ReserveLines::At(Agent program) {
  const Side& applicants = seating_.market().applicants();
  for (const auto& [applicant, from, to] : seating_.changes().subspan(changes_read_)) {
    MoveInCohorts(from, to);
    for (Entry entry = applicants.begin[applicant]; entry < seating_.now().wanted_end[applicant];
         ++entry) {
      const auto [wanted, hers_there] = applicants.links[entry];
      if (lines_[wanted]) lines_[wanted]->Notice(hers_there);
    }
  }
  changes_read_ = seating_.changes().size();
  return lines_[program]->Next();
}

void ReserveLines::Forget() {
  if (lines_.empty()) return;
  while (changes_read_ > 0) {
    const SeatChange& change = seating_.changes()[--changes_read_];
    MoveInCohorts(change.to, change.from);
  }
  for (const Agent program : seating_.touched(Role::kProgram)) {
    if (lines_[program]) lines_[program]->Forget();
  }
}

void ReserveLines::MoveInCohorts(Entry from, Entry to) {
  const std::vector<Link>& links = seating_.market().applicants().links;
  if (from != kUnplaced && lines_[links[from].partner]) {
    lines_[links[from].partner]->cohort().Remove(links[from].mirror);
  }
  if (to != kUnplaced && lines_[links[to].partner]) {
    lines_[links[to].partner]->cohort().Add(links[to].mirror);
  }
}

}  // namespace steadymatch
