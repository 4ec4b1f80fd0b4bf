#include "steadymatch/server/engine/wire/wire_agents.h"

#include <algorithm>
#include <type_traits>
#include <utility>

#include "steadymatch/server/engine/wire/wire_fields.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::server {
namespace {

template <typename Message>
bool ParseRecord(std::string_view record, Message& agent) {
  return agent.ParseFromArray(record.data(), static_cast<int>(record.size()));
}

template <typename Message>
bool HasMoreThanAList(std::string_view record, const Message& agent) {
  constexpr uint32_t kLastOfAList = std::is_same_v<Message, v1::Program>
                                        ? int{v1::Program::kMaxExtraSeatsFieldNumber}
                                        : int{v1::Applicant::kUnmatchedCostFieldNumber};
  if (!Message::GetReflection()->GetUnknownFields(agent).empty()) return true;
  for (wire::Reader reader = wire::ReaderOf(record); reader.next(); reader.skip()) {
    if (reader.tag() > kLastOfAList) return true;
  }
  return false;
}

}  // namespace

template <typename Message>
bool WireAgents<Message>::Assign(const SharedBytes& bytes, std::vector<std::string_view> records) {
  *this = {};
  if (records.empty()) return true;
  bytes_ = bytes;
  records_ = std::move(records);
  records_.shrink_to_fit();
  Message agent;
  for (int32_t position = 0; position < size(); ++position) {
    if (!ParseRecord(records_[position], agent)) return false;
    entry_count_ += agent.preferences_size();
    longest_id_ = std::max(longest_id_, std::ssize(agent.id()));
    highest_cost_ = std::max(highest_cost_, agent.unmatched_cost());
    for (const double cost : agent.costs()) highest_cost_ = std::max(highest_cost_, cost);
    if (HasMoreThanAList(records_[position], agent)) with_more_than_a_list_.push_back(position);
  }
  return true;
}

template <typename Message>
std::string_view WireAgents<Message>::id(int32_t position) const {
  std::string_view last;
  wire::Reader reader = wire::ReaderOf(records_[position]);
  while (reader.next(Message::kIdFieldNumber, wire::Type::length_delimited))
    last = wire::TakeBytes(reader);
  return last;
}

template <typename Message>
void WireAgents<Message>::Read(int32_t position, AgentSpec& agent) const {
  constexpr bool kIsProgram = std::is_same_v<Message, v1::Program>;
  agent = {.preferences = std::move(agent.preferences), .costs = std::move(agent.costs)};
  agent.preferences.clear();
  agent.costs.clear();
  for (wire::Reader reader = wire::ReaderOf(records_[position]); reader.next();) {
    const uint32_t key = reader.tag_and_type();
    if (key == wire::KeyOf(Message::kPreferencesFieldNumber)) {
      agent.preferences.push_back(wire::TakeBytes(reader));
    } else if (key == wire::KeyOf(Message::kIdFieldNumber)) {
      agent.id = wire::TakeBytes(reader);
    } else if (key == wire::KeyOf(Message::kCostsFieldNumber)) {
      for (const double cost : reader.get_packed_double()) agent.costs.push_back(cost);
    } else if (key == wire::KeyOf(Message::kCostsFieldNumber, wire::Type::fixed64)) {
      agent.costs.push_back(reader.get_double());
    } else if (key == wire::KeyOf(Message::kUnmatchedCostFieldNumber, wire::Type::fixed64)) {
      agent.unmatched_cost = reader.get_double();
    } else if (kIsProgram &&
               key == wire::KeyOf(v1::Program::kCapacityFieldNumber, wire::Type::varint)) {
      agent.capacity = reader.get_int32();
    } else if (kIsProgram &&
               key == wire::KeyOf(v1::Program::kMaxExtraSeatsFieldNumber, wire::Type::varint)) {
      agent.max_extra_seats = reader.get_int32();
    } else {
      reader.skip();
    }
  }
}

template <typename Message>
void WireAgents<Message>::ForEach(Visitor visit) const {
  Message agent;
  for (int32_t position = 0; position < size(); ++position) {
    ParseRecord(records_[position], agent);
    visit(position, agent);
  }
}

template <typename Message>
void WireAgents<Message>::ForEachWithMoreThanAList(Visitor visit) const {
  Message agent;
  for (const int32_t position : with_more_than_a_list_) {
    ParseRecord(records_[position], agent);
    visit(position, agent);
  }
}

template class WireAgents<v1::Applicant>;
template class WireAgents<v1::Program>;

}  // namespace steadymatch::server
