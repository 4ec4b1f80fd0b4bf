#include "steadymatch/core/waiting/reserves/reserve_cohort.h"

#include <algorithm>
#include <limits>

namespace steadymatch {

ReserveCohort::ReserveCohort(const Market& market, Agent program)
    : market_(market), program_(program) {
  ForEachStageOfChoice(market.rules().of(program),
                       [&](Block block, Claims required) { stages_.push_back({block, required}); });
}

std::vector<Entry> ReserveCohort::Entries() const {
  std::vector<Entry> entries;
  for (const Kind& kind : kinds_) {
    for (const Key key : kind.keys) entries.push_back(static_cast<Entry>(key));
  }
  std::ranges::sort(entries);
  return entries;
}

void ReserveCohort::Add(Entry entry, InTie in_tie) {
  const size_t kind = KindOf(entry);
  if (kind == kinds_.size()) {
    kinds_.push_back({market_.claims(entry)});
    for (Stage& stage : stages_) stage.seated_after.push_back(0);
  }
  std::vector<Key>& keys = kinds_[kind].keys;
  const Key key = KeyOf(entry, in_tie);
  keys.insert(std::ranges::lower_bound(keys, key), key);
  ++size_;
}

void ReserveCohort::Remove(Entry entry, InTie in_tie) {
  std::vector<Key>& keys = kinds_[KindOf(entry)].keys;
  keys.erase(std::ranges::lower_bound(keys, KeyOf(entry, in_tie)));
  --size_;
}

int32_t ReserveCohort::Choose(int32_t capacity) {
  free_ = SplitSeats(market_.rules().of(program_), capacity);
  borrowed_ = {};
  for (Kind& kind : kinds_) kind.seated = 0;
  for (Stage& stage : stages_) Fill(stage);
  int32_t unseated = size_;
  for (const Kind& kind : kinds_) unseated -= kind.seated;
  return unseated;
}

// It guesses that as many exclusive seats stay empty as last time, and corrects the guess.
int32_t ReserveCohort::SeatsToChoose(int32_t capacity) {
  const int32_t least = std::max(capacity, size_);
  int32_t seats = std::max(least, size_ + last_empty_seats_);
  while (seats > least && Choose(seats - 1) == 0) --seats;
  while (const int32_t unseated = Choose(seats)) seats += unseated;
  last_empty_seats_ = seats > least ? seats - size_ : 0;
  return seats;
}

std::optional<ReserveCohort::Seat> ReserveCohort::SeatOf(Entry entry, InTie in_tie) const {
  const size_t kind = KindOf(entry);
  const std::vector<Key>& keys = kinds_[kind].keys;
  const int64_t position = std::ranges::lower_bound(keys, KeyOf(entry, in_tie)) - keys.begin();
  for (int stage = 0; stage < std::ssize(stages_); ++stage) {
    if (position < stages_[stage].seated_after[kind]) return Seat{stage, stages_[stage].block};
  }
  return std::nullopt;
}

Claims ReserveCohort::ShortReserves() const {
  Claims reserves = 0;
  for (Block block = 0; block < std::ssize(market_.rules().of(program_).reserves); ++block) {
    if (free_[block] + borrowed_[block] > 0) reserves |= ClaimTo(block);
  }
  return reserves;
}

bool ReserveCohort::HasBorrowers() const {
  return std::any_of(borrowed_.begin(), borrowed_.begin() + kOpenBlock,
                     [](int32_t seats) { return seats > 0; });
}

// The rank in 31 bits, a bit for standing last, and the entry in the low 32. A published pair may
// be unacceptable, and comes after all others whatever its rank.
ReserveCohort::Key ReserveCohort::KeyOf(Entry entry, InTie in_tie) const {
  const Side& programs = market_.programs();
  const Key rank = entry < programs.acceptable_end[program_] ? programs.rank[entry]
                                                             : std::numeric_limits<int32_t>::max();
  return rank << 33 | Key{in_tie == InTie::kLast} << 32 | static_cast<Key>(entry);
}

size_t ReserveCohort::KindOf(Entry entry) const {
  return std::ranges::find(kinds_, market_.claims(entry), &Kind::claims) - kinds_.begin();
}

void ReserveCohort::Fill(Stage& stage) {
  const auto admits = [&](const Kind& kind) {
    return (kind.claims & stage.required) == stage.required;
  };
  int32_t& free = free_[stage.block];
  const bool has_seats = free > 0;
  for (size_t i = 0; i < kinds_.size(); ++i) {
    const Kind& kind = kinds_[i];
    int32_t& count = stage.seated_after[i];
    const auto most =
        has_seats && admits(kind) ? static_cast<int32_t>(kind.keys.size()) : kind.seated;
    count = std::clamp(count, kind.seated, most);
    free -= count - kind.seated;
  }
  while (has_seats) {
    // The counts of the kinds that have the best without a seat, and the worst with one.
    int32_t* of_best = nullptr;
    int32_t* of_worst = nullptr;
    Key best = std::numeric_limits<Key>::max();
    Key worst = 0;
    for (size_t i = 0; i < kinds_.size(); ++i) {
      const Kind& kind = kinds_[i];
      int32_t& count = stage.seated_after[i];
      if (!admits(kind)) continue;
      if (count < std::ssize(kind.keys) && kind.keys[count] < best) {
        best = kind.keys[count];
        of_best = &count;
      }
      if (count > kind.seated && kind.keys[count - 1] >= worst) {
        worst = kind.keys[count - 1];
        of_worst = &count;
      }
    }
    if (of_best != nullptr && free > 0) {
      ++*of_best;
      --free;
    } else if (of_worst != nullptr && (free < 0 || best < worst)) {
      --*of_worst;
      ++free;
    } else {
      break;
    }
  }
  for (size_t i = 0; i < kinds_.size(); ++i) {
    Kind& kind = kinds_[i];
    if (!HasClaimTo(stage.block, kind.claims))
      borrowed_[stage.block] += stage.seated_after[i] - kind.seated;
    kind.seated = stage.seated_after[i];
  }
}

}  // namespace steadymatch
