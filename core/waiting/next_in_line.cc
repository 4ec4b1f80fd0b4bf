#include "steadymatch/core/waiting/next_in_line.h"

#include <algorithm>
#include <limits>

namespace steadymatch {
namespace {

// Moving again is no further move. It has a small cost all the same, which keeps chains short and
// the prices from going round in circles.
constexpr int32_t kFirstMoveCost = 4;
constexpr int32_t kFurtherMoveCost = 1;
// Leaving an overfull program frees no seat, and is better than leaving one that nobody waits for.
constexpr int32_t kRelief = 1;
// Where every chain is a circle, prices would rise for ever.
constexpr int32_t kHighestPrice = 1 << 10;
constexpr int kMostLooksAhead = 16;

}  // namespace

Entry EndOfTie(const Side& programs, Agent program, Entry entry) {
  const auto ranks = programs.rank.begin();
  return static_cast<Entry>(
      std::upper_bound(ranks + entry, ranks + programs.acceptable_end[program], ranks[entry]) -
      ranks);
}

NextInLine::NextInLine(Seating& seating, WaitingOrder order)
    : seating_(seating),
      programs_(seating.market().programs()),
      order_(order),
      ties_(order == WaitingOrder::kLottery ? 0 : programs_.size()) {}

std::optional<Entry> NextInLine::At(Agent program) {
  switch (order_) {
    case WaitingOrder::kReverseLottery:
      return LotteryLoserAt(program);
    case WaitingOrder::kFewestMoves:
      return CheapestAfterLookingAhead(program);
    case WaitingOrder::kLottery:
      break;
  }
  return seating_.FirstWaiting(program);
}

Entry NextInLine::Among(Agent program, Entry first, absl::FunctionRef<bool(Entry)> eligible) const {
  if (order_ == WaitingOrder::kLottery) return first;
  Entry best = first;
  for (Entry entry = first + 1;
       entry < programs_.acceptable_end[program] && programs_.rank[entry] == programs_.rank[first];
       ++entry) {
    if (!eligible(entry) || !seating_.Waits(entry)) continue;
    if (KeyInTie(entry, entry) < KeyInTie(best, best)) best = entry;
  }
  return best;
}

std::pair<int32_t, int32_t> NextInLine::KeyInTie(Entry entry, int32_t lottery_position) const {
  if (order_ == WaitingOrder::kReverseLottery) return {0, -lottery_position};
  return {order_ == WaitingOrder::kFewestMoves ? CostOfAdmitting(entry) : 0, lottery_position};
}

void NextInLine::Forget() {
  if (ties_.empty()) return;
  for (const Agent program : seating_.touched(Role::kProgram)) ties_[program] = {};
}

NextInLine::FrontTie& NextInLine::FrontTieAt(Agent program, Entry first) {
  FrontTie& tie = ties_[program];
  if (first < tie.end) return tie;
  tie.end = EndOfTie(programs_, program, first);
  tie.cursor = tie.end;
  return tie;
}

std::optional<Entry> NextInLine::LotteryLoserAt(Agent program) {
  const std::optional<Entry> first = seating_.FirstWaiting(program);
  if (!first) return std::nullopt;
  FrontTie& tie = FrontTieAt(program, *first);
  while (!seating_.Waits(tie.cursor - 1)) --tie.cursor;
  return tie.cursor - 1;
}

std::optional<Entry> NextInLine::CheapestAt(Agent program) {
  const std::optional<Entry> first = seating_.FirstWaiting(program);
  if (!first) {
    ties_[program].price = 0;
    return std::nullopt;
  }
  FrontTie& tie = FrontTieAt(program, *first);
  for (; tie.cursor < tie.end; ++tie.cursor) {
    if (seating_.Waits(tie.cursor) && CostOfAdmitting(tie.cursor) <= tie.price) return tie.cursor;
  }
  int32_t least = std::numeric_limits<int32_t>::max();
  for (Entry entry = *first; entry < tie.end && least > 0; ++entry) {
    if (!seating_.Waits(entry) || CostOfAdmitting(entry) >= least) continue;
    least = CostOfAdmitting(entry);
    tie.cursor = entry;
  }
  tie.price = least;
  return tie.cursor;
}

// The price of the program that she would give up may be out of date. If it rises, choose again.
std::optional<Entry> NextInLine::CheapestAfterLookingAhead(Agent program) {
  std::optional<Entry> cheapest = CheapestAt(program);
  for (int look = 0; cheapest && look < kMostLooksAhead; ++look) {
    const Agent given_up = PlaceOf(*cheapest);
    if (given_up == kNobody) break;
    const int32_t assumed = ties_[given_up].price;
    CheapestAt(given_up);
    if (ties_[given_up].price <= assumed) break;
    cheapest = CheapestAt(program);
  }
  return cheapest;
}

Agent NextInLine::PlaceOf(Entry entry) const {
  return seating_.ProgramOf(programs_.links[entry].partner);
}

int32_t NextInLine::CostOfAdmitting(Entry entry) const {
  const Agent given_up = PlaceOf(entry);
  if (given_up == kNobody) return 0;
  const bool has_moved = seating_.HasMoved(programs_.links[entry].partner);
  const int32_t own_move = has_moved ? kFurtherMoveCost : kFirstMoveCost;
  if (seating_.room(given_up) < 0) return own_move - kRelief;
  return std::min(own_move + ties_[given_up].price, kHighestPrice);
}

}  // namespace steadymatch
