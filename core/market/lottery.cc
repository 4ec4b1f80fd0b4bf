#include "steadymatch/core/market/lottery.h"

#include "absl/strings/str_cat.h"

namespace steadymatch {

Lottery::Lottery(TieBreak tie_break, uint64_t seed, const Roster& entrants)
    : draws_for_each_list_(tie_break == TieBreak::kMultipleLottery),
      entrants_(entrants),
      prefix_(absl::StrCat(seed, ":", entrants.role(), ":")),
      drawn_(entrants.size()) {}

uint64_t Lottery::NumberOf(Agent entrant, const std::string& lister) {
  if (draws_for_each_list_) return Draw(absl::StrCat(prefix_, entrants_.id(entrant), ":", lister));
  if (!drawn_[entrant]) drawn_[entrant] = Draw(prefix_ + entrants_.id(entrant));
  return *drawn_[entrant];
}

// The first eight bytes of the ticket's SHA-256, as a big-endian number.
uint64_t Lottery::Draw(const std::string& ticket) {
  const std::string digest = hash_.AddBytes(ticket).Finish();
  uint64_t number = 0;
  for (size_t i = 0; i < sizeof(number); ++i) {
    number = number << 8 | static_cast<unsigned char>(digest[i]);
  }
  return number;
}

}  // namespace steadymatch
