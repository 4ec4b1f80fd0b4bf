// Each layout proposes the readings of a sheet that it thinks possible. None changes the sheet, and
// none decides: contest.h does that.

#ifndef STEADYMATCH_CLIENT_FORMATS_DETECT_PROPOSALS_H_
#define STEADYMATCH_CLIENT_FORMATS_DETECT_PROPOSALS_H_

#include <optional>
#include <string>
#include <vector>

#include "steadymatch/client/formats/detect/survey.h"
#include "steadymatch/client/formats/lists/table_plan.h"
#include "steadymatch/client/formats/remedy.h"

namespace steadymatch::formats {

// What speaks for a reading, from the weakest to the strongest.
enum class Support {
  kShape,     // The table has the right form.
  kCells,     // The other file knows the names.
  kHeadings,  // They say so: "First choice", "Preferences".
  kFlags,
};

struct Proposal {
  TablePlan plan;
  Support support = Support::kShape;
  int group = 0;               // From 1, if it is one of several questions of a form.
  std::vector<int> dismissed;  // The columns of the questions that --choice-group passes over.
  // Why it must not be taken unless a flag confirms it; empty if it may.
  std::string doubt;
  std::vector<Remedy> alternatives;  // To confirming it.
};

using Proposals = std::vector<Proposal>;

// The survey's base plan with these columns, and the likeliest id besides them. None if no column
// is left for the ids.
std::optional<Proposal> Propose(const Survey& survey, Layout layout, std::vector<int> columns,
                                Support support);

// Whether these columns of a programs' file name enough applicants to be their lists. Such files
// often name a few for other reasons: proposers, last year's team.
bool NamesEnoughApplicants(const Survey& survey, const std::vector<int>& columns);

// Whether the first rows each run 1, 2, 3 within these columns.
bool HoldRankings(const Sheet& sheet, const std::vector<int>& columns);

// With --choice-group, keeps the proposal of that group, and dismisses the other groups' columns.
void SelectGroup(const Survey& survey, Proposals& proposals);

// A column for each choice, with or without a header.
Proposals ProposeWide(const Survey& survey);
// The whole list in one cell. There may be a proposal for every column, so those with less than the
// `least` support can be left out.
Proposals ProposeList(const Survey& survey, Support least);
// A row for each pair.
Proposals ProposeLong(const Survey& survey);
// A number for each pair, either way round, and the grids of forms.
Proposals ProposeMatrix(const Survey& survey);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DETECT_PROPOSALS_H_
