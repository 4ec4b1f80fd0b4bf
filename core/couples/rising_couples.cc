#include "steadymatch/core/couples/rising_couples.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace steadymatch {
namespace {

constexpr int32_t kPointsPerLeaf = 8;
constexpr Entry kNoEntry = IndexSet::kAfterAll;

// A search visits a tree for every pair of programs, and asking reads one program's share of the
// couples. Each node has a number for every program, so memory bounds them too.
bool AreTreesQuicker(const Market& market) {
  constexpr int64_t kMostPrograms = 64;
  constexpr int64_t kVisitsPerCoupleAsked = 16;  // Measured.
  const int64_t programs = market.programs().size();
  return programs <= kMostPrograms &&
         programs * programs * programs <=
             kVisitsPerCoupleAsked * std::ssize(market.rules().couples);
}

void LowerTo(std::span<const Entry> others, std::span<Entry> least) {
  for (size_t i = 0; i < others.size(); ++i) least[i] = std::min(least[i], others[i]);
}

// Returns whether that changed anything.
bool Overwrite(std::span<const Entry> source, std::span<Entry> target) {
  bool has_changed = false;
  for (size_t i = 0; i < source.size(); ++i) {
    has_changed |= std::exchange(target[i], source[i]) != source[i];
  }
  return has_changed;
}

}  // namespace

RisingCouples::RisingCouples(const Bidders& bidders, const Seats& seats, const Choices& choices,
                             const std::vector<bool>& is_waived)
    : bidders_(bidders),
      market_(bidders.round().market()),
      programs_(market_.programs().size()),
      seats_(seats),
      choices_(choices),
      is_waived_(is_waived),
      takes_part_(bidders.size()),
      changed_couples_(market_.rules().couples.size()) {
  if (!AreTreesQuicker(market_)) return;
  const std::vector<Couple>& couples = market_.rules().couples;
  for (int32_t couple = 0; couple < std::ssize(couples); ++couple) {
    const Bidder bidder = couples[couple].members[0];
    if (!bidders.IsCouple(bidder)) continue;
    for (OptionId id = bidders.first_option(bidder); id < bidders.no_place(bidder); ++id) {
      AddPoints(couple, id);
    }
  }
  const auto kind = [](const Point& point) { return std::pair(point.programs, point.newcomers); };
  std::ranges::sort(points_, {}, kind);
  for (auto first = points_.begin(); first != points_.end();) {
    const auto end = std::ranges::upper_bound(first, points_.end(), kind(*first), {}, kind);
    PlantTree(static_cast<int32_t>(first - points_.begin()),
              static_cast<int32_t>(end - points_.begin()));
    first = end;
  }
  points_of_.resize(couples.size());
  for (int32_t point = 0; point < std::ssize(points_); ++point) {
    points_of_[points_[point].couple].push_back(point);
  }
  least_.assign(tree_of_node_.size() * (kAxes + programs_), kNoEntry);
  unseated_entries_.assign(couples.size() * programs_, kNoEntry);
  changed_leaves_ = Agenda(tree_of_node_.size());
}

void RisingCouples::NoteChange(Bidder couple) {
  takes_part_[couple] = true;
  if (!trees_.empty()) changed_couples_.Add(market_.rules().CoupleOf(couple));
}

Entry RisingCouples::FirstAt(Agent program, Entry end) {
  if (trees_.empty()) return FirstByAsking(program, end);
  for (const int32_t couple : changed_couples_.TakeAll()) UpdateCouple(couple);
  for (const int32_t leaf : changed_leaves_.TakeAll()) {
    const Tree& tree = trees_[tree_of_node_[leaf]];
    UpdateLeaf(tree, leaf - tree.node_offset);
  }
  for (const Tree& tree : trees_) end = FirstIn(tree, program, end);
  return end;
}

void RisingCouples::AddPoints(int32_t couple, OptionId id) {
  const Option& option = bidders_.option(id);
  Bid first = option.bids().front();
  Bid second = option.bids().back();
  if (option.bids_twice_at_one_program()) {
    // The worse of the two must come strictly before the cut-off, which may be her own entry.
    const Entry after = second.entry + 1;
    for (const int32_t newcomers : {1, 2}) {
      points_.push_back({{first.program, first.program}, newcomers, {after, after}, couple, id});
    }
    return;
  }
  if (second.program < first.program) std::swap(first, second);
  points_.push_back({{first.program, second.program}, 1, {first.entry, second.entry}, couple, id});
}

void RisingCouples::PlantTree(int32_t first_point, int32_t end_point) {
  const int32_t count = end_point - first_point;
  const auto leaves =
      static_cast<int32_t>(std::bit_ceil<uint32_t>((count - 1) / kPointsPerLeaf + 1));
  const auto node_offset = static_cast<int32_t>(tree_of_node_.size());
  tree_of_node_.resize(node_offset + 2 * leaves, static_cast<int32_t>(trees_.size()));
  trees_.push_back({first_point, end_point, leaves, node_offset});

  const auto points = points_.begin() + first_point;
  int axis = 0;
  for (int32_t half = leaves / 2 * kPointsPerLeaf; half >= kPointsPerLeaf; half /= 2) {
    for (int32_t middle = half; middle < count; middle += 2 * half) {
      std::ranges::nth_element(points + (middle - half), points + middle,
                               points + std::min(middle + half, count), {},
                               [&](const Point& point) { return point.entries[axis]; });
    }
    axis = (axis + 1) % kAxes;
  }
  for (int32_t i = 0; i < count; ++i) points[i].leaf = node_offset + leaves + i / kPointsPerLeaf;
}

std::span<const RisingCouples::Point> RisingCouples::PointsAt(const Tree& tree,
                                                              int32_t leaf) const {
  const int32_t first = tree.first_point + (leaf - tree.leaves) * kPointsPerLeaf;
  return std::span(points_).subspan(first, std::min(kPointsPerLeaf, tree.end_point - first));
}

void RisingCouples::UpdateCouple(int32_t couple) {
  const Side& applicants = market_.applicants();
  const ByMember<Agent> members = market_.rules().couples[couple].members;
  row_.assign(programs_, kNoEntry);
  for (const Agent member : members) {
    for (Entry hers = applicants.begin[member]; hers < applicants.acceptable_end[member]; ++hers) {
      const auto [program, entry] = applicants.links[hers];
      if (!seats_.Holds({program, entry})) row_[program] = std::min(row_[program], entry);
    }
  }
  const bool has_other_entries = Overwrite(row_, UnseatedEntriesOf(couple));

  for (const int32_t index : points_of_[couple]) {
    Point& point = points_[index];
    const Option& option = bidders_.option(point.option);
    const bool is_wanted =
        Wants(members[0], point.option) &&
        (!option.bids_twice_at_one_program() || seats_.NewcomersOf(option) == point.newcomers);
    const bool was_wanted = std::exchange(point.is_wanted, is_wanted);
    if (is_wanted != was_wanted || (is_wanted && has_other_entries)) {
      changed_leaves_.Add(point.leaf);
    }
  }
}

void RisingCouples::UpdateLeaf(const Tree& tree, int32_t leaf) {
  row_.assign(kAxes + programs_, kNoEntry);
  for (const Point& point : PointsAt(tree, leaf)) {
    if (!point.is_wanted) continue;
    LowerTo(point.entries, row_);
    LowerTo(UnseatedEntriesOf(point.couple), std::span(row_).subspan(kAxes));
  }
  for (int32_t node = leaf; Overwrite(row_, LeastAt(tree, node)) && node > 1; node /= 2) {
    LowerTo(LeastAt(tree, node ^ 1), row_);
  }
}

Entry RisingCouples::FirstIn(const Tree& tree, Agent program, Entry end) {
  const auto first_entry_at = [&](int32_t node) { return LeastAt(tree, node)[kAxes + program]; };
  const Point& any = points_[tree.first_point];
  const Entry last_x = seats_.Cutoff(any.programs[0], any.newcomers);
  const Entry last_y = seats_.Cutoff(any.programs[1], any.newcomers);
  const auto is_in_corner = [&](std::span<const Entry> entries) {
    return entries[0] <= last_x && entries[1] <= last_y;
  };
  unvisited_.push_back(1);
  while (!unvisited_.empty()) {
    const int32_t node = unvisited_.back();
    unvisited_.pop_back();
    if (first_entry_at(node) >= end || !is_in_corner(LeastAt(tree, node))) continue;
    if (node < tree.leaves) {
      const int32_t sooner =
          first_entry_at(2 * node) < first_entry_at(2 * node + 1) ? 2 * node : 2 * node + 1;
      unvisited_.push_back(sooner ^ 1);
      unvisited_.push_back(sooner);
      continue;
    }
    for (const Point& point : PointsAt(tree, node)) {
      if (!point.is_wanted || !is_in_corner(point.entries)) continue;
      end = std::min(end, UnseatedEntriesOf(point.couple)[program]);
    }
  }
  return end;
}

Entry RisingCouples::FirstByAsking(Agent program, Entry end) const {
  if (!market_.rules().Has(Rule::kCouples)) return end;
  for (const Entry entry : market_.CoupledEntriesOf(program)) {
    if (entry >= end) break;
    const Bidder couple = bidders_.BidderAt(entry);
    if (!takes_part_[couple] || seats_.Holds({program, entry})) continue;
    for (OptionId id = bidders_.first_option(couple); id < choices_[couple]; ++id) {
      if (Wants(couple, id) && seats_.Admits(bidders_.option(id))) return entry;
    }
  }
  return end;
}

}  // namespace steadymatch
