// Made-up markets for trials and benchmarks. A seed gives the same market on every machine.

#ifndef STEADYMATCH_CLIENT_GENERATE_GENERATE_H_
#define STEADYMATCH_CLIENT_GENERATE_GENERATE_H_

#include <cstdint>
#include <optional>

#include "absl/status/statusor.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::generate {

enum class Shape {
  // 45,000 applicants with 13 choices, 6,000 programs, 40,000 seats. Programs differ in popularity
  // and partly agree on applicants.
  kNational,
  // The same with 80,000 applicants, 12 choices, 700 programs and 76,000 seats.
  kCity,
  // 1,000 on each side with complete random lists, which gives many stable matchings.
  kDense,
  // Irving and Leather's family, 256 on each side, with the most rotations that a market can have.
  kLattice,
  // 2,000 pupils with 5 choices, 20 schools and 2,100 seats; four priority classes, two reserves,
  // and a guaranteed place for a fifth of the pupils.
  kDistrict,
  // 120 students with 6 choices, 60 projects and 200 seats; caps over three projects each, and half
  // of a project's seats as its minimum.
  kDepartment,
};

struct Options {
  Shape shape = Shape::kNational;
  uint64_t seed = 1;
  // Each replaces the shape's own figure. Unless given too, programs and seats keep their ratio to
  // the applicants. A lattice takes `applicants` alone, a power of two.
  std::optional<int32_t> applicants;
  std::optional<int32_t> programs;
  std::optional<int32_t> seats;
  std::optional<int32_t> choices;
  // If positive, programs sort applicants into this many classes and tie those within one.
  std::optional<int32_t> priority_classes;

  // The rules, each in place of the shape's own. 0 is none.

  // Each applicant is in each of these groups one time in five, and each program reserves up to 15%
  // of its seats for each.
  std::optional<int32_t> reserve_groups;
  // Of the applicants. Guarantees take at most half of a program's open seats.
  std::optional<double> guaranteed_share;
  // Each program's minimum size, as a share of its capacity.
  std::optional<double> min_size_share;
  // A cap has four fifths of its programs' seats.
  std::optional<int32_t> programs_per_cap;
  // Each ranks up to `pairs` pairs, 100 by default, of its members' programs, by the sum of their
  // positions and some chance. A quarter of the second member's programs are the first's too.
  std::optional<int32_t> couples;
  std::optional<int32_t> pairs;
};

// The market has a `single` leave model in which everyone may leave, and someone does nine times
// out of ten.
absl::StatusOr<v1::Market> Generate(const Options& options);

}  // namespace steadymatch::generate

#endif  // STEADYMATCH_CLIENT_GENERATE_GENERATE_H_
