// Decides among the proposed readings of a table, by trying each on an excerpt.
//
// A reading is refuted if its names fit the other file far worse than another's do. Of the rest,
// the one with the strongest support wins. If several have it, and they give different lists, the
// call is close and nobody wins.

#ifndef STEADYMATCH_CLIENT_FORMATS_DETECT_CONTEST_H_
#define STEADYMATCH_CLIENT_FORMATS_DETECT_CONTEST_H_

#include <deque>
#include <vector>

#include "steadymatch/client/formats/detect/proposals.h"
#include "steadymatch/client/formats/detect/survey.h"
#include "steadymatch/client/formats/remedy.h"

namespace steadymatch::formats {

struct Contestant {
  Survey* survey;
  Proposal proposal;
};

// The winner; or several, in a close call; or none if no layout proposes anything.
std::vector<Contestant> HoldContest(std::deque<Survey>& surveys);

// The flags that make `contestant` win over `rivals`, which may include it.
Remedy FlagsFor(const Contestant& contestant, const std::vector<Contestant>& rivals);

// "choices under "A", "B"", for a message.
std::string Describe(const Contestant& contestant);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DETECT_CONTEST_H_
