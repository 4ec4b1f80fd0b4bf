#include "steadymatch/core/most_placed/relaxation.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace steadymatch {
namespace {

constexpr int64_t kPairsPerStep = 100;
constexpr int32_t kNoRank = std::numeric_limits<int32_t>::max();

}  // namespace

Relaxer::Relaxer(const Bidders& bidders, const OptionSet& possible)
    : bidders_(bidders), clears_(bidders.size()) {
  const Side& programs = bidders.programs();
  std::vector<Tie> tie_at(programs.links.size());
  Tie next = 0;
  for (Agent program = 0; program < programs.size(); ++program) {
    const Tie first = next;
    for (Entry entry = programs.begin[program]; entry < programs.acceptable_end[program]; ++entry) {
      if (next == first || programs.rank[entry] != programs.rank[entry - 1]) ++next;
      tie_at[entry] = next - 1;
    }
    widest_.ranges.push_back({first, next++});
  }
  demand_.resize(next);

  OpenPairs& open = widest_.open;
  for (Bidder bidder = 0; bidder < bidders.size(); ++bidder) {
    open.begin.push_back(static_cast<int32_t>(open.pairs.size()));
    for (OptionId id = bidders.first_option(bidder); id < bidders.no_place(bidder); ++id) {
      const Option& option = bidders.option(id);
      const auto [program, entry] = option.storage[0];
      if (possible[id])
        open.pairs.push_back({program, tie_at[entry], static_cast<int32_t>(option.rank), id});
    }
  }
  open.begin.push_back(static_cast<int32_t>(open.pairs.size()));
  widest_.places.assign(bidders.size(), kNobody);
}

bool Relaxer::Solve(Relaxation& relaxation, int32_t at_least, Effort& effort) {
  Narrowed narrowed = Narrowed::kSome;
  // Narrowing is never needed for a right answer, and in a large market may take many passes.
  constexpr int kMostPasses = 32;
  for (int pass = 1; narrowed == Narrowed::kSome; ++pass) {
    DropExcludedPairs(relaxation);
    narrowed = pass < kMostPasses ? NarrowRanges(relaxation.ranges) : Narrowed::kNothing;
  }
  effort.Spend(1 + std::exchange(pairs_read_, 0) / kPairsPerStep);
  return narrowed != Narrowed::kToNothing && SolveFlow(relaxation, at_least, effort);
}

bool Relaxer::SolveWithin(Relaxation& relaxation, int32_t at_least, Effort& effort) {
  DropExcludedPairs(relaxation);
  return SolveFlow(relaxation, at_least, effort);
}

void Relaxer::DropExcludedPairs(Relaxation& relaxation) {
  auto& [begin, pairs] = relaxation.open;
  pairs_read_ += std::ssize(pairs) + std::ssize(begin) + std::ssize(demand_) / 2;
  std::ranges::fill(demand_, Demand());
  int32_t kept = 0;
  for (Agent applicant = 0; applicant < bidders_.size(); ++applicant) {
    const int32_t first_kept = kept;
    int32_t cleared_rank = kNoRank;
    for (int32_t index = std::exchange(begin[applicant], kept);
         index < begin[applicant + 1] && pairs[index].rank <= cleared_rank; ++index) {
      const OpenPairs::Pair pair = pairs[index];
      const CutoffRange range = relaxation.ranges[pair.program];
      if (pair.tie > range.loosest) continue;
      if (pair.tie < range.strictest) cleared_rank = pair.rank;
      ++demand_[pair.tie].may_come;
      pairs[kept++] = pair;
    }
    clears_[applicant] = cleared_rank != kNoRank;
    if (kept == first_kept) continue;
    if (kept == first_kept + 1 || pairs[first_kept + 1].rank > pairs[first_kept].rank) {
      ++demand_[pairs[first_kept].tie].surely_want;
    }
  }
  begin.back() = kept;
  pairs.resize(kept);
}

// Somebody is refused at the cut-off, so more than the capacity want the program down to there.
Relaxer::Narrowed Relaxer::NarrowRanges(CutoffRanges& ranges) const {
  Narrowed narrowed = Narrowed::kNothing;
  for (Agent program = 0; program < std::ssize(ranges); ++program) {
    auto& [strictest, loosest] = ranges[program];
    Demand sum;
    for (Tie tie = widest_.ranges[program].strictest; tie <= loosest && tie < Beyond(program);
         ++tie) {
      sum.may_come += demand_[tie].may_come;
      sum.surely_want += demand_[tie].surely_want;
      if (sum.may_come <= bidders_.capacity(program) && strictest <= tie) {
        strictest = tie + 1;
        narrowed = Narrowed::kSome;
      } else if (sum.surely_want > bidders_.capacity(program) && loosest > tie) {
        loosest = tie;
        narrowed = Narrowed::kSome;
      }
    }
    if (strictest > loosest) return Narrowed::kToNothing;
  }
  return narrowed;
}

bool Relaxer::SolveFlow(Relaxation& relaxation, int32_t at_least, Effort& effort) {
  PlaceMost(relaxation);
  const bool is_solved = relaxation.placed >= at_least && FillThoseThatRefuse(relaxation) &&
                         PlaceThoseWhoClear(relaxation);
  effort.Spend(1 + (std::exchange(pairs_read_, 0) + int64_t{4} * bidders_.size()) / kPairsPerStep);
  return is_solved;
}

void Relaxer::CountFreeSeats(const Programs& places) {
  spare_ = bidders_.round().program_capacities();
  for (const Agent program : places) {
    if (program != kNobody) --spare_[program];
  }
}

void Relaxer::PlaceMost(Relaxation& relaxation) {
  movers_.clear();
  for (Agent applicant = 0; applicant < bidders_.size(); ++applicant) {
    Agent& place = relaxation.places[applicant];
    const auto hers = relaxation.open.of(applicant);
    if (std::ranges::find(hers, place, &OpenPairs::Pair::program) != hers.end()) continue;
    place = kNobody;
    movers_.push_back(applicant);
  }
  CountFreeSeats(relaxation.places);
  pairs_read_ += chains_.Follow(relaxation.open, movers_, spare_, relaxation.places);
  relaxation.placed = bidders_.size() - static_cast<int32_t>(movers_.size());
}

// Their seats are filled from the programs that may have free ones. REQUIRES the free seats.
bool Relaxer::FillThoseThatRefuse(Relaxation& relaxation) {
  for (Agent program = 0; program < std::ssize(spare_); ++program) {
    if (relaxation.ranges[program].loosest == Beyond(program)) spare_[program] = Chains::kBarred;
  }
  const auto are_full = [&] {
    return std::ranges::all_of(spare_, [](int32_t seats) { return seats <= 0; });
  };
  if (are_full()) return true;
  movers_.clear();
  for (Agent applicant = 0; applicant < bidders_.size(); ++applicant) {
    const Agent place = relaxation.places[applicant];
    if (place != kNobody && spare_[place] == Chains::kBarred) movers_.push_back(applicant);
  }
  pairs_read_ += chains_.Follow(relaxation.open, movers_, spare_, relaxation.places);
  return are_full();
}

// They take the seats of applicants who may go without, so no program's size changes.
bool Relaxer::PlaceThoseWhoClear(Relaxation& relaxation) {
  Programs& places = relaxation.places;
  movers_.clear();
  for (Agent applicant = 0; applicant < bidders_.size(); ++applicant) {
    if (places[applicant] == kNobody && clears_[applicant]) movers_.push_back(applicant);
  }
  if (movers_.empty()) return true;

  std::ranges::fill(spare_, 0);
  std::vector<std::pair<Agent, Agent>> standing_by;
  for (Agent applicant = 0; applicant < bidders_.size(); ++applicant) {
    if (places[applicant] == kNobody || clears_[applicant]) continue;
    ++spare_[places[applicant]];
    standing_by.emplace_back(applicant, std::exchange(places[applicant], kNobody));
  }
  pairs_read_ += chains_.Follow(relaxation.open, movers_, spare_, places);
  for (const auto& [applicant, program] : standing_by) {
    if (spare_[program]-- > 0) places[applicant] = program;
  }
  return movers_.empty();
}

std::vector<CutoffStanding> Relaxer::StandingsIn(const Relaxation& relaxation) const {
  std::vector<CutoffStanding> standings;
  standings.reserve(widest_.ranges.size());
  for (const auto [first, beyond] : widest_.ranges) standings.push_back({beyond, first});
  std::vector<int32_t> room = bidders_.round().program_capacities();
  for (Agent applicant = 0; applicant < bidders_.size(); ++applicant) {
    const auto hers = relaxation.open.of(applicant);
    const auto own =
        std::ranges::find(hers, relaxation.places[applicant], &OpenPairs::Pair::program);
    for (auto better = hers.begin(); better != own; ++better) {
      if (own != hers.end() && better->rank == own->rank) break;
      Tie& best = standings[better->program].best_refused;
      best = std::min(best, better->tie);
    }
    if (own == hers.end()) continue;
    --room[own->program];
    Tie& worst = standings[own->program].worst_admitted;
    worst = std::max(worst, own->tie);
  }
  for (Agent program = 0; program < std::ssize(room); ++program) {
    if (room[program] > 0) standings[program].worst_admitted = Beyond(program);
  }
  return standings;
}

Programs Relaxer::PlacesOf(const Choices& choices) const {
  Programs places;
  for (const OptionId choice : choices) {
    const std::span<const Bid> bids = bidders_.option(choice).bids();
    places.push_back(bids.empty() ? kNobody : bids.front().program);
  }
  return places;
}

Choices Relaxer::ChoicesIn(const Relaxation& relaxation) const {
  Choices choices;
  for (Agent applicant = 0; applicant < bidders_.size(); ++applicant) {
    const auto hers = relaxation.open.of(applicant);
    const auto own =
        std::ranges::find(hers, relaxation.places[applicant], &OpenPairs::Pair::program);
    choices.push_back(own == hers.end() ? bidders_.no_place(applicant) : own->option);
  }
  return choices;
}

}  // namespace steadymatch
