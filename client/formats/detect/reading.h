// What is known when one side's file is read: the options, and the names in the other files.

#ifndef STEADYMATCH_CLIENT_FORMATS_DETECT_READING_H_
#define STEADYMATCH_CLIENT_FORMATS_DETECT_READING_H_

#include <span>
#include <string>
#include <string_view>

#include "absl/container/flat_hash_set.h"
#include "steadymatch/client/formats/detect/lists.h"
#include "steadymatch/client/formats/import_options.h"
#include "steadymatch/client/formats/text/heading.h"

namespace steadymatch::formats {

// Names to recognise a column by, in any spelling.
class NameSet {
 public:
  static NameSet OfAgents(const Lists& lists);
  static NameSet OfNames(const Lists& lists);

  bool empty() const { return folded_.empty(); }
  bool contains(std::string_view text) const;

  // The part of `texts` that are in the set, from 0 to 1.
  double Share(std::span<const std::string_view> texts) const;

 private:
  absl::flat_hash_set<std::string> folded_;
};

struct Reading {
  const SideOptions& side() const {
    return role == Role::kApplicant ? options.applicants : options.programs;
  }

  // "--applicant-layout" for "layout".
  std::string Flag(const char* name) const { return "--" + NameOf(role) + "-" + name; }

  Role role;
  const ImportOptions& options;
  NameSet own_names;  // Empty while no other file has been read.
  NameSet other_names;
  bool wants_merit = false;
};

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DETECT_READING_H_
