#include "steadymatch/core/overbooking/cutoffs.h"

#include <algorithm>
#include <utility>

#include "steadymatch/core/base/status_macros.h"

namespace steadymatch {
namespace {

constexpr int kSweeps = 4;

// By the applicant's entry, in seasons. Tied programs are one place to her.
std::vector<double> WorthOfPlaces(const Side& applicants, const EndPlaces& ends,
                                  double seat_weight) {
  std::vector<double> worth(applicants.links.size());
  for (Agent applicant = 0; applicant < applicants.size(); ++applicant) {
    int32_t ends_lower = ends.stays[applicant];
    const Entry end = applicants.acceptable_end[applicant];
    for (Entry first = applicants.begin[applicant], next = first; first < end; first = next) {
      int32_t ends_here = 0;
      for (; next < end && applicants.rank[next] == applicants.rank[first]; ++next) {
        ends_here += ends.ends_at[next];
      }
      ends_lower -= ends_here;
      std::fill(worth.begin() + first, worth.begin() + next, ends_here - seat_weight * ends_lower);
    }
  }
  return worth;
}

// A cut-off is the entry of the first applicant whom a program turns away. Invariants: none is
// stricter than in the stable matching, and `choice_` follows from them. Couples stay where they
// are.
class CutoffSearch {
 public:
  CutoffSearch(const Market& market, Matching stable, const EndPlaces& ends, double seat_weight)
      : market_(market),
        applicants_(market.applicants()),
        programs_(market.programs()),
        ends_(ends),
        worth_(WorthOfPlaces(applicants_, ends, seat_weight)),
        strictest_(programs_.acceptable_end),
        choice_(std::move(stable)) {
    for (Agent applicant = 0; applicant < applicants_.size(); ++applicant) {
      if (IsInCouple(applicant)) continue;
      const Entry place = choice_[applicant];
      const Entry end = place == kUnplaced ? applicants_.acceptable_end[applicant] : place;
      for (Entry entry = applicants_.begin[applicant]; entry < end; ++entry) {
        const auto [program, mirror] = applicants_.links[entry];
        strictest_[program] = std::min(strictest_[program], mirror);
      }
    }
    cutoff_ = strictest_;
  }

  void Improve(Agent program) {
    const Entry before = std::exchange(cutoff_[program], BestCutoff(program));
    const Entry after = cutoff_[program];
    for (Entry entry = std::min(before, after); entry < std::max(before, after); ++entry) {
      const auto [applicant, mirror] = programs_.links[entry];
      if (IsInCouple(applicant) || !WouldChoose(applicant, mirror)) continue;
      choice_[applicant] = entry < after ? mirror : ChoiceWithout(applicant, mirror);
    }
  }

  std::vector<int32_t> ExtraOffers() const {
    std::vector<int32_t> offers(programs_.size());
    for (const Entry entry : choice_) {
      if (entry != kUnplaced) ++offers[market_.ProgramOf(entry)];
    }
    for (Agent program = 0; program < programs_.size(); ++program) {
      offers[program] = std::clamp(offers[program] - programs_.capacity[program], 0,
                                   market_.MaxExtraSeats(program));
    }
    return offers;
  }

 private:
  bool IsInCouple(Agent applicant) const { return market_.rules().CoupleOf(applicant) != kNobody; }

  // If she cleared the cut-off of this entry's program.
  bool WouldChoose(Agent applicant, Entry entry) const {
    if (IsInCouple(applicant)) return entry == choice_[applicant];
    return choice_[applicant] == kUnplaced || entry <= choice_[applicant];
  }

  // REQUIRES that she would choose `entry`.
  Entry ChoiceWithout(Agent applicant, Entry entry) const {
    if (choice_[applicant] != entry) return choice_[applicant];
    for (++entry; entry < applicants_.acceptable_end[applicant]; ++entry) {
      const auto [program, mirror] = applicants_.links[entry];
      if (mirror < cutoff_[program]) return entry;
    }
    return kUnplaced;
  }

  Entry BestCutoff(Agent program) const {
    int64_t seats = int64_t{programs_.capacity[program]} + market_.MaxExtraSeats(program);
    Entry best = strictest_[program];
    double gain = 0;
    double best_gain = 0;
    for (Entry entry = programs_.begin[program]; entry < programs_.acceptable_end[program];
         ++entry) {
      const auto [applicant, mirror] = programs_.links[entry];
      if (!WouldChoose(applicant, mirror)) continue;
      --seats;
      if (seats < 0) break;
      if (entry < strictest_[program] || IsInCouple(applicant)) continue;
      const Entry otherwise = ChoiceWithout(applicant, mirror);
      gain +=
          worth_[mirror] - (otherwise == kUnplaced ? ends_.stays[applicant] : worth_[otherwise]);
      if (gain <= best_gain) continue;
      best_gain = gain;
      best = entry + 1;
    }
    return best;
  }

  const Market& market_;
  const Side& applicants_;
  const Side& programs_;
  const EndPlaces& ends_;
  const std::vector<double> worth_;
  // By program.
  std::vector<Entry> strictest_;
  std::vector<Entry> cutoff_;
  Matching choice_;  // Each applicant's best program whose cut-off she clears.
};

}  // namespace

absl::StatusOr<std::vector<int32_t>> ExtraOffersByCutoffs(const Market& market,
                                                          const Matching& stable,
                                                          const EndPlaces& ends, double seat_weight,
                                                          Work& work) {
  CutoffSearch search(market, stable, ends, seat_weight);
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    for (Agent program = 0; program < market.programs().size(); ++program) {
      RETURN_IF_ERROR(work.Check());
      search.Improve(program);
    }
  }
  return search.ExtraOffers();
}

}  // namespace steadymatch
