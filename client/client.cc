#include "steadymatch/client/client.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "google/protobuf/empty.pb.h"
#include "google/protobuf/wrappers.pb.h"
#include "steadymatch/client/attempt.h"
#include "steadymatch/client/channels.h"
#include "steadymatch/client/transport.h"

namespace steadymatch::client {
namespace {

// gRPC aborts the process on metadata that it cannot send.
absl::Status CheckKey(const std::string& key) {
  if (std::ranges::all_of(key, absl::ascii_isgraph)) return absl::OkStatus();
  return absl::InvalidArgumentError("a key may hold only printable ASCII, without spaces");
}

template <typename Response>
absl::StatusOr<Response> Invoke(Transport& transport, const char* method,
                                const google::protobuf::Message& request, const CallOptions& call,
                                CallKind kind = CallKind::kOrdinary) {
  Response response;
  absl::Status status = transport.Call(kind, MethodPath(method), request, response, call);
  if (!status.ok()) return status;
  return response;
}

template <typename Item, typename Page, typename Request>
absl::StatusOr<std::vector<Item>> ReadAllPages(
    Transport& transport, const char* method, Request request,
    google::protobuf::RepeatedPtrField<Item>* (Page::*items_of)(), const CallOptions& call) {
  std::vector<Item> items;
  do {
    absl::StatusOr<Page> page = Invoke<Page>(transport, method, request, call);
    if (!page.ok()) return page.status();
    for (Item& item : *((*page).*items_of)()) items.push_back(std::move(item));
    request.set_page_token(page->next_page_token());
  } while (!request.page_token().empty());
  return items;
}

}  // namespace

Client::Client(std::shared_ptr<Transport> transport) : transport_(std::move(transport)) {}

absl::StatusOr<Client> Client::Connect(const std::string& address, const ClientOptions& options) {
  if (absl::Status status = CheckKey(options.key); !status.ok()) return status;
  auto channels = OpenChannels(address, options);
  if (!channels.ok()) return channels.status();
  return Client(std::make_shared<Transport>(address, *std::move(channels), options));
}

absl::StatusOr<Client> Client::FromChannel(std::shared_ptr<grpc::Channel> channel,
                                           const ClientOptions& options) {
  if (channel == nullptr) return absl::InvalidArgumentError("the channel is null");
  if (absl::Status status = CheckKey(options.key); !status.ok()) return status;
  return Client(std::make_shared<Transport>("", std::vector{std::move(channel)}, options));
}

absl::StatusOr<v1::Market> Client::CreateMarket(const v1::CreateMarketRequest& request,
                                                const CallOptions& call) const {
  return Invoke<v1::Market>(*transport_, "CreateMarket", request, call);
}

absl::StatusOr<v1::Market> Client::GetMarket(const v1::GetMarketRequest& request,
                                             const CallOptions& call) const {
  return Invoke<v1::Market>(*transport_, "GetMarket", request, call);
}

absl::StatusOr<std::vector<v1::Market>> Client::ListMarkets(v1::ListMarketsRequest request,
                                                            const CallOptions& call) const {
  return ReadAllPages(*transport_, "ListMarkets", std::move(request),
                      &v1::ListMarketsResponse::mutable_markets, call);
}

absl::Status Client::DeleteMarket(const v1::DeleteMarketRequest& request,
                                  const CallOptions& call) const {
  return Invoke<google::protobuf::Empty>(*transport_, "DeleteMarket", request, call,
                                         CallKind::kDelete)
      .status();
}

absl::StatusOr<v1::ValidateMarketResponse> Client::ValidateMarket(
    const v1::ValidateMarketRequest& request, const CallOptions& call) const {
  return Invoke<v1::ValidateMarketResponse>(*transport_, "ValidateMarket", request, call);
}

absl::StatusOr<v1::Matching> Client::Solve(const v1::SolveRequest& request,
                                           const CallOptions& call) const {
  return Invoke<v1::Matching>(*transport_, "Solve", request, call);
}

absl::StatusOr<v1::Matching> Client::Rematch(const v1::RematchRequest& request,
                                             const CallOptions& call) const {
  return Invoke<v1::Matching>(*transport_, "Rematch", request, call);
}

absl::StatusOr<v1::Matching> Client::CreateMatching(const v1::CreateMatchingRequest& request,
                                                    const CallOptions& call) const {
  return Invoke<v1::Matching>(*transport_, "CreateMatching", request, call);
}

absl::StatusOr<v1::Matching> Client::GetMatching(const v1::GetMatchingRequest& request,
                                                 const CallOptions& call) const {
  return Invoke<v1::Matching>(*transport_, "GetMatching", request, call);
}

absl::StatusOr<std::vector<v1::Matching>> Client::ListMatchings(v1::ListMatchingsRequest request,
                                                                const CallOptions& call) const {
  return ReadAllPages(*transport_, "ListMatchings", std::move(request),
                      &v1::ListMatchingsResponse::mutable_matchings, call);
}

absl::Status Client::DeleteMatching(const v1::DeleteMatchingRequest& request,
                                    const CallOptions& call) const {
  return Invoke<google::protobuf::Empty>(*transport_, "DeleteMatching", request, call,
                                         CallKind::kDelete)
      .status();
}

absl::StatusOr<v1::Plan> Client::PlanSeason(const v1::PlanSeasonRequest& request,
                                            const CallOptions& call) const {
  return Invoke<v1::Plan>(*transport_, "PlanSeason", request, call);
}

absl::StatusOr<v1::LeaveModelFit> Client::FitLeaveModel(const v1::FitLeaveModelRequest& request,
                                                        const CallOptions& call) const {
  return Invoke<v1::LeaveModelFit>(*transport_, "FitLeaveModel", request, call);
}

absl::StatusOr<v1::Frontier> Client::TraceFrontier(const v1::TraceFrontierRequest& request,
                                                   const CallOptions& call) const {
  return Invoke<v1::Frontier>(*transport_, "TraceFrontier", request, call);
}

absl::StatusOr<v1::Evaluation> Client::Evaluate(const v1::EvaluateRequest& request,
                                                const CallOptions& call) const {
  return Invoke<v1::Evaluation>(*transport_, "Evaluate", request, call);
}

absl::StatusOr<v1::Risk> Client::AssessRisk(const v1::AssessRiskRequest& request,
                                            const CallOptions& call) const {
  return Invoke<v1::Risk>(*transport_, "AssessRisk", request, call);
}

absl::StatusOr<v1::Explanation> Client::Explain(const v1::ExplainRequest& request,
                                                const CallOptions& call) const {
  return Invoke<v1::Explanation>(*transport_, "Explain", request, call);
}

absl::StatusOr<v1::WaitingLists> Client::GetWaitingLists(const v1::GetWaitingListsRequest& request,
                                                         const CallOptions& call) const {
  return Invoke<v1::WaitingLists>(*transport_, "GetWaitingLists", request, call);
}

absl::Status Client::CheckHealth(Probe probe, const CallOptions& call) const {
  // These have the wire form of grpc.health.v1's messages. Generating those would clash with a
  // program that links its own copy.
  google::protobuf::StringValue service;
  google::protobuf::Int32Value serving_status;
  constexpr int kServing = 1;

  service.set_value(probe == Probe::kLiveness ? "liveness" : "");
  absl::Status status =
      transport_->Call(CallKind::kProbe, "/grpc.health.v1.Health/Check", service, serving_status,
                       {.timeout = call.timeout.value_or(absl::Seconds(5)), .stop = call.stop});
  if (!status.ok() || serving_status.value() == kServing) return status;
  return absl::UnavailableError(probe == Probe::kLiveness
                                    ? "the server has lost a listener, and needs a restart"
                                    : "the server is running but not ready for calls");
}

}  // namespace steadymatch::client
