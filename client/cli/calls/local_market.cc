#include "steadymatch/client/cli/calls/local_market.h"

#include <protozero/pbf_reader.hpp>
#include <utility>

#include "google/protobuf/unknown_field_set.h"

namespace steadymatch::cli {

std::unique_ptr<google::protobuf::Arena> NewMarketArena() {
  google::protobuf::ArenaOptions options;
  options.max_block_size = 1 << 20;
  return std::make_unique<google::protobuf::Arena>(options);
}

absl::Status LocalMarket::Read(const MarketFlags& flags, Bulk bulk, formats::Account& account) {
  return flags.Read(*market_, account, bulk == Bulk::kSerialized ? &parts_ : nullptr);
}

v1::Market LocalMarket::Copy() const {
  v1::Market copy = *market_;
  copy.MergeFromString(parts_.agents);
  copy.MergeFromString(parts_.applicants_leave_rates);
  return copy;
}

const v1::Market& LocalMarket::WithIds() {
  static_assert(int{v1::Applicant::kIdFieldNumber} == v1::Program::kIdFieldNumber);
  if (parts_.agents.empty()) return *market_;
  if (ids_ != nullptr) return *ids_;
  ids_ = google::protobuf::Arena::CreateMessage<v1::Market>(arena_.get());
  for (protozero::pbf_reader agents(parts_.agents); agents.next();) {
    std::string& id = agents.tag() == v1::Market::kApplicantsFieldNumber
                          ? *ids_->add_applicants()->mutable_id()
                          : *ids_->add_programs()->mutable_id();
    protozero::pbf_reader agent = agents.get_message();
    if (agent.next(v1::Applicant::kIdFieldNumber)) id = agent.get_string();
  }
  return *ids_;
}

// The parts go as further, "unknown" fields of the same number, which are merged with the first.
void LocalMarket::Lend(google::protobuf::Message& request, int field_number) {
  const google::protobuf::Reflection& fields = *request.GetReflection();
  fields.UnsafeArenaSetAllocatedMessage(&request, market_,
                                        request.GetDescriptor()->FindFieldByNumber(field_number));
  google::protobuf::UnknownFieldSet& unknown = *fields.MutableUnknownFields(&request);
  unknown.AddLengthDelimited(field_number)->swap(parts_.agents);
  unknown.AddLengthDelimited(field_number)->swap(parts_.applicants_leave_rates);
}

void LocalMarket::TakeBack(google::protobuf::Message& request, int field_number) {
  const google::protobuf::Reflection& fields = *request.GetReflection();
  fields.UnsafeArenaReleaseMessage(&request,
                                   request.GetDescriptor()->FindFieldByNumber(field_number));
  google::protobuf::UnknownFieldSet& unknown = *fields.MutableUnknownFields(&request);
  unknown.mutable_field(0)->mutable_length_delimited()->swap(parts_.agents);
  unknown.mutable_field(1)->mutable_length_delimited()->swap(parts_.applicants_leave_rates);
  unknown.Clear();
}

}  // namespace steadymatch::cli
