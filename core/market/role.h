// The two sides of a market.

#ifndef STEADYMATCH_CORE_MARKET_ROLE_H_
#define STEADYMATCH_CORE_MARKET_ROLE_H_

namespace steadymatch {

enum class Role { kApplicant, kProgram };

constexpr Role Opposite(Role role) {
  return role == Role::kApplicant ? Role::kProgram : Role::kApplicant;
}

// One value for each side.
template <typename Value>
struct BySide {
  Value& operator[](Role role) { return role == Role::kApplicant ? applicants : programs; }
  const Value& operator[](Role role) const {
    return role == Role::kApplicant ? applicants : programs;
  }
  bool operator==(const BySide&) const = default;

  Value applicants;
  Value programs;
};

inline constexpr Role kRoles[] = {Role::kApplicant, Role::kProgram};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MARKET_ROLE_H_
