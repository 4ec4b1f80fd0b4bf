#include "steadymatch/core/exact/bidders.h"

#include <algorithm>
#include <utility>

#include "steadymatch/core/round/couples.h"

namespace steadymatch {

Bidders::Bidders(const Round& round)
    : round_(round), bidder_of_(round.market().applicants().size()), is_couple_(bidder_of_.size()) {
  constexpr uint32_t kLastRank = (1 << 29) - 1;
  const Market& market = round.market();
  size_t most_options = market.applicants().links.size() + bidder_of_.size();
  for (const Couple& couple : market.rules().couples) most_options += couple.pairs.size();
  options_.reserve(most_options);

  for (Agent applicant = 0; applicant < size(); ++applicant) {
    first_option_.push_back(static_cast<OptionId>(options_.size()));
    const int32_t couple = WholeCoupleOf(round, applicant);
    bidder_of_[applicant] =
        couple == kNobody ? applicant : market.rules().couples[couple].members[0];
    if (couple == kNobody) {
      AddOptionsOfSingle(applicant);
    } else if (bidder_of_[applicant] == applicant) {
      is_couple_[applicant] = true;
      AddOptionsOfCouple(couple);
    }
    options_.push_back({.rank = kLastRank});
  }
  first_option_.push_back(static_cast<OptionId>(options_.size()));
}

void Bidders::AddOptionsOfSingle(Agent applicant) {
  if (round_.capacity(Role::kApplicant, applicant) == 0) return;
  const Side& applicants = round_.market().applicants();
  const Agent guaranteed = round_.market().rules().GuaranteedProgramOf(applicant);
  for (Entry entry = applicants.begin[applicant]; entry < applicants.acceptable_end[applicant];
       ++entry) {
    const auto [program, mirror] = applicants.links[entry];
    if (capacity(program) == 0) continue;
    options_.push_back({.storage = {Bid{program, mirror}},
                        .bid_count = 1,
                        .is_guaranteed = program == guaranteed,
                        .rank = static_cast<uint32_t>(applicants.rank[entry])});
  }
}

void Bidders::AddOptionsOfCouple(int32_t couple) {
  const Market& market = round_.market();
  const Couple& both = market.rules().couples[couple];
  const ByMember<Agent> guaranteed = market.rules().GuaranteedPairOf(both);
  const std::span<const Places> list = market.ListOfCouple(couple);
  for (uint32_t position = 0; position < list.size(); ++position) {
    if (!IsAcceptable(market, couple, list[position])) continue;
    Option option = {.is_guaranteed = both.pairs[position] == guaranteed, .rank = position + 1};
    for (const Entry place : list[position]) {
      if (place == kUnplaced) continue;
      const auto [program, mirror] = market.applicants().links[place];
      option.storage[option.bid_count++] = {program, mirror};
    }
    const bool twice = option.bids_twice_at_one_program();
    if (twice && option.storage[1].entry < option.storage[0].entry) {
      std::swap(option.storage[0], option.storage[1]);
    }
    const auto has_seats = [&](Bid bid) { return capacity(bid.program) >= (twice ? 2 : 1); };
    if (std::ranges::all_of(option.bids(), has_seats)) options_.push_back(option);
  }
}

Matching Bidders::MatchingOf(const Choices& choices) const {
  Matching matching(size(), kUnplaced);
  for (const OptionId choice : choices) {
    for (const Bid bid : option(choice).bids()) {
      const auto [applicant, hers] = programs().links[bid.entry];
      matching[applicant] = hers;
    }
  }
  return matching;
}

Choices Bidders::ChoicesOf(const Matching& matching) const {
  Choices choices;
  for (Bidder bidder = 0; bidder < size(); ++bidder) {
    OptionId choice = first_option(bidder);
    while (choice < no_place(bidder) &&
           programs().links[option(choice).storage[0].entry].mirror != matching[bidder]) {
      ++choice;
    }
    choices.push_back(choice);
  }
  return choices;
}

}  // namespace steadymatch
