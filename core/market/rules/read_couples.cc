#include "steadymatch/core/market/rules/read_couples.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"

namespace steadymatch {
namespace {

constexpr ByMember<const char*> kMemberFields = {"first", "second"};
constexpr ByMember<Agent> kNoPrograms = {kNobody, kNobody};

class CoupleReader {
 public:
  CoupleReader(const MarketSpec& spec, const AgentSources& agents, const Roster& applicants,
               const Roster& programs, Rules& rules, Faults& faults)
      : spec_(spec),
        agents_(agents),
        applicants_(applicants),
        programs_(programs),
        rules_(rules),
        faults_(faults) {}

  void Read() {
    rules_.couple_of.assign(applicants_.size(), kNobody);
    for (index_ = 0; index_ < std::ssize(spec_.couples); ++index_) {
      Couple& couple = rules_.couples.emplace_back();
      for (const Member member : kMembers) couple.members[member] = ReadMember(member);
      ReadPairs(couple);
      if (std::ranges::count(couple.members, kNobody) == 0) AddGuaranteedPair(couple);
    }
    std::ranges::sort(rules_.couples, {}, &Couple::members);
    for (int32_t number = 0; number < std::ssize(rules_.couples); ++number) {
      for (const Agent applicant : rules_.couples[number].members) {
        if (applicant != kNobody) rules_.couple_of[applicant] = number;
      }
    }
  }

 private:
  const CoupleSpec& given() const { return spec_.couples[index_]; }

  void Refuse(const std::string& field, const std::string& cause) {
    faults_.Add(absl::StrCat("couples[", index_, "].", field),
                absl::StrCat("the couple of ", Quoted(given().members[0]), " and ",
                             Quoted(given().members[1]), " ", cause));
  }

  Agent ReadMember(Member member) {
    const std::string_view id = given().members[member];
    const std::optional<Agent> applicant = applicants_.Find(id);
    if (!applicant) {
      Refuse(kMemberFields[member],
             absl::StrCat("has ", Quoted(id), ", but the market has no such applicant"));
      return kNobody;
    }
    if (const int32_t earlier = std::exchange(rules_.couple_of[*applicant], index_);
        earlier != kNobody) {
      Refuse(kMemberFields[member],
             earlier == index_
                 ? "is one applicant twice"
                 : absl::StrCat("has ", Quoted(id), ", who is already in couples[", earlier, "]"));
      return kNobody;
    }
    RefuseOwnList(*applicant);
    return *applicant;
  }

  void RefuseOwnList(Agent applicant) {
    const int32_t position = applicants_.position(applicant);
    const AgentSpec own = agents_.applicants->At(position);
    if (own.preferences.empty() && !own.unmatched_cost) return;
    faults_.Add(absl::StrCat("applicants[", position, "].",
                             own.preferences.empty() ? "unmatched_cost" : "preferences"),
                absl::StrCat(applicants_.Describe(applicant),
                             " is in a couple, which ranks pairs of programs, and so cannot have "
                             "a list or costs besides"));
  }

  void ReadPairs(Couple& couple) {
    listed_at_.clear();
    for (size_t i = 0; i < given().preferences.size(); ++i) {
      const auto field = [&] { return absl::StrCat("preferences[", i, "]"); };
      ByMember<Agent> pair = kNoPrograms;
      bool is_known = true;
      for (const Member member : kMembers) {
        const std::string_view id = given().preferences[i][member];
        if (id.empty()) continue;
        pair[member] = programs_.Find(id).value_or(kNobody);
        if (pair[member] != kNobody) continue;
        Refuse(absl::StrCat(field(), ".", kMemberFields[member]),
               absl::StrCat("lists ", Quoted(id), ", but the market has no such program"));
        is_known = false;
      }
      if (!is_known) continue;
      if (pair == kNoPrograms) {
        Refuse(field(), "lists a pair without any program; that is always its last choice");
      } else if (const auto [at, is_new] = listed_at_.try_emplace(pair, i); !is_new) {
        Refuse(field(),
               absl::StrCat("lists the same pair as its choices ", at->second + 1, " and ", i + 1));
      }
      couple.pairs.push_back(pair);
    }
  }

  void AddGuaranteedPair(Couple& couple) const {
    const ByMember<Agent> pair = rules_.GuaranteedPairOf(couple);
    if (pair != kNoPrograms && !listed_at_.contains(pair)) couple.pairs.push_back(pair);
  }

  const MarketSpec& spec_;
  const AgentSources agents_;
  const Roster& applicants_;
  const Roster& programs_;
  Rules& rules_;
  Faults& faults_;
  // Of the couple that is being read.
  int32_t index_ = 0;
  absl::flat_hash_map<ByMember<Agent>, size_t> listed_at_;
};

}  // namespace

void ReadCouples(const MarketSpec& spec, const AgentSources& agents, const Roster& applicants,
                 const Roster& programs, Rules& rules, Faults& faults) {
  if (!spec.couples.empty()) CoupleReader(spec, agents, applicants, programs, rules, faults).Read();
}

}  // namespace steadymatch
