#include "steadymatch/server/engine/write/write_searches.h"

#include <string>

#include "absl/strings/str_cat.h"
#include "steadymatch/server/engine/write/write_results.h"

namespace steadymatch::server {
namespace {

v1::SearchMethod WriteMethod(SearchMethod method) {
  return method == SearchMethod::kExact ? v1::SEARCH_METHOD_EXACT : v1::SEARCH_METHOD_HEURISTIC;
}

v1::CoupleVerdict WriteVerdict(CoupleVerdict verdict) {
  switch (verdict) {
    case CoupleVerdict::kStable:
      return v1::COUPLE_VERDICT_STABLE;
    case CoupleVerdict::kNoneExists:
      return v1::COUPLE_VERDICT_NONE_EXISTS;
    case CoupleVerdict::kUndecided:
      break;
  }
  return v1::COUPLE_VERDICT_UNDECIDED;
}

}  // namespace

v1::CoupleSearch WriteCoupleSearch(const CoupleSearch& search) {
  v1::CoupleSearch written;
  written.set_verdict(WriteVerdict(search.verdict));
  written.set_method(WriteMethod(search.method));
  written.set_step_count(search.steps);
  written.set_searched_applicant_count(search.searched_applicants);
  return written;
}

CoupleSearch ReadCoupleSearch(const v1::CoupleSearch& search) {
  CoupleSearch read = {.verdict = CoupleVerdict::kUndecided,
                       .steps = search.step_count(),
                       .searched_applicants = search.searched_applicant_count()};
  if (search.method() == v1::SEARCH_METHOD_EXACT) read.method = SearchMethod::kExact;
  if (search.verdict() == v1::COUPLE_VERDICT_STABLE) read.verdict = CoupleVerdict::kStable;
  if (search.verdict() == v1::COUPLE_VERDICT_NONE_EXISTS) read.verdict = CoupleVerdict::kNoneExists;
  return read;
}

void AddCoupleSearch(const std::optional<CoupleSearch>& search, const Market& market,
                     v1::Matching& matching) {
  if (!search) return;
  *matching.mutable_couple_search() = WriteCoupleSearch(*search);
  const int32_t count = matching.statistics().blocking_pair_count();
  const std::string best = absl::StrCat(" This is the best that was found, with ", count,
                                        count == 1 ? " blocking pair." : " blocking pairs.");
  if (search->verdict == CoupleVerdict::kNoneExists) {
    AddWarning(v1::WARNING_KIND_NO_STABLE_MATCHING,
               absl::StrCat("It is proven that the couples leave no stable matching",
                            market.HasTies() ? " under this tie-break; another may have one." : ".",
                            best, count > 1 ? " A higher search_effort may find fewer." : ""),
               *matching.mutable_warnings());
  } else if (search->verdict == CoupleVerdict::kUndecided) {
    AddWarning(
        v1::WARNING_KIND_SEARCH_UNDECIDED,
        absl::StrCat("The search ran out of effort before it found a stable matching or proved "
                     "that there is none; a higher search_effort may decide it.",
                     best),
        *matching.mutable_warnings());
  }
}

v1::MostPlaced WriteMostPlaced(const MostPlaced& found) {
  v1::MostPlaced written;
  written.set_lottery_placed_count(found.lottery_placed);
  written.set_placed_count(found.placed);
  written.set_upper_bound(found.upper_bound);
  written.set_proven(found.placed == found.upper_bound);
  written.set_method(WriteMethod(found.method));
  written.set_step_count(found.steps);
  return written;
}

}  // namespace steadymatch::server
