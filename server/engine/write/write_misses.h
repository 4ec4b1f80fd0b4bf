// Why a program or a pair of programs was missed, as protos and in words.

#ifndef STEADYMATCH_SERVER_ENGINE_WRITE_WRITE_MISSES_H_
#define STEADYMATCH_SERVER_ENGINE_WRITE_WRITE_MISSES_H_

#include "steadymatch/core/round/explanation.h"
#include "steadymatch/server/engine/rank_names.h"
#include "steadymatch/v1/analysis.pb.h"

namespace steadymatch::server {

v1::MissedProgram WriteMiss(const Audit& audit, const RankNames& names,
                            const MissedProgram& missed);
// As it concerns one member of the couple.
v1::MissedPair WriteMiss(const Audit& audit, const RankNames& names, const MissedPair& missed,
                         Agent applicant);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ENGINE_WRITE_WRITE_MISSES_H_
