// Accounts for what the winning reading of a table leaves unused. Whatever may change the result is
// a fault or a warning; the rest is only named.

#ifndef STEADYMATCH_CLIENT_FORMATS_DETECT_LEFTOVERS_H_
#define STEADYMATCH_CLIENT_FORMATS_DETECT_LEFTOVERS_H_

#include "steadymatch/client/formats/detect/proposals.h"
#include "steadymatch/client/formats/detect/survey.h"

namespace steadymatch::formats {

// REQUIRES: the columns of the proposal's plan are in use in the survey's sheet.
void CheckLeftovers(Survey& survey, const Proposal& proposal);

// The fault for a table in which no layout finds anything.
void ReportNoPreferences(Survey& survey);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DETECT_LEFTOVERS_H_
