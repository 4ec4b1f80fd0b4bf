// One side's agents as the bytes in which they came.

#ifndef STEADYMATCH_SERVER_ENGINE_WIRE_WIRE_AGENTS_H_
#define STEADYMATCH_SERVER_ENGINE_WIRE_WIRE_AGENTS_H_

#include <cstdint>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"
#include "steadymatch/core/market/agent_source.h"
#include "steadymatch/server/engine/wire/shared_bytes.h"

namespace steadymatch::server {

// `Message` is v1::Applicant or v1::Program.
template <typename Message>
class WireAgents final : public AgentSource {
 public:
  using Visitor = absl::FunctionRef<void(int32_t position, const Message& agent)>;

  // Whether Protobuf can parse each record, a part of `bytes`. Only then are the other methods of
  // use.
  bool Assign(const SharedBytes& bytes, std::vector<std::string_view> records);

  int32_t size() const override { return static_cast<int32_t>(records_.size()); }
  int64_t entry_count() const override { return entry_count_; }
  std::string_view id(int32_t position) const override;
  void Read(int32_t position, AgentSpec& agent) const override;

  // Parses each in turn into the same message.
  void ForEach(Visitor visit) const;
  // The same for those that have a field which an AgentSpec lacks: a rule, or one that is unknown.
  void ForEachWithMoreThanAList(Visitor visit) const;

  const std::vector<std::string_view>& records() const { return records_; }
  int64_t longest_id() const { return longest_id_; }
  double highest_cost() const { return highest_cost_; }

 private:
  SharedBytes bytes_;  // Keeps the records alive.
  std::vector<std::string_view> records_;
  std::vector<int32_t> with_more_than_a_list_;
  int64_t entry_count_ = 0;
  int64_t longest_id_ = 0;
  double highest_cost_ = 0;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ENGINE_WIRE_WIRE_AGENTS_H_
