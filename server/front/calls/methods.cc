#include "steadymatch/server/front/calls/methods.h"

#include <type_traits>
#include <utility>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/service/records.h"

namespace steadymatch::server {
namespace {

constexpr Needs kReads = {Privilege::kReader, /*turn=*/false};
constexpr Needs kComputes = {Privilege::kReader, /*turn=*/true};
constexpr Needs kStores = {Privilege::kWriter, /*turn=*/true};
constexpr Needs kDeletes = {Privilege::kWriter, /*turn=*/false};

// Most handlers need only the call's Work, and some the market in the request too.
template <typename Handler, typename Request>
auto Invoke(Service& service, Handler handler, Request& request, const WireMarket& given,
            CallResources& call) {
  if constexpr (std::is_invocable_v<Handler, Service&, Request&, Work&>) {
    return (service.*handler)(request, call.work());
  } else if constexpr (std::is_invocable_v<Handler, Service&, Request&, CallResources&>) {
    return (service.*handler)(request, call);
  } else {
    return (service.*handler)(request, given, call.work());
  }
}

template <typename Request, typename Response, typename... Context>
Method Bind(Service& service, const char* name,
            absl::StatusOr<Response> (Service::*handler)(Request&, Context...), Needs usually) {
  const auto needs = [usually](const google::protobuf::Message& message) {
    [[maybe_unused]] const auto& request = static_cast<const Request&>(message);
    // Saving a matching is a write wherever it is asked for.
    if constexpr (requires { request.matching_id(); }) {
      if (!request.matching_id().empty()) return kStores;
    }
    if constexpr (std::is_same_v<Request, v1::GetMarketRequest>) {
      if (request.view() == v1::MARKET_VIEW_BASIC) return kReads;
    }
    return usually;
  };
  const auto run = [&service, handler](google::protobuf::Message& request, const WireMarket& given,
                                       CallResources& call) -> absl::StatusOr<std::string> {
    ASSIGN_OR_RETURN(Response response,
                     Invoke(service, handler, static_cast<Request&>(request), given, call));
    if constexpr (std::is_same_v<Response, std::string>) {
      return response;
    } else {
      return Serialized(response);
    }
  };
  return {name, &Request::default_instance(), needs, run};
}

}  // namespace

std::vector<Method> MethodsOf(Service& service) {
  return {
      Bind(service, "CreateMarket", &Service::CreateMarket, kStores),
      Bind(service, "GetMarket", &Service::GetMarket, kComputes),
      Bind(service, "ListMarkets", &Service::ListMarkets, kReads),
      Bind(service, "DeleteMarket", &Service::DeleteMarket, kDeletes),
      Bind(service, "ValidateMarket", &Service::ValidateMarket, kComputes),
      Bind(service, "Solve", &Service::Solve, kComputes),
      Bind(service, "Rematch", &Service::Rematch, kComputes),
      Bind(service, "CreateMatching", &Service::CreateMatching, kStores),
      Bind(service, "GetMatching", &Service::GetMatching, kReads),
      Bind(service, "ListMatchings", &Service::ListMatchings, kReads),
      Bind(service, "DeleteMatching", &Service::DeleteMatching, kDeletes),
      Bind(service, "PlanSeason", &Service::PlanSeason, kComputes),
      Bind(service, "FitLeaveModel", &Service::FitLeaveModel, kComputes),
      Bind(service, "TraceFrontier", &Service::TraceFrontier, kComputes),
      Bind(service, "Evaluate", &Service::Evaluate, kComputes),
      Bind(service, "AssessRisk", &Service::AssessRisk, kComputes),
      Bind(service, "Explain", &Service::Explain, kComputes),
      Bind(service, "GetWaitingLists", &Service::GetWaitingLists, kComputes),
      Bind(service, "GetProgress", &Service::GetProgress, kReads),
  };
}

}  // namespace steadymatch::server
