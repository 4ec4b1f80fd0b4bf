#include "steadymatch/core/robust/scenarios/differences.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace steadymatch {
namespace {

template <typename Element>
std::span<const Element> Slice(const std::vector<Element>& all, uint32_t begin, uint32_t end) {
  return {all.data() + begin, all.data() + end};
}

template <typename Element>
std::vector<Element> Drain(std::vector<Element>& source) {
  std::vector<Element> taken(std::make_move_iterator(source.begin()),
                             std::make_move_iterator(source.end()));
  source.clear();
  return taken;
}

}  // namespace

void AppendChangedPlaces(const Matching& from, const Matching& to,
                         std::vector<Placement>& placements) {
  for (Agent applicant = 0; applicant < std::ssize(to); ++applicant) {
    if (to[applicant] != from[applicant]) placements.push_back({applicant, to[applicant]});
  }
}

std::unique_ptr<TiedOptima> TiedOptima::Of(const Rotations& rotations, const BestRotations& best) {
  if (std::ranges::count(best.membership, Membership::kSometimes) == 0) return nullptr;
  auto ties = std::make_unique<TiedOptima>();
  std::vector<Rotation> renumbered(rotations.size());
  for (Rotation rotation = 0; rotation < rotations.size(); ++rotation) {
    if (best.membership[rotation] != Membership::kSometimes) continue;
    renumbered[rotation] = ties->rotations.size();
    ties->rotations.Add(rotations[rotation]);
  }
  for (const auto& [tail, head] : best.among_ties) {
    ties->requirements.push_back({renumbered[tail], renumbered[head]});
  }
  return ties;
}

Matching Difference::AppliedTo(Matching reference) const {
  for (const Agent applicant : leavers.applicants) reference[applicant] = kUnplaced;
  for (const auto& [applicant, entry] : placements) reference[applicant] = entry;
  return reference;
}

Difference Differences::operator[](int32_t index) const {
  const Bound& begin = bounds_[index];
  const Bound& end = bounds_[index + 1];
  return {.leavers = {{Slice(leavers.applicants, begin.applicants, end.applicants),
                       Slice(leavers.programs, begin.programs, end.programs)}},
          .placements = Slice(placements, begin.placements, end.placements),
          .shifts = Slice(shifts, begin.shifts, end.shifts),
          .seat_costs = Slice(seat_costs, begin.seat_costs, end.seat_costs),
          .ties = ties_[index].get()};
}

void Differences::Seal(std::unique_ptr<TiedOptima> ties) {
  const auto size_of = [](const auto& vector) { return static_cast<uint32_t>(vector.size()); };
  bounds_.push_back({size_of(leavers.applicants), size_of(leavers.programs), size_of(placements),
                     size_of(shifts), size_of(seat_costs)});
  ties_.push_back(std::move(ties));
}

Differences Differences::Take() {
  Differences taken;
  taken.leavers = {Drain(leavers.applicants), Drain(leavers.programs)};
  taken.placements = Drain(placements);
  taken.shifts = Drain(shifts);
  taken.seat_costs = Drain(seat_costs);
  taken.bounds_ = Drain(bounds_);
  taken.ties_ = Drain(ties_);
  bounds_.emplace_back();
  return taken;
}

size_t Differences::MemoryBytes() const {
  size_t bytes =
      BytesOf(leavers.applicants, leavers.programs, placements, shifts, seat_costs, bounds_, ties_);
  for (const std::unique_ptr<TiedOptima>& ties : ties_) {
    if (ties) bytes += ties->rotations.MemoryBytes() + BytesOf(ties->requirements);
  }
  return bytes;
}

size_t OptimumSet::MemoryBytes() const {
  size_t bytes = BytesOf(solved.chunks, positions);
  for (const Differences& chunk : solved.chunks) bytes += chunk.MemoryBytes();
  return bytes;
}

}  // namespace steadymatch
