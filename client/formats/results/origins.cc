#include "steadymatch/client/formats/results/origins.h"

namespace steadymatch::formats {

std::string Origins::Locate(std::string_view path) const {
  if (const auto found = rows.find(std::string(path)); found != rows.end()) {
    return source.At({found->second, 0});
  }
  return source.is_table ? source.name : source.name + ", " + std::string(path);
}

}  // namespace steadymatch::formats
