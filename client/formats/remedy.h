// A flag that may cure a fault. The import tries it before it suggests it.

#ifndef STEADYMATCH_CLIENT_FORMATS_REMEDY_H_
#define STEADYMATCH_CLIENT_FORMATS_REMEDY_H_

#include <functional>
#include <string>
#include <vector>

#include "steadymatch/client/formats/import_options.h"
#include "steadymatch/core/market/role.h"

namespace steadymatch::formats {

// "--applicant-layout" for "layout".
std::string SideFlag(Role role, const char* name);

inline SideOptions& SideOf(ImportOptions& options, Role role) {
  return role == Role::kApplicant ? options.applicants : options.programs;
}

struct Remedy {
  static Remedy OfLayout(Role role, Layout layout);
  static Remedy OfValues(Role role, Values values);
  static Remedy OfUnacceptable(Role role, const std::string& value);
  static Remedy OfScale(Role role, const std::vector<std::string>& words);
  static Remedy OfIdColumn(Role role, const std::string& column);
  static Remedy OfColumns(Role role, const std::vector<std::string>& columns);
  static Remedy OfIgnoredColumns(Role role, const std::vector<std::string>& columns);
  static Remedy OfChoiceGroup(int group);
  static Remedy OfCapacityColumn(const std::string& column);
  static Remedy OfGuaranteeColumn(const std::string& column);
  static Remedy OfDefaultCapacity(int seats);
  static Remedy OfMeritColumn(const std::string& column);
  static Remedy OfMeritValues(Values values);
  static Remedy OfDecimalMark(DecimalMark mark);
  static Remedy KeepLatest();
  static Remedy AcceptUnlisted();
  static Remedy SwapFiles(const ImportOptions& options);

  // This one and `next` together.
  Remedy Then(const Remedy& next) const;

  std::string flags;             // As they are typed in a shell.
  Role side = Role::kApplicant;  // The one whose reading it changes.
  std::function<void(ImportOptions&)> apply;
  std::string fault;  // The description of the one that it is meant for; empty if for all.
};

// `text` in quotes, unless a shell takes it as one word without them.
std::string ShellWord(const std::string& text);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_REMEDY_H_
