// The table of MatchingService's methods. The server serves what is listed here and nothing else,
// and each entry must say who may call it.

#ifndef STEADYMATCH_SERVER_FRONT_CALLS_METHODS_H_
#define STEADYMATCH_SERVER_FRONT_CALLS_METHODS_H_

#include <functional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "google/protobuf/message.h"
#include "steadymatch/server/front/calls/access.h"
#include "steadymatch/server/service/call_resources.h"
#include "steadymatch/server/service/service.h"

namespace steadymatch::server {

struct Needs {
  Privilege privilege;
  bool turn;  // Whether the call is large enough to queue; see Admission.
};

struct Method {
  std::string name;
  const google::protobuf::Message* empty_request;
  // No request needs a lesser privilege than the empty one.
  std::function<Needs(const google::protobuf::Message& request)> needs;
  // Returns the serialised response.
  std::function<absl::StatusOr<std::string>(google::protobuf::Message& request,
                                            const WireMarket& given, CallResources& call)>
      run;
};

std::vector<Method> MethodsOf(Service& service);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_FRONT_CALLS_METHODS_H_
