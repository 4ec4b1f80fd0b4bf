// The applicants' probabilities in a single or an independent leave model, as the bytes in which
// they came. A map of millions takes longer to build than the market does.

#ifndef STEADYMATCH_SERVER_ENGINE_WIRE_WIRE_RATES_H_
#define STEADYMATCH_SERVER_ENGINE_WIRE_WIRE_RATES_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"
#include "google/protobuf/descriptor.h"
#include "steadymatch/server/engine/wire/shared_bytes.h"

namespace steadymatch::server {

class WireRates {
 public:
  // Takes them from a serialised v1::LeaveModel, and returns the rest of it. Throws as protozero
  // does, wherever Protobuf would refuse one of them.
  std::string TakeFrom(const SharedBytes& model);

  int64_t size() const { return size_; }
  // The map to which they belong. REQUIRES some.
  const google::protobuf::FieldDescriptor* field() const;
  // As in a map, the last of an id that is repeated holds.
  void ForEach(absl::FunctionRef<void(std::string_view id, double rate)> visit) const;

  // To a serialised v1::Market.
  void AppendTo(std::string& market) const;

 private:
  int kind_ = 0;                    // A field number of LeaveModel.
  std::vector<SharedBytes> parts_;  // Of the message in that field: those that have rates.
  int64_t size_ = 0;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ENGINE_WIRE_WIRE_RATES_H_
