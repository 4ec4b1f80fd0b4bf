// Gives the ids of a matching or of departures the market's own spelling, since people type these
// files by hand. An id that the market lacks is replaced where just one agent differs from it only
// as an import allows: in letter case, spaces, the form of an accent, or "1.0" for "1".

#ifndef STEADYMATCH_CLIENT_FORMATS_RESULTS_RESPELL_H_
#define STEADYMATCH_CLIENT_FORMATS_RESULTS_RESPELL_H_

#include <string>

#include "absl/status/status.h"
#include "steadymatch/client/formats/particulars.h"
#include "steadymatch/core/market/role.h"
#include "steadymatch/v1/leave_model.pb.h"
#include "steadymatch/v1/market.pb.h"
#include "steadymatch/v1/matching.pb.h"

namespace steadymatch::formats {

void RespellIds(const v1::Market& market, v1::Matching& matching);
void RespellIds(const v1::Market& market, v1::Departures& departures);

// Fails if the matching's applicants are not the market's, but stand in another column of the table
// that it was read from. `source` is the matching's file.
absl::Status CheckSameIdColumn(const Particulars& applicants, const v1::Matching& matching,
                               const std::string& source);

void RespellId(const v1::Market& market, Role role, std::string& id);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_RESULTS_RESPELL_H_
