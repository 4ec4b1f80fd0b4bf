#include "steadymatch/core/most_placed/chains.h"

#include <utility>

namespace steadymatch {

int64_t Chains::Follow(const OpenPairs& open, std::vector<Agent>& movers,
                       std::vector<int32_t>& spare, Programs& places) {
  pairs_read_ = 0;
  while (!movers.empty()) {
    ListCohorts(places, static_cast<Agent>(spare.size()));
    if (!MeasureDepths(open, movers, spare)) break;
    size_t stuck = 0;
    for (const Agent mover : movers) {
      if (!FollowOne(open, mover, spare, places)) movers[stuck++] = mover;
    }
    movers.resize(stuck);
  }
  return pairs_read_;
}

void Chains::ListCohorts(const Programs& places, Agent program_count) {
  first_member_.assign(program_count, kNobody);
  next_member_.resize(places.size());
  for (Agent applicant = 0; applicant < std::ssize(places); ++applicant) {
    if (places[applicant] == kNobody) continue;
    next_member_[applicant] = std::exchange(first_member_[places[applicant]], applicant);
  }
  pairs_read_ += std::ssize(places) + program_count;
}

bool Chains::MeasureDepths(const OpenPairs& open, std::span<const Agent> movers,
                           std::span<const int32_t> spare) {
  depth_.assign(spare.size(), 0);
  reached_.clear();
  const auto reach_from = [&](Agent applicant, int32_t depth) {
    for (const OpenPairs::Pair& pair : open.of(applicant)) {
      if (depth_[pair.program] != 0 || spare[pair.program] == kBarred) continue;
      depth_[pair.program] = depth;
      reached_.push_back(pair.program);
    }
    pairs_read_ += 2 * std::ssize(open.of(applicant));
  };
  for (const Agent mover : movers) reach_from(mover, 1);
  bool reaches_a_seat = false;
  for (size_t next = 0; next < reached_.size();) {
    const Agent program = reached_[next++];
    if (spare[program] > 0) {
      reaches_a_seat = true;
      continue;
    }
    for (Agent member = first_member_[program]; member != kNobody; member = next_member_[member]) {
      reach_from(member, depth_[program] + 1);
    }
  }
  return reaches_a_seat;
}

std::optional<Chains::Move> Chains::MoveToDepth(const OpenPairs& open, Agent applicant,
                                                int32_t depth) const {
  for (const OpenPairs::Pair& pair : open.of(applicant)) {
    if (depth_[pair.program] == depth) return Move{applicant, pair.program};
  }
  return std::nullopt;
}

bool Chains::FollowOne(const OpenPairs& open, Agent mover, std::span<int32_t> spare,
                       Programs& places) {
  chain_.clear();
  while (chain_.empty() || spare[chain_.back().to] == 0) {
    const Agent next = chain_.empty() ? mover : first_member_[chain_.back().to];
    if (next == kNobody) {
      depth_[chain_.back().to] = 0;
      chain_.pop_back();
    } else if (const auto move = MoveToDepth(open, next, static_cast<int32_t>(chain_.size()) + 1)) {
      chain_.push_back(*move);
    } else if (chain_.empty()) {
      return false;
    } else {
      first_member_[chain_.back().to] = next_member_[next];
    }
  }
  --spare[chain_.back().to];
  for (const auto [applicant, to] : chain_) {
    const Agent from = std::exchange(places[applicant], to);
    if (applicant != mover) first_member_[from] = next_member_[applicant];
  }
  return true;
}

}  // namespace steadymatch
