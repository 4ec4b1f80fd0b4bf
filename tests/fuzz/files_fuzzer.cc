// Any bytes as a market, a matching or departures: what is accepted must be written and read back
// unchanged, and Protobuf's parser must read the JSON in the same way.

#include <cstdint>
#include <cstdlib>
#include <string>

#include "google/protobuf/util/json_util.h"
#include "steadymatch/client/formats/json/json.h"
#include "steadymatch/client/formats/results/matching_file.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::formats {
namespace {

void CheckMarket(const std::string& bytes) {
  v1::Market market;
  if (!ParseJson(bytes, "market", market).ok()) return;
  const std::string json = ToJson(market);
  v1::Market ours;
  v1::Market theirs;
  if (!ParseJson(json, "copy", ours).ok() || ToJson(ours) != json) std::abort();
  if (google::protobuf::util::JsonStringToMessage(json, &theirs).ok() && ToJson(theirs) != json)
    std::abort();
}

void CheckMatchingTable(const std::string& bytes) {
  const absl::StatusOr<v1::Matching> matching = ParseMatching(bytes, "matching");
  // JSON may hold what no table can, such as one applicant twice.
  if (!matching.ok() || bytes.find('{') != std::string::npos) return;
  const absl::StatusOr<v1::Matching> copy = ParseMatching(MatchingToCsv(*matching), "copy");
  if (!copy.ok() || ToJson(*copy) != ToJson(*matching)) std::abort();
}

}  // namespace
}  // namespace steadymatch::formats

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string bytes(data, data + size);
  steadymatch::formats::CheckMarket(bytes);
  steadymatch::formats::CheckMatchingTable(bytes);
  steadymatch::formats::ParseDepartures(bytes, "departures").IgnoreError();
  return 0;
}
