// What a column's heading says, whatever its letter case and punctuation: "Student ID",
// "STUDENTID" and "student_id" are the same.

#ifndef STEADYMATCH_CLIENT_FORMATS_TEXT_HEADING_H_
#define STEADYMATCH_CLIENT_FORMATS_TEXT_HEADING_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "steadymatch/core/market/role.h"

namespace steadymatch::formats {

inline std::string NameOf(Role role) { return role == Role::kApplicant ? "applicant" : "program"; }

// The meanings of words, as bits. heading.cc has the words.
enum Meaning : uint32_t {
  kApplicantWord = 1 << 0,
  kProgramWord = 1 << 1,
  kIdWord = 1 << 2,
  kNameWord = 1 << 3,
  kSurnameWord = 1 << 4,
  kEmailWord = 1 << 5,
  kTimeWord = 1 << 6,
  kRemarkWord = 1 << 7,
  kChoiceWord = 1 << 8,
  kRankWord = 1 << 9,
  kCostWord = 1 << 10,
  kScoreWord = 1 << 11,
  kValueWord = 1 << 12,  // A number, of which more may be better or worse.
  kMeritWord = 1 << 13,
  kCapacityWord = 1 << 14,
  kMinimumWord = 1 << 15,
  kProbabilityWord = 1 << 16,
  kLeaveWord = 1 << 17,
  kPercentWord = 1 << 18,
  kSideWord = 1 << 19,
  kStatusWord = 1 << 20,
  kPreviousWord = 1 << 21,
  kNewWord = 1 << 22,
  kNumberWord = 1 << 23,
  kTotalWord = 1 << 24,
  kFillerWord = 1 << 25,
};

constexpr uint32_t kRoleWords = kApplicantWord | kProgramWord;
constexpr uint32_t kLabelWords = kIdWord | kNameWord | kSurnameWord | kEmailWord | kNumberWord;
constexpr uint32_t kPreferenceWords = kChoiceWord | kRankWord | kCostWord | kScoreWord | kValueWord;

struct Heading {
  static Heading Of(std::string_view text);

  bool Has(uint32_t wanted) const { return (meanings & wanted) != 0; }
  // Whether it has one of these words, which are in lower case with spaces between.
  bool Says(std::string_view any_of) const;
  // Whether it has some of these meanings, and no other word or number.
  bool IsOnly(uint32_t allowed) const;

  // "Student", "Project ID", "Name of school"; if not `exactly`, also "Host school".
  bool Names(Role wanted, bool exactly) const;
  // "Choice 2", "What is your second choice?", "2nd".
  bool IsChoice() const;
  bool IsFirstName() const { return ordinal == 1 && Has(kNameWord); }
  bool IsSurname() const { return Has(kSurnameWord) && IsOnly(kLabelWords); }
  bool IsCapacity() const;
  // "Max age" and "Seats taken", which are not capacities.
  bool IsOtherMeasure() const;
  // "Extra seats", "max_extra_seats".
  bool IsExtraSeats() const;
  // "Settled?", "Settled applicants".
  bool IsSettled() const { return stem.starts_with("settled") || stem == "issettled"; }
  bool IsProbability() const;
  // Whether a row with such a cell is likely to be a header.
  bool IsFamiliar() const;

  uint32_t meanings = 0;
  std::optional<Role> role;  // The first that is named.
  bool has_unknown_word = false;
  bool starts_with_number_word = false;  // "Number of students" is not "Student number".
  int ordinal = -1;                      // From "second", "2nd" or "2"; -1 if there is none.
  bool ordinal_is_spelt = false;         // "second" or "2nd".
  std::string stem;                      // The words without the ordinal.
  std::vector<std::string> words;        // In lower case.
};

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_TEXT_HEADING_H_
