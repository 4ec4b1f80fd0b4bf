// Where in a file the parts of a matching or of departures stood. The service names a fault by its
// field, and a person needs the row.

#ifndef STEADYMATCH_CLIENT_FORMATS_RESULTS_ORIGINS_H_
#define STEADYMATCH_CLIENT_FORMATS_RESULTS_ORIGINS_H_

#include <string>
#include <string_view>

#include "absl/container/flat_hash_map.h"
#include "steadymatch/client/formats/text/place.h"

namespace steadymatch::formats {

struct Origins {
  // "m.csv, row 3" for "assignments[1]". In JSON the path is the place.
  std::string Locate(std::string_view path) const;

  Source source;
  absl::flat_hash_map<std::string, int> rows;  // By path.
};

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_RESULTS_ORIGINS_H_
