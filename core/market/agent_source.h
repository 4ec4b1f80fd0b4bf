// One side's agents, handed out one at a time. An AgentSpec takes several times the room of what it
// says, so a large market is best left in the form in which it came.

#ifndef STEADYMATCH_CORE_MARKET_AGENT_SOURCE_H_
#define STEADYMATCH_CORE_MARKET_AGENT_SOURCE_H_

#include <cstdint>
#include <span>
#include <string_view>

#include "steadymatch/core/market/market_spec.h"
#include "steadymatch/core/market/role.h"

namespace steadymatch {

// Must be safe to read from several threads. Its texts must outlive the call to Market::Create.
class AgentSource {
 public:
  virtual ~AgentSource() = default;

  virtual int32_t size() const = 0;
  // The length of all its lists together.
  virtual int64_t entry_count() const = 0;
  virtual std::string_view id(int32_t position) const = 0;
  // Overwrites `agent`, whose memory can so be used again.
  virtual void Read(int32_t position, AgentSpec& agent) const = 0;

  AgentSpec At(int32_t position) const {
    AgentSpec agent;
    Read(position, agent);
    return agent;
  }
};

using AgentSources = BySide<const AgentSource*>;

class AgentSpecs final : public AgentSource {
 public:
  explicit AgentSpecs(std::span<const AgentSpec> agents) : agents_(agents) {}

  int32_t size() const override { return static_cast<int32_t>(agents_.size()); }
  int64_t entry_count() const override {
    int64_t entries = 0;
    for (const AgentSpec& agent : agents_) entries += std::ssize(agent.preferences);
    return entries;
  }
  std::string_view id(int32_t position) const override { return agents_[position].id; }
  void Read(int32_t position, AgentSpec& agent) const override { agent = agents_[position]; }

 private:
  std::span<const AgentSpec> agents_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MARKET_AGENT_SOURCE_H_
