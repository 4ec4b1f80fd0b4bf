#include "steadymatch/client/formats/detect/proposals.h"

#include <algorithm>
#include <span>
#include <utility>

#include "steadymatch/client/formats/lists/direction.h"
#include "steadymatch/client/formats/text/numbers.h"

namespace steadymatch::formats {

std::optional<Proposal> Propose(const Survey& survey, Layout layout, std::vector<int> columns,
                                Support support) {
  std::optional<IdColumn> id = survey.IdBesides(columns);
  // Nothing but "First choice" and "Second choice" is a list of anonymous answers.
  if (!id && (support < Support::kHeadings || survey.reading().role == Role::kProgram)) {
    return std::nullopt;
  }
  Proposal proposal{.plan = survey.base(), .support = support};
  proposal.plan.layout = layout;
  proposal.plan.id = id.value_or(IdColumn());
  const bool goes_by_order = layout == Layout::kWide || layout == Layout::kList;
  if (goes_by_order && support != Support::kFlags && !columns.empty() &&
      RunsFromWorstToBest(survey.sheet().title(columns[0]))) {
    proposal.doubt = "are the choices under " + survey.sheet().Labels(columns) +
                     " best first? If not, reverse them";
  }
  proposal.plan.columns = std::move(columns);
  return proposal;
}

bool NamesEnoughApplicants(const Survey& survey, const std::vector<int>& columns) {
  const Sheet& sheet = survey.sheet();
  double names = 0;
  for (const int column : columns) {
    const ColumnLook& look = survey.look(column);
    const int64_t filled = std::ssize(sheet.rows()) - sheet.BlankCount(column);
    names += static_cast<double>(filled) * look.name_count / std::max(look.cell_count, 1);
  }
  return 2 * names > static_cast<double>(survey.reading().other_pair_count);
}

bool HoldRankings(const Sheet& sheet, const std::vector<int>& columns) {
  return std::ranges::all_of(
      std::span(sheet.rows()).first(std::min<size_t>(sheet.rows().size(), 5)), [&](int row) {
        std::vector<double> values;
        for (const int column : columns) {
          if (const auto value = ParseNumber(sheet.cell(row, column), DecimalMark::kDetect))
            values.push_back(*value);
        }
        return values.size() > 1 && AreRanking(values);
      });
}

void SelectGroup(const Survey& survey, Proposals& proposals) {
  const int wanted = survey.reading().side().choice_group;
  const auto chosen = std::ranges::find(proposals, wanted, &Proposal::group);
  if (wanted == 0 || chosen == proposals.end()) return;
  Proposal kept = *chosen;
  for (const Proposal& other : proposals) {
    if (other.group == wanted) continue;
    kept.dismissed.insert(kept.dismissed.end(), other.plan.columns.begin(),
                          other.plan.columns.end());
  }
  if (proposals.size() > 1) kept.support = Support::kFlags;
  proposals = {std::move(kept)};
}

}  // namespace steadymatch::formats
