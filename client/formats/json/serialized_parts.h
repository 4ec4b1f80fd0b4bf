// The parts of a market that grow with its agents, kept as they go over the wire. As messages they
// would take seven times the room.

#ifndef STEADYMATCH_CLIENT_FORMATS_JSON_SERIALIZED_PARTS_H_
#define STEADYMATCH_CLIENT_FORMATS_JSON_SERIALIZED_PARTS_H_

#include <string>

namespace steadymatch::formats {

// Each is a serialised v1::Market, to be merged with the rest.
struct SerializedParts {
  std::string agents;
  std::string applicants_leave_rates;  // Of a single or an independent leave model.
};

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_JSON_SERIALIZED_PARTS_H_
