// The cohort of a program with reserves, which repeats the program's choice (market/rules/choice.h)
// without reading every applicant.
//
// Method: applicants with the same claims are of one kind. Each stage of the choice takes the best
// of the kinds that it admits, so after any stage the seated are the first so many of each kind.
// A stage starts from the counts that it had last time, and trades its worst for the best who is
// left until there is nothing to gain. Complexity: stages times kinds, for each applicant or seat
// that has come or gone since the last choice.

#ifndef STEADYMATCH_CORE_WAITING_RESERVES_RESERVE_COHORT_H_
#define STEADYMATCH_CORE_WAITING_RESERVES_RESERVE_COHORT_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "steadymatch/core/market/rules/choice.h"

namespace steadymatch {

// Entries are of the program's list. The market must outlive it.
class ReserveCohort {
 public:
  // Where an applicant stands among those whom the program ranks level with her.
  enum class InTie { kByTieBreak, kLast };

  struct Seat {
    int stage;  // From 0, in the order in which the choice goes through them.
    Block block;
  };

  ReserveCohort(const Market& market, Agent program);

  int32_t size() const { return size_; }
  // In the order of the list.
  std::vector<Entry> Entries() const;

  void Add(Entry entry, InTie in_tie = InTie::kByTieBreak);
  // REQUIRES the arguments with which she was added.
  void Remove(Entry entry, InTie in_tie = InTie::kByTieBreak);

  // Returns how many get no seat.
  int32_t Choose(int32_t capacity);
  // As Choice::SeatsToChoose. It leaves them seated at that size.
  int32_t SeatsToChoose(int32_t capacity);

  // These three tell of the last choice, and REQUIRE that nobody has come or gone since.
  std::optional<Seat> SeatOf(Entry entry, InTie in_tie = InTie::kByTieBreak) const;
  // The reserves that have a seat which is empty or borrowed.
  Claims ShortReserves() const;
  // Whether anyone holds a reserved seat without a claim to it.
  bool HasBorrowers() const;

 private:
  // The lower is considered first.
  using Key = uint64_t;

  struct Kind {
    Claims claims;
    std::vector<Key> keys;  // Rising.
    int32_t seated = 0;
  };

  struct Stage {
    Block block;
    Claims required;
    std::vector<int32_t> seated_after;  // By kind.
  };

  Key KeyOf(Entry entry, InTie in_tie) const;
  // Its position among the kinds, or their number if there is none yet.
  size_t KindOf(Entry entry) const;
  void Fill(Stage& stage);

  const Market& market_;
  const Agent program_;
  std::vector<Kind> kinds_;
  std::vector<Stage> stages_;
  int32_t size_ = 0;
  int32_t last_empty_seats_ = 0;  // At the size that SeatsToChoose last found.
  // By block, in the last choice.
  BlockSeats free_ = {};
  BlockSeats borrowed_ = {};
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_WAITING_RESERVES_RESERVE_COHORT_H_
