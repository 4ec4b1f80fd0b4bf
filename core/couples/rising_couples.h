// Finds the first couple on a program's list that can rise: take an option that it prefers, has
// not waived, and would be admitted to, at whichever programs.
//
// Where programs are many and their lists short, it asks each couple in turn. Where they are few
// and large, that would ask most couples for every seat. Nor can the answers be kept, since one
// free seat opens an option to a good share of all couples, and closes it again when it is filled.
//
// So an option is a point (x, y): its entries in the lists of its two programs. It is admitted if
// it lies within both cut-offs, which is a corner of the plane. The options at each pair of
// programs form a k-d tree. Invariant: of the options below it that their couples still want, a
// node knows the least x, the least y, and for each program the first entry of those couples that
// is not seated. A search skips a node that has nothing in the corner, or nobody before the best so
// far.
//
// Complexity, for each tree of n options: a search takes log n steps if the corner is empty, and at
// most about the square root of n. A couple's move takes log n for each option that it wants.

#ifndef STEADYMATCH_CORE_COUPLES_RISING_COUPLES_H_
#define STEADYMATCH_CORE_COUPLES_RISING_COUPLES_H_

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "steadymatch/core/base/agenda.h"
#include "steadymatch/core/couples/seats.h"
#include "steadymatch/core/exact/bidders.h"

namespace steadymatch {

class RisingCouples {
 public:
  // It reads these as they change. `is_waived` is by option.
  RisingCouples(const Bidders& bidders, const Seats& seats, const Choices& choices,
                const std::vector<bool>& is_waived);

  // For a couple whose choice, seats or waivers have changed. It takes part from the first call.
  void NoteChange(Bidder couple);

  // The program's first entry before `end` that is not seated and whose couple can rise, or `end`.
  // REQUIRES that every couple holds just the seats of its choice.
  Entry FirstAt(Agent program, Entry end);

 private:
  static constexpr int kAxes = 2;

  // Two bids at one program are admitted by how many of them are new there, so such an option has
  // a point for one newcomer and a point for two. Only one of them is wanted at a time.
  struct Point {
    std::array<Agent, kAxes> programs;
    int32_t newcomers;
    std::array<Entry, kAxes> entries;
    int32_t couple;
    OptionId option;
    int32_t leaf = 0;
    bool is_wanted = false;
  };
  // Its nodes are numbered from 1, and the children of node i are 2i and 2i + 1.
  struct Tree {
    int32_t first_point;
    int32_t end_point;
    int32_t leaves;  // A power of two.
    int32_t node_offset;
  };

  void AddPoints(int32_t couple, OptionId id);
  void PlantTree(int32_t first_point, int32_t end_point);
  std::span<const Point> PointsAt(const Tree& tree, int32_t leaf) const;
  // The least x, the least y, and then the first entry at each program.
  std::span<Entry> LeastAt(const Tree& tree, int32_t node) {
    return std::span(least_).subspan((tree.node_offset + node) * (kAxes + programs_),
                                     kAxes + programs_);
  }
  // The first at each program.
  std::span<Entry> UnseatedEntriesOf(int32_t couple) {
    return std::span(unseated_entries_).subspan(couple * programs_, programs_);
  }

  bool Wants(Bidder couple, OptionId id) const { return id < choices_[couple] && !is_waived_[id]; }
  void UpdateCouple(int32_t couple);
  void UpdateLeaf(const Tree& tree, int32_t leaf);
  Entry FirstIn(const Tree& tree, Agent program, Entry end);
  Entry FirstByAsking(Agent program, Entry end) const;

  const Bidders& bidders_;
  const Market& market_;
  const size_t programs_;
  const Seats& seats_;
  const Choices& choices_;
  const std::vector<bool>& is_waived_;
  std::vector<bool> takes_part_;  // By bidder.

  std::vector<Tree> trees_;                      // None where asking is quicker.
  std::vector<Point> points_;                    // Tree by tree, and leaf by leaf.
  std::vector<std::vector<int32_t>> points_of_;  // By couple.
  std::vector<int32_t> tree_of_node_;
  std::vector<Entry> least_;
  std::vector<Entry> unseated_entries_;
  Agenda changed_couples_;
  Agenda changed_leaves_{0};
  // Workspaces.
  std::vector<Entry> row_;
  std::vector<int32_t> unvisited_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_COUPLES_RISING_COUPLES_H_
