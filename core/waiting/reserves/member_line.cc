#include "steadymatch/core/waiting/reserves/member_line.h"

#include <algorithm>

namespace steadymatch {
namespace {

// Sorting a tie costs about as much as reading it this often.
constexpr int kReadsBeforeSorting = 8;

}  // namespace

MemberLine::MemberLine(const Seating& seating, const NextInLine& next_in_line, Agent program,
                       Block reserve)
    : seating_(seating),
      next_in_line_(next_in_line),
      program_(program),
      reserve_(reserve),
      first_(seating.published().first_waiting[program]) {
  First();
  published_first_ = first_;
}

std::optional<Entry> MemberLine::First() {
  const Entry end = seating_.market().programs().acceptable_end[program_];
  while (first_ < end && !IsWaitingMember(first_)) ++first_;
  return first_ < end ? std::optional(first_) : std::nullopt;
}

Entry MemberLine::Next() {
  First();
  if (next_in_line_.order() == WaitingOrder::kLottery) return first_;
  if (first_ >= tie_end_) {
    tie_end_ = loser_end_ = EndOfTie(seating_.market().programs(), program_, first_);
    reads_ = 0;
    by_standing_.clear();
  }
  if (next_in_line_.order() == WaitingOrder::kFewestMoves) return Cheapest();
  while (!IsWaitingMember(loser_end_ - 1)) --loser_end_;
  return loser_end_ - 1;
}

void MemberLine::Notice(Entry entry) {
  first_ = std::min(first_, entry);
  if (reads_ > kReadsBeforeSorting && entry < tie_end_)
    by_standing_.emplace(StandingOf(entry), entry);
}

void MemberLine::Forget() {
  first_ = published_first_;
  tie_end_ = 0;
}

bool MemberLine::IsWaitingMember(Entry entry) const {
  return IsMember(seating_.market().claims(entry), reserve_) && seating_.Waits(entry);
}

MemberLine::Standing MemberLine::StandingOf(Entry entry) const {
  const Agent applicant = seating_.market().programs().links[entry].partner;
  return {seating_.ProgramOf(applicant), seating_.HasMoved(applicant)};
}

Entry MemberLine::Cheapest() {
  if (++reads_ <= kReadsBeforeSorting) {
    return next_in_line_.Among(program_, first_,
                               [&](Entry entry) { return IsWaitingMember(entry); });
  }
  if (reads_ == kReadsBeforeSorting + 1) {
    for (Entry entry = first_; entry < tie_end_; ++entry) {
      if (IsWaitingMember(entry)) by_standing_.emplace(StandingOf(entry), entry);
    }
  }
  Entry cheapest = first_;
  for (auto next = by_standing_.begin(); next != by_standing_.end();) {
    const auto [standing, entry] = *next;
    if (!seating_.Waits(entry) || StandingOf(entry) != standing) {
      next = by_standing_.erase(next);
      continue;
    }
    if (next_in_line_.KeyInTie(entry, entry) < next_in_line_.KeyInTie(cheapest, cheapest))
      cheapest = entry;
    next = by_standing_.lower_bound({standing, tie_end_});
  }
  return cheapest;
}

}  // namespace steadymatch
