// The C++ client of steadymatch.v1.MatchingService, whose protos are the reference for each call.
//
//   absl::StatusOr<Client> client = Client::Connect("localhost:50051");
//   v1::SolveRequest request;
//   request.set_market("markets/spring");
//   absl::StatusOr<v1::Matching> matching = client->Solve(request);
//
// Every call has a deadline, and is retried with backoff, on the next replica, while servers are
// unavailable or overloaded. An error keeps the server's code and message.

#ifndef STEADYMATCH_CLIENT_CLIENT_H_
#define STEADYMATCH_CLIENT_CLIENT_H_

#include <memory>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "steadymatch/client/options.h"
#include "steadymatch/v1/matching_service.pb.h"

namespace grpc {
class Channel;
}  // namespace grpc

namespace steadymatch::client {

class Transport;

// Where the server sent error details, a status has this payload: a serialized google.rpc.Status.
inline constexpr char kErrorDetailsPayload[] = "type.googleapis.com/google.rpc.Status";

enum class Probe {
  // The server can take calls: it reaches its store and is not shutting down.
  kReadiness,
  // The server's process answers.
  kLiveness,
};

// Thread-safe. Copies share their connections.
class Client {
 public:
  // `address` is HOST:PORT, several of those with commas between them, or one gRPC target such as
  // unix:/run/steadymatch.sock. Calls go round all addresses, and all that DNS gives for a host.
  // This only checks its arguments; the first call connects.
  static absl::StatusOr<Client> Connect(const std::string& address,
                                        const ClientOptions& options = {});
  // Uses a channel of the caller's, whose own credentials and message limits apply.
  static absl::StatusOr<Client> FromChannel(std::shared_ptr<grpc::Channel> channel,
                                            const ClientOptions& options = {});

  absl::StatusOr<v1::Market> CreateMarket(const v1::CreateMarketRequest& request,
                                          const CallOptions& call = {}) const;
  absl::StatusOr<v1::Market> GetMarket(const v1::GetMarketRequest& request,
                                       const CallOptions& call = {}) const;
  // Reads all pages from the request's `page_token` on. Each page has its own deadline.
  absl::StatusOr<std::vector<v1::Market>> ListMarkets(v1::ListMarketsRequest request = {},
                                                      const CallOptions& call = {}) const;
  // NOT_FOUND counts as success if an earlier attempt may have done the deleting.
  absl::Status DeleteMarket(const v1::DeleteMarketRequest& request,
                            const CallOptions& call = {}) const;
  absl::StatusOr<v1::ValidateMarketResponse> ValidateMarket(
      const v1::ValidateMarketRequest& request, const CallOptions& call = {}) const;

  absl::StatusOr<v1::Matching> Solve(const v1::SolveRequest& request,
                                     const CallOptions& call = {}) const;
  absl::StatusOr<v1::Matching> Rematch(const v1::RematchRequest& request,
                                       const CallOptions& call = {}) const;

  absl::StatusOr<v1::Matching> CreateMatching(const v1::CreateMatchingRequest& request,
                                              const CallOptions& call = {}) const;
  absl::StatusOr<v1::Matching> GetMatching(const v1::GetMatchingRequest& request,
                                           const CallOptions& call = {}) const;
  // As ListMarkets.
  absl::StatusOr<std::vector<v1::Matching>> ListMatchings(v1::ListMatchingsRequest request,
                                                          const CallOptions& call = {}) const;
  // As DeleteMarket.
  absl::Status DeleteMatching(const v1::DeleteMatchingRequest& request,
                              const CallOptions& call = {}) const;

  absl::StatusOr<v1::Plan> PlanSeason(const v1::PlanSeasonRequest& request,
                                      const CallOptions& call = {}) const;
  absl::StatusOr<v1::LeaveModelFit> FitLeaveModel(const v1::FitLeaveModelRequest& request,
                                                  const CallOptions& call = {}) const;

  absl::StatusOr<v1::Frontier> TraceFrontier(const v1::TraceFrontierRequest& request,
                                             const CallOptions& call = {}) const;
  absl::StatusOr<v1::Evaluation> Evaluate(const v1::EvaluateRequest& request,
                                          const CallOptions& call = {}) const;
  absl::StatusOr<v1::Risk> AssessRisk(const v1::AssessRiskRequest& request,
                                      const CallOptions& call = {}) const;
  absl::StatusOr<v1::Explanation> Explain(const v1::ExplainRequest& request,
                                          const CallOptions& call = {}) const;
  absl::StatusOr<v1::WaitingLists> GetWaitingLists(const v1::GetWaitingListsRequest& request,
                                                   const CallOptions& call = {}) const;

  // OK if a server passes the probe. Each address is asked at most once, and the deadline is five
  // seconds unless `call` sets one.
  absl::Status CheckHealth(Probe probe = Probe::kReadiness, const CallOptions& call = {}) const;

 private:
  explicit Client(std::shared_ptr<Transport> transport);

  std::shared_ptr<Transport> transport_;
};

}  // namespace steadymatch::client

#endif  // STEADYMATCH_CLIENT_CLIENT_H_
