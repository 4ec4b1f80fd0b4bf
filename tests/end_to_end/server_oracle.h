// The right answers for a few markets, straight from the engine: no store, no cache, no gRPC.

#ifndef STEADYMATCH_TESTS_END_TO_END_SERVER_ORACLE_H_
#define STEADYMATCH_TESTS_END_TO_END_SERVER_ORACLE_H_

#include <memory>
#include <string>
#include <vector>

#include "steadymatch/server/engine/engine.h"
#include "steadymatch/tests/server/helpers.h"

namespace steadymatch::server {

class Oracle {
 public:
  explicit Oracle(uint32_t seed, int size = 8) : market_(RandomMarket(seed, size)) {
    Work work;
    loaded_ = LoadMarket(WireMarket::Of(market_).value(), {}, work).value();
    solution_ = Solve(*loaded_, {}, work).value();
    EXPECT_THAT(solution_.assignments(), testing::SizeIs(size));
  }

  const v1::Market& market() const { return market_; }
  const v1::Matching& solution() const { return solution_; }

  v1::Matching Repair(const v1::Matching& published, const v1::RematchRequest& request) const {
    Work work;
    v1::Matching repair =
        Rematch(*loaded_, LoadMatching(*loaded_, published).value(), request, work).value();
    repair.set_parent_matching(request.matching());
    return repair;
  }

 private:
  v1::Market market_;
  std::shared_ptr<const LoadedMarket> loaded_;
  v1::Matching solution_;
};

// What makes two matchings the same for saving: the assignments, departures and parent.
inline std::string Essence(const v1::Matching& matching) {
  std::string text = matching.parent_matching() + " without";
  for (const std::string& id : matching.departures().applicants()) text += " " + id;
  for (const v1::Assignment& pair : matching.assignments()) {
    text += ", " + pair.applicant() + "-" + pair.program();
  }
  return text;
}

inline std::string Essence(const absl::StatusOr<v1::Matching>& result) {
  return result.ok() ? Essence(*result) : result.status().ToString();
}

}  // namespace steadymatch::server

#endif  // STEADYMATCH_TESTS_END_TO_END_SERVER_ORACLE_H_
