// Carries a published matching over, by id, to a later version of its market, and keeps account of
// what could not be carried.

#ifndef STEADYMATCH_SERVER_ENGINE_AMENDMENT_H_
#define STEADYMATCH_SERVER_ENGINE_AMENDMENT_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/engine/read/read.h"

namespace steadymatch::server {

// A published pair that the amended market cannot hold.
struct BrokenPair {
  const v1::Assignment* pair;
  std::optional<Agent> applicant;  // None if the market no longer has her.
  v1::ChangeKind kind;
};

// It points into the published message.
struct Amendment {
  // Without the broken pairs, whose applicants wait even if they are settled. It may overfill a
  // program whose capacity the amendment has cut.
  LoadedMatching carried;
  // The ids that the published matching names and the market lacks.
  BySide<IdSet> gone;
  std::vector<BrokenPair> broken;
  std::vector<bool> is_displaced;  // By applicant: whether her pair is among those.
  v1::Amendment report;
};

absl::StatusOr<Amendment> CarryOver(const Market& market, const v1::Matching& published,
                                    const std::string& field);

// Completes a response whose changes are still those against `amendment.carried`. `latest` is what
// the request itself gave.
void WriteAmendment(const Amendment& amendment, const Round& round, const Departures& latest,
                    v1::Matching& response);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ENGINE_AMENDMENT_H_
