// Reads proto3 JSON by reflection, in one pass. It knows the kinds of field that the API uses.

#include <bitset>
#include <deque>
#include <optional>
#include <protozero/pbf_writer.hpp>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "google/protobuf/util/time_util.h"
#include "google/protobuf/wrappers.pb.h"
#include "steadymatch/client/formats/json/json.h"
#include "steadymatch/client/formats/json/json_document.h"
#include "steadymatch/client/formats/json/json_scalars.h"
#include "steadymatch/client/formats/text/encoding.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/spelling.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::formats {
namespace {

namespace ondemand = simdjson::ondemand;
using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

const FieldDescriptor* FindField(const google::protobuf::Descriptor& type, std::string_view key) {
  for (int i = 0; i < type.field_count(); ++i) {
    if (type.field(i)->name() == key || type.field(i)->json_name() == key) return type.field(i);
  }
  return nullptr;
}

std::string UnknownField(const google::protobuf::Descriptor& type, std::string_view key) {
  std::vector<std::string> names(type.field_count());
  for (int i = 0; i < type.field_count(); ++i) names[i] = type.field(i)->name();
  const std::optional<std::string_view> nearest = NearestName(key, names);
  return absl::StrCat(type.name(), " has no field ", Quoted(key),
                      nearest ? "; the nearest is " + Quoted(*nearest) : "");
}

// Preferences are nearly all of a market, and adding them by reflection is several times slower.
template <typename AgentMessage>
google::protobuf::RepeatedPtrField<std::string>* PreferencesOf(Message& message,
                                                               const FieldDescriptor& field) {
  auto* agent = dynamic_cast<AgentMessage*>(&message);
  return agent != nullptr && field.number() == AgentMessage::kPreferencesFieldNumber
             ? agent->mutable_preferences()
             : nullptr;
}

// Programs write keys in order, and then no hash table is needed to find one that is repeated.
class KeySet {
 public:
  // Returns whether it is new.
  bool Insert(std::string_view key) {
    const auto order = [](std::string_view text) { return std::pair(text.size(), text); };
    if (hashed_.empty() && (rising_.empty() || order(rising_.back()) < order(key))) {
      rising_.push_back(key);
      return true;
    }
    if (hashed_.empty()) hashed_.insert(rising_.begin(), rising_.end());
    return hashed_.insert(key).second;
  }

 private:
  std::deque<std::string_view> rising_;
  absl::flat_hash_set<std::string_view> hashed_;
};

// NOLINTBEGIN(misc-no-recursion): as deep as the messages nest, and none contains itself.
class MessageReader {
 public:
  MessageReader(JsonDocument& document, SerializedParts* parts)
      : document_(document), parts_(parts) {}

  absl::Status ReadMessage(ondemand::object object, Message& message) {
    const google::protobuf::Descriptor& type = *message.GetDescriptor();
    std::bitset<64> seen;
    for (auto member : object) {
      JsonMember next;
      RETURN_IF_ERROR(document_.Unpack(member, next));
      const FieldDescriptor* field = FindField(type, next.key);
      if (field == nullptr) return Refuse(next.position, UnknownField(type, next.key));
      if (seen.test(field->index()))
        return Refuse(next.position, Quoted(next.key) + " is repeated");
      seen.set(field->index());
      if (TokenOf(next.value) == "null") {
        next.value.is_null();  // Steps over it.
        continue;
      }
      if (const auto* oneof = field->real_containing_oneof()) {
        if (const auto* other = message.GetReflection()->GetOneofFieldDescriptor(message, oneof)) {
          return Refuse(next.position, absl::StrCat(Quoted(next.key), " and ",
                                                    Quoted(other->name()), " exclude each other"));
        }
      }
      path_.push_back({field});
      RETURN_IF_ERROR(field->is_map()        ? ReadMap(next.value, message, *field)
                      : field->is_repeated() ? ReadList(next.value, message, *field)
                                             : ReadValue(next.value, message, *field));
      path_.pop_back();
    }
    return absl::OkStatus();
  }

  // After an error, where it was: `applicants[3] ("ann").costs[1]`.
  std::string Path() const {
    std::string path;
    for (const Step& step : path_) {
      absl::StrAppend(&path, path.empty() ? "" : ".", step.field->name());
      if (step.key) absl::StrAppend(&path, "[", Quoted(*step.key), "]");
      if (step.index < 0) continue;
      absl::StrAppend(&path, "[", step.index, "]");
      if (step.element == nullptr) continue;
      const Message& agent = *step.element;
      const FieldDescriptor* id = agent.GetDescriptor()->FindFieldByName("id");
      if (id == nullptr) continue;
      const std::string name = agent.GetReflection()->GetString(agent, id);
      if (!name.empty()) absl::StrAppend(&path, " (", Quoted(name), ")");
    }
    return path;
  }

 private:
  struct Step {
    const FieldDescriptor* field;
    int index = -1;
    const Message* element = nullptr;  // At that index, while it is read.
    std::optional<std::string_view> key;
  };

  absl::Status ReadMap(ondemand::value& value, Message& message, const FieldDescriptor& field) {
    const std::string_view token = TokenOf(value);
    ondemand::object object;
    if (value.get_object().get(object)) return Mismatch(token, "an object");
    // The writers of the market, of its leave model and of that model's kind.
    std::deque<protozero::pbf_writer> writers;
    if (parts_ != nullptr && field.name() == "applicants") {
      writers.emplace_back(parts_->applicants_leave_rates);
      for (const Step& step : std::span(path_).first(path_.size() - 1)) {
        writers.emplace_back(writers.back(), step.field->number());
      }
    }
    const absl::Cleanup close_inner_first = [&] {
      while (!writers.empty()) writers.pop_back();
    };
    KeySet keys;
    for (auto member : object) {
      JsonMember next;
      RETURN_IF_ERROR(document_.Unpack(member, next));
      if (!keys.Insert(next.key)) {
        return Refuse(next.position, Quoted(next.key) + " is repeated");
      }
      path_.back().key = next.key;
      if (writers.empty()) {
        Message& entry = *message.GetReflection()->AddMessage(&message, &field);
        entry.GetReflection()->SetString(&entry, field.message_type()->map_key(),
                                         std::string(next.key));
        RETURN_IF_ERROR(ReadValue(next.value, entry, *field.message_type()->map_value()));
      } else {
        RETURN_IF_ERROR(ReadRate(next, field, writers.back()));
      }
      path_.back().key.reset();
    }
    return absl::OkStatus();
  }

  absl::Status ReadRate(JsonMember& member, const FieldDescriptor& map,
                        protozero::pbf_writer& model) {
    static const FieldDescriptor& kValue = *google::protobuf::DoubleValue::descriptor()->field(0);
    RETURN_IF_ERROR(ReadValue(member.value, rate_, kValue));
    protozero::pbf_writer entry(model, map.number());
    entry.add_string(map.message_type()->map_key()->number(), member.key.data(), member.key.size());
    entry.add_double(map.message_type()->map_value()->number(), rate_.value());
    return absl::OkStatus();
  }

  absl::Status ReadList(ondemand::value& value, Message& message, const FieldDescriptor& field) {
    const std::string_view token = TokenOf(value);
    ondemand::array array;
    if (value.get_array().get(array)) return Mismatch(token, "a list");
    auto* preferences = PreferencesOf<v1::Applicant>(message, field);
    if (preferences == nullptr) preferences = PreferencesOf<v1::Program>(message, field);
    for (auto result : array) {
      ondemand::value element;
      if (const auto error = result.get(element)) return document_.SyntaxError(error);
      ++path_.back().index;
      path_.back().element = nullptr;
      if (preferences != nullptr && element.raw_json_token().starts_with('"')) {
        std::string_view id;
        if (element.get_string().get(id))
          return Refuse(StartOf(TokenOf(element)), "a bad \\ escape");
        preferences->Add()->append(id);
      } else if (parts_ != nullptr && field.message_type() == v1::Applicant::descriptor()) {
        RETURN_IF_ERROR(ReadAgent(element, field, applicant_));
      } else if (parts_ != nullptr && field.message_type() == v1::Program::descriptor()) {
        RETURN_IF_ERROR(ReadAgent(element, field, program_));
      } else {
        RETURN_IF_ERROR(ReadValue(element, message, field));
      }
    }
    return absl::OkStatus();
  }

  absl::Status ReadAgent(ondemand::value& value, const FieldDescriptor& field, Message& agent) {
    const std::string_view token = TokenOf(value);
    ondemand::object object;
    if (value.get_object().get(object)) return Mismatch(token, "an object");
    agent.Clear();
    path_.back().element = &agent;
    RETURN_IF_ERROR(ReadMessage(object, agent));
    agent.SerializeToString(&record_);
    protozero::pbf_writer(parts_->agents).add_message(field.number(), record_);
    return absl::OkStatus();
  }

  absl::Status ReadValue(ondemand::value& value, Message& message, const FieldDescriptor& field) {
    const std::string_view token = TokenOf(value);
    if (field.cpp_type() == FieldDescriptor::CPPTYPE_MESSAGE) {
      const auto& reflection = *message.GetReflection();
      Message& part = field.is_repeated() ? *reflection.AddMessage(&message, &field)
                                          : *reflection.MutableMessage(&message, &field);
      if (field.is_repeated()) path_.back().element = &part;
      if (field.message_type() == google::protobuf::Timestamp::descriptor()) {
        return ReadTime(value, static_cast<google::protobuf::Timestamp&>(part));
      }
      ondemand::object object;
      if (value.get_object().get(object)) return Mismatch(token, "an object");
      return ReadMessage(object, part);
    }
    std::string_view text = token;
    const bool quoted = token.starts_with('"');
    if (quoted && value.get_string().get(text)) return Refuse(StartOf(token), "a bad \\ escape");
    const bool valid =
        quoted || !(token == "true" || token == "false" ? value.get_bool().error()
                                                        : value.get_double().error());
    if (valid && StoreJsonScalar(text, quoted, message, field)) return absl::OkStatus();
    return Mismatch(token, ExpectedJsonScalar(field));
  }

  absl::Status ReadTime(ondemand::value& value, google::protobuf::Timestamp& time) {
    using google::protobuf::util::TimeUtil;
    const std::string_view token = TokenOf(value);
    std::string_view text;
    if (value.get_string().get(text) || !TimeUtil::FromString(std::string(text), &time)) {
      return Mismatch(token, "a time such as \"2030-01-31T12:00:00Z\"");
    }
    return absl::OkStatus();
  }

  absl::Status Mismatch(std::string_view token, const std::string& expected) {
    std::string found = Quoted(token);
    if (token.empty()) found = "the end of the file";
    if (token == "[") found = "a list";
    if (token == "{") found = "an object";
    if (token.starts_with('"')) found = "the string " + Quoted(token.substr(1, token.size() - 2));
    return Refuse(StartOf(token), absl::StrCat("expected ", expected, ", found ", found));
  }

  absl::Status Refuse(const char* position, std::string description) {
    return document_.ErrorAt(position, std::move(description));
  }

  JsonDocument& document_;
  std::vector<Step> path_;
  // If set, each agent or rate passes through one of these messages and is then serialised there.
  SerializedParts* parts_;
  v1::Applicant applicant_;
  v1::Program program_;
  google::protobuf::DoubleValue rate_;
  std::string record_;
};
// NOLINTEND(misc-no-recursion)

absl::Status ReadJson(std::string bytes, std::string_view source, Message& message,
                      SerializedParts* parts) {
  ASSIGN_OR_RETURN(DecodedText decoded, DecodeText(std::move(bytes), source, "UTF-8"));
  JsonDocument document(std::move(decoded.text), source);
  ondemand::object root;
  RETURN_IF_ERROR(document.Open(root));
  message.Clear();
  MessageReader reader(document, parts);
  absl::Status status = reader.ReadMessage(root, message);
  if (status.ok()) return document.Close();
  const std::string path = reader.Path();
  if (path.empty()) return status;
  const Fault fault = Faults::Of(status).kept().front();
  return InvalidField(absl::StrCat(fault.field, ", in ", path), fault.description);
}

}  // namespace

absl::Status ParseJson(std::string bytes, std::string_view source, Message& message) {
  return ReadJson(std::move(bytes), source, message, /*parts=*/nullptr);
}

absl::Status ParseJson(std::string bytes, std::string_view source, v1::Market& rest,
                       SerializedParts& parts) {
  // What is never written takes no memory.
  parts.agents.reserve(bytes.size());
  parts.applicants_leave_rates.reserve(bytes.size());
  return ReadJson(std::move(bytes), source, rest, &parts);
}

}  // namespace steadymatch::formats
