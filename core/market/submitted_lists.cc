#include "steadymatch/core/market/submitted_lists.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"

namespace steadymatch {
namespace {

class ListReader {
 public:
  ListReader(const Roster& own, const Roster& others, size_t entries, Faults& faults)
      : own_(own), others_(others), faults_(faults), last_lister_(others.size(), kNobody) {
    lists_.partner.reserve(entries);
    lists_.cost.reserve(entries);
    lists_.begin.reserve(own.size() + 1);
    lists_.capacity.reserve(own.size());
    lists_.unmatched_cost.reserve(own.size());
  }

  void Read(Role role, const AgentSpec& spec) {
    ReadPreferences(spec);
    const Cost largest = ReadCosts(spec);
    lists_.unmatched_cost.push_back(spec.unmatched_cost && IsCost(*spec.unmatched_cost, -1)
                                        ? Rounded(*spec.unmatched_cost)
                                        : largest + kCostUnit);
    if (spec.capacity < 0) {
      Refuse("capacity", absl::StrCat("has the negative capacity ", spec.capacity));
    } else if (role == Role::kApplicant && spec.capacity != 1) {
      Refuse("capacity", "must have capacity 1");
    }
    if (spec.max_extra_seats) lists_.max_extra_seats[agent()] = *spec.max_extra_seats;
    if (spec.max_extra_seats.value_or(0) < 0) {
      Refuse("max_extra_seats",
             absl::StrCat("has the negative max_extra_seats ", *spec.max_extra_seats));
    }
    lists_.capacity.push_back(spec.capacity);
    lists_.begin.push_back(static_cast<Entry>(lists_.partner.size()));
  }

  SubmittedLists Finish() && { return std::move(lists_); }

 private:
  static Cost Rounded(double cost) { return std::llround(cost * kCostUnit); }

  Agent agent() const { return lists_.size(); }

  void Refuse(const std::string& field, const std::string& cause) {
    faults_.Add(absl::StrCat(own_.role(), "s[", own_.position(agent()), "].", field),
                absl::StrCat(own_.Describe(agent()), " ", cause));
  }

  // `position` is -1 for the unmatched cost.
  bool IsCost(double cost, int64_t position) {
    if (cost >= 0 && cost <= kMaxCost) return true;
    Refuse(position < 0 ? "unmatched_cost" : absl::StrCat("costs[", position, "]"),
           absl::StrFormat("has the cost %.15g, but a cost is a number from 0 to %.0f", cost,
                           kMaxCost));
    return false;
  }

  void ReadPreferences(const AgentSpec& spec) {
    lists_.partner.resize(lists_.partner.size() + spec.preferences.size());
    const std::span<Agent> partners = std::span(lists_.partner).last(spec.preferences.size());
    others_.FindEach(spec.preferences, partners);
    for (size_t i = 0; i < partners.size(); ++i) {
      const Agent partner = partners[i];
      if (partner == kNobody) {
        Refuse(absl::StrCat("preferences[", i, "]"),
               absl::StrCat("lists ", Quoted(spec.preferences[i]), ", but the market has no such ",
                            others_.role()));
      } else if (std::exchange(last_lister_[partner], agent()) == agent()) {
        Refuse(absl::StrCat("preferences[", i, "]"),
               absl::StrCat("lists ", others_.Describe(partner), " more than once"));
      }
    }
  }

  // Returns the largest.
  Cost ReadCosts(const AgentSpec& spec) {
    const auto length = std::ssize(spec.preferences);
    if (spec.costs.empty()) {
      for (int64_t i = 1; i <= length; ++i) lists_.cost.push_back(i * kCostUnit);
      return length * kCostUnit;
    }
    if (std::ssize(spec.costs) != length) {
      Refuse("costs", absl::StrCat("has ", spec.costs.size(), " costs for ", length,
                                   " preferences; give one for each, or none"));
    }
    Cost previous = 0;
    for (int64_t i = 0; i < std::ssize(spec.costs); ++i) {
      if (!IsCost(spec.costs[i], i)) continue;
      const Cost cost = Rounded(spec.costs[i]);
      if (cost < previous) {
        Refuse(absl::StrCat("costs[", i, "]"),
               absl::StrFormat("has the cost %.15g after %.15g, but costs must never decrease",
                               ToDouble(cost), ToDouble(previous)));
      }
      lists_.cost.push_back(previous = cost);
    }
    return previous;
  }

  const Roster& own_;
  const Roster& others_;
  Faults& faults_;
  std::vector<Agent> last_lister_;
  SubmittedLists lists_;
};

}  // namespace

SubmittedLists ReadLists(Role role, const AgentSource& agents, const Roster& own,
                         const Roster& others, Faults& faults) {
  const size_t entries = agents.entry_count();
  if (constexpr size_t kMost = std::numeric_limits<Entry>::max() / 2; entries > kMost) {
    faults.Add(own.role() + "s", absl::StrCat("the lists have more than ", kMost, " entries"));
    return {};
  }
  ListReader reader(own, others, entries, faults);
  AgentSpec spec;
  for (Agent agent = 0; agent < own.size(); ++agent) {
    agents.Read(own.position(agent), spec);
    reader.Read(role, spec);
  }
  return std::move(reader).Finish();
}

}  // namespace steadymatch
