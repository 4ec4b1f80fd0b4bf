// What an explanation calls a rank of a program's list. The market's own words come first: its
// `rank_labels`, or else costs that are not the ranks. Only the rest is "rank 2".

#ifndef STEADYMATCH_SERVER_ENGINE_RANK_NAMES_H_
#define STEADYMATCH_SERVER_ENGINE_RANK_NAMES_H_

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/server/engine/wire/wire_market.h"

namespace steadymatch::server {

class RankNames {
 public:
  RankNames() = default;
  // `market` was made of `submitted`. The result is of use only if it adds nothing to `faults`.
  RankNames(const WireMarket& submitted, const Market& market, Faults& faults);

  // `rank` is one that the program or its shared cap gives someone, or 0. The market may have its
  // ties broken in any way.
  std::string Of(const Market& market, Agent program, int32_t rank) const;

  size_t MemoryBytes() const { return bytes_; }

 private:
  // `owner` is a program or a shared cap, and `programs` are those that rank by its list.
  template <typename Owner>
  void AddLabels(const Owner& owner, const std::string& field, const std::vector<Agent>& programs,
                 const Market& market, Faults& faults);

  // By the first of the programs that share a list, and then by rank. A guarantee gives an
  // applicant a rank of her own, so these are not always the ranks as they were submitted.
  std::map<Agent, std::vector<std::string>> labels_;
  bool has_costs_as_given_ = true;
  size_t bytes_ = 0;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ENGINE_RANK_NAMES_H_
