// What is known when one side's file is read: the options, and the evidence of the other files.

#ifndef STEADYMATCH_CLIENT_FORMATS_LISTS_READING_H_
#define STEADYMATCH_CLIENT_FORMATS_LISTS_READING_H_

#include <cstdint>
#include <string>

#include "steadymatch/client/formats/import_options.h"
#include "steadymatch/client/formats/remedy.h"
#include "steadymatch/client/formats/text/heading.h"
#include "steadymatch/client/formats/text/name_set.h"

namespace steadymatch::formats {

struct Reading {
  const SideOptions& side() const {
    return role == Role::kApplicant ? options.applicants : options.programs;
  }
  std::string Flag(const char* name) const { return SideFlag(role, name); }

  Role role;
  const ImportOptions& options;
  // Each is empty while no other file tells.
  NameSet own_names;             // This side's agents, as the other side lists them.
  NameSet other_names;           // The other side's agents.
  int64_t other_pair_count = 0;  // The entries of the other side's lists.
  bool wants_merit = false;
  bool is_of_caps = false;  // The file has shared caps, and is read as one of programs.
};

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_LISTS_READING_H_
