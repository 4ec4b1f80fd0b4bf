#include "steadymatch/core/overbooking/rehearsal.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <utility>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/round/audit.h"
#include "steadymatch/core/season/repairs.h"

namespace steadymatch {
namespace {

// The best of several candidates is the likeliest to have been lucky, so the bound is wide.
double UpperBoundOfMean(const std::vector<double>& values) {
  constexpr double kStandardErrors = 2.5;
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return mean + kStandardErrors * std::sqrt(squares / std::max(count - 1, 1.0) / count);
}

// A program's slack in a season is its room once all of its published cohort who go have gone.
// Newcomers take only free seats, so it ends overfull by exactly its negative slack. With reserves
// that holds of the open seats alone.
class RehearsalTally {
 public:
  RehearsalTally(const Market& market, const Publication& published, int32_t seasons)
      : market_(market), published_(published), programs_(market.programs().size()) {
    slack_.reserve(static_cast<size_t>(seasons) * programs_);
    EndPlaces& ends = result_.end_places;
    ends = {seasons, std::vector(published.matching.size(), seasons),
            std::vector<int32_t>(market.applicants().links.size())};
    for (const Entry place : published.matching) {
      if (place != kUnplaced) ends.ends_at[place] = seasons;
    }
  }

  void Add(const Difference& repair) {
    for (Agent program = 0; program < programs_; ++program) {
      slack_.push_back(market_.programs().capacity[program] - published_.admitted[program]);
    }
    const std::span<int32_t> slack = std::span(slack_).last(programs_);
    EndPlaces& ends = result_.end_places;
    const auto give_up_place = [&](Agent applicant) {
      if (published_.program[applicant] == kNobody) return;
      ++slack[published_.program[applicant]];
      --ends.ends_at[published_.matching[applicant]];
    };
    for (const Agent applicant : repair.leavers.applicants) {
      --ends.stays[applicant];
      give_up_place(applicant);
    }
    for (const auto& [applicant, entry] : repair.placements) {
      give_up_place(applicant);
      if (entry != kUnplaced) ++ends.ends_at[entry];
      const Agent from = published_.program[applicant];
      if (from != kNobody && !repair.leavers.Include(Role::kProgram, from)) ++result_.moves;
    }

    if (market_.rules().Has(Rule::kReserves)) CountOpenSeatsOnly(repair, slack);

    double overfull = 0;
    for (const int32_t seats : slack) {
      if (seats >= 0) continue;
      ++overfull;
      result_.extra_seats -= seats;
    }
    shares_.push_back(overfull / std::max(programs_, 1));
  }

  Rehearsal Finish(double risk) && {
    const int32_t seasons = result_.end_places.seasons;
    result_.moves /= seasons;
    result_.extra_seats /= seasons;
    result_.keeps_promise = UpperBoundOfMean(shares_) <= risk;

    // Many programs are never overfull, so while the promise holds the others may take more.
    const double level = result_.keeps_promise ? 2 * risk : risk;
    std::vector<int32_t> own(seasons);
    const auto quantile = own.begin() + std::min<int32_t>(level * seasons, seasons - 1);
    for (Agent program = 0; program < programs_; ++program) {
      for (size_t season = 0; season < own.size(); ++season) {
        own[season] = slack_[season * programs_ + program];
      }
      std::ranges::nth_element(own, quantile);
      result_.spare_offers.push_back(*quantile);
    }
    return std::move(result_);
  }

 private:
  void CountOpenSeatsOnly(const Difference& repair, std::span<int32_t> slack) const {
    const Round round(market_);
    const Matching repaired = repair.AppliedTo(published_.matching);
    const Audit audit(round, repaired);
    const auto has_reserves = [&](Agent program) {
      return market_.rules().of(program).has_reserves();
    };
    for (Agent program = 0; program < programs_; ++program) {
      if (!has_reserves(program)) continue;
      const int32_t extra = audit.judged_extra_seats(program);
      slack[program] = extra > 0 ? -extra : audit.spare_seats(program);
    }
    for (const auto& [applicant, entry] : repair.placements) {
      if (entry == kUnplaced || audit.ReserveOf(applicant) != nullptr) continue;
      const Agent program = market_.ProgramOf(entry);
      if (has_reserves(program) && slack[program] >= 0) ++slack[program];
    }
  }

  const Market& market_;
  const Publication& published_;
  const Agent programs_;
  std::vector<int32_t> slack_;  // By season, then program.
  std::vector<double> shares_;  // Of the programs that end overfull, by season.
  Rehearsal result_;
};

}  // namespace

absl::StatusOr<Rehearsal> Rehearse(const Market& market, const Publication& published,
                                   WaitingOrder order, const Scenarios& seasons, double risk,
                                   Work& work) {
  RETURN_IF_ERROR(
      work.CheckMemory(sizeof(int32_t) * seasons.size() * market.programs().size(),
                       "the seasons of overbooking; use fewer samples or a higher risk"));
  RehearsalTally tally(market, published, static_cast<int32_t>(seasons.size()));
  const Round round(market);
  const Repairs repairs = WaitingListRepairs(round, published, order);
  RETURN_IF_ERROR(repairs(seasons.Given(market, published.matching), work,
                          [&](int64_t, const Difference& repair) {
                            tally.Add(repair);
                            return absl::OkStatus();
                          }));
  return std::move(tally).Finish(risk);
}

}  // namespace steadymatch
