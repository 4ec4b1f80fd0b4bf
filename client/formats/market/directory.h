// Looks up one side's agents by the names that other files give them.

#ifndef STEADYMATCH_CLIENT_FORMATS_MARKET_DIRECTORY_H_
#define STEADYMATCH_CLIENT_FORMATS_MARKET_DIRECTORY_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "steadymatch/client/formats/lists/lists.h"
#include "steadymatch/client/formats/text/heading.h"

namespace steadymatch::formats {

// In folded case, and without spaces and punctuation.
std::string LettersOf(std::string_view text);

class Directory {
 public:
  Directory(const Lists& lists, Role role);

  // The agent with this id, or else the only one whose id differs just in letter case. A
  // placeholder such as "none" fits only an agent of exactly that id. A form's "P7: Kiln" fits the
  // agent that has one half as its id and the other in the same row.
  std::optional<int> Find(const std::string& name) const;

  // Why Find() gave nobody, with the nearest id.
  const std::string& Miss(const std::string& name);

 private:
  Role role_;
  std::string source_;
  std::vector<std::string> ids_;
  absl::flat_hash_map<std::string, int> exact_;
  absl::flat_hash_map<std::string, std::vector<int>> folded_;
  absl::flat_hash_map<std::string, std::vector<int>> labelled_;
  absl::flat_hash_map<std::string, std::string> misses_;
};

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_MARKET_DIRECTORY_H_
