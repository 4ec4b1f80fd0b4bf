#include "steadymatch/client/formats/market/rank_labels.h"

#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "steadymatch/client/formats/text/text.h"
#include "steadymatch/core/market/side.h"

namespace steadymatch::formats {
namespace {

constexpr char kRankTerm[] = "rank";

// What the numbers are called: their heading without its legend, unless that is a whole question.
std::string TermFor(const std::string& title, Values values) {
  constexpr size_t kLongestTerm = 30;
  std::string term = CleanName(title.substr(0, title.find_first_of("([:")));
  if (!term.empty() && term.size() <= kLongestTerm && FoldCase(term) != kRankTerm) return term;
  if (values == Values::kScores) return "score";
  return values == Values::kCosts ? "cost" : kRankTerm;
}

class RankLabeller {
 public:
  explicit RankLabeller(const Lists& applicants)
      : applicants_(applicants),
        merit_term_(TermFor(applicants.merit_title, applicants.merit_values)) {}

  // `source` has the file in which the list stood, or is null for a list that goes by merit.
  template <typename Message>
  void Label(const ListOwner& owner, const Lists* source, Message& message) {
    const bool by_merit = source == nullptr && applicants_.has_merits;
    const bool by_number = source != nullptr && source->has_numbers;
    if (!by_merit && !by_number) return;
    const std::string term = by_merit ? merit_term_ : TermFor(source->value_title, source->values);
    auto& labels = *message.mutable_rank_labels();
    int unlisted_rank = 0;
    for (int i = 0; i < message.preferences_size(); ++i) {
      const ListItem& entry = owner.entries[i];
      if (i > 0 && IsTiedWithPrevious(message, i)) {
        says_more_than_ranks_ |= term != kRankTerm;
        continue;
      }
      // To sort a score is to negate it, and so is to undo that.
      const double number = by_merit ? applicants_.agents[entry.name].merit.value_or(0)
                                     : SortKey(entry.value, source->values);
      std::string label = absl::StrFormat("%s %.12g", term, number + 0.0);  // No "-0".
      if (!owner.IsUnlisted(entry)) {
        says_more_than_ranks_ |= number != labels.size() + 1;
      } else {
        if (!by_merit) label = absl::StrCat("rank ", ++unlisted_rank);
        label += " among those who did not list it";
      }
      labels.Add(std::move(label));
    }
  }

  bool says_more_than_ranks() const { return says_more_than_ranks_; }

 private:
  // As the market will see it, which rounds the costs.
  template <typename Message>
  static bool IsTiedWithPrevious(const Message& message, int i) {
    return !message.costs().empty() && std::llround(message.costs(i) * kCostUnit) ==
                                           std::llround(message.costs(i - 1) * kCostUnit);
  }

  const Lists& applicants_;
  const std::string merit_term_;
  bool says_more_than_ranks_ = false;
};

}  // namespace

void AddRankLabels(const Lists& applicants, const Lists& programs, const SharedCaps& caps,
                   v1::Market& market) {
  RankLabeller labeller(applicants);
  const Lists* const of_programs = programs.layout == Layout::kIds ? nullptr : &programs;
  for (int i = 0; i < market.programs_size(); ++i)
    labeller.Label(programs.agents[i], of_programs, *market.mutable_programs(i));
  auto cap = market.mutable_shared_caps()->begin();
  for (size_t i = 0; i < caps.programs.size(); ++i) {
    if (caps.programs[i].empty()) continue;
    labeller.Label(caps.lists.agents[i], caps.has_own_list[i] ? &caps.lists : of_programs, *cap++);
  }
  if (labeller.says_more_than_ranks()) return;
  for (v1::Program& program : *market.mutable_programs()) program.clear_rank_labels();
  for (v1::SharedCap& shared : *market.mutable_shared_caps()) shared.clear_rank_labels();
}

}  // namespace steadymatch::formats
