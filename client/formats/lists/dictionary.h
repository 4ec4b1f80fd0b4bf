// Reads one side's lists from a JSON or YAML dictionary.

#ifndef STEADYMATCH_CLIENT_FORMATS_LISTS_DICTIONARY_H_
#define STEADYMATCH_CLIENT_FORMATS_LISTS_DICTIONARY_H_

#include <cstdint>
#include <optional>
#include <string>

#include "steadymatch/client/formats/decode/tree.h"
#include "steadymatch/client/formats/lists/lists.h"
#include "steadymatch/client/formats/lists/quantities.h"
#include "steadymatch/client/formats/lists/reading.h"

namespace steadymatch::formats {

struct Dictionary {
  // The part whose key has one of these meanings, if the file has parts such as "students" and
  // "capacities".
  const TreeNode* FindSection(uint32_t meanings) const;

  // As ReadQuantity() for a cell.
  std::optional<double> ReadQuantity(Quantity quantity, const TreeNode& node,
                                     Findings& findings) const;

  TreeNode root;
  Source source;
  std::string form;  // For the account: "UTF-8, YAML".
};

Lists ReadDictionaryLists(const Dictionary& dictionary, const Reading& reading);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_LISTS_DICTIONARY_H_
