// A market and the service that answers questions about it.

#ifndef STEADYMATCH_CLIENT_CLI_CALLS_MARKET_HANDLE_H_
#define STEADYMATCH_CLIENT_CLI_CALLS_MARKET_HANDLE_H_

#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "absl/status/statusor.h"
#include "steadymatch/client/cli/calls/endpoint.h"
#include "steadymatch/client/cli/calls/given_files.h"
#include "steadymatch/client/cli/calls/local_market.h"
#include "steadymatch/client/cli/flags/market_flags.h"
#include "steadymatch/client/formats/results/respell.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::cli {

// Gives the request's matching and departures, if it has any, the market's spelling.
template <typename Request>
void RespellIds(absl::FunctionRef<const v1::Market&()> market, Request& request) {
  if constexpr (requires { request.has_inline_matching(); }) {
    if (request.has_inline_matching()) {
      formats::RespellIds(market(), *request.mutable_inline_matching());
    }
  }
  if constexpr (requires { request.has_departures(); }) {
    if (request.has_departures()) formats::RespellIds(market(), *request.mutable_departures());
  }
}

template <typename Request, typename Response>
using Rpc = absl::StatusOr<Response> (client::Client::*)(const Request&,
                                                         const client::CallOptions&) const;

class MarketHandle {
 public:
  // If `matching` is a saved matching's name, it can stand in for MARKET.
  static absl::StatusOr<MarketHandle> Open(const MarketFlags& flags, const ServerFlags& server,
                                           const std::string& matching = "");

  // Of a stored market, or of the one that a saved matching belongs to.
  static MarketHandle OfStored(Endpoint endpoint, const std::string& name);

  // Lets an embedded server keep the market, so that it is prepared once for several calls. A
  // real server is never asked to store it.
  absl::Status KeepForSeveralCalls();

  // Fails unless --save can work.
  absl::Status CheckStored() const;

  // Makes a call, with the market and the leave model added to `request`.
  template <typename Request, typename Response>
  absl::StatusOr<Response> Ask(Rpc<Request, Response> method, Request request) const {
    if constexpr (requires { request.mutable_leave_model(); }) {
      if (leave_model_) *request.mutable_leave_model() = *leave_model_;
    }
    if (content_ == nullptr) {
      request.set_market(name_);
      return (endpoint_.client.*method)(request, endpoint_.call);
    }
    RespellIds([&]() -> const v1::Market& { return content_->WithIds(); }, request);
    const auto loan = content_->LendTo(request, Request::kInlineMarketFieldNumber);
    return (endpoint_.client.*method)(request, endpoint_.call);
  }

  // The same for a request that was filled from `files`, in whose terms it then words a refusal.
  template <typename Request, typename Response>
  absl::StatusOr<Response> Ask(Rpc<Request, Response> method, Request request,
                               const GivenFiles& files, const std::string& advice = "") const {
    RETURN_IF_ERROR(CheckSameIds(request.inline_matching()));
    absl::StatusOr<Response> response = Ask(method, std::move(request));
    if (response.ok()) return response;
    return files.Explain(response.status(), [&] { return Content(); }, advice);
  }

  // Fails if the matching was made when the applicants' ids were read from another column.
  absl::Status CheckSameIds(const v1::Matching& matching) const {
    return formats::CheckSameIdColumn(account_.applicants, matching, "--matching");
  }

  // For a call that is about several markets.
  void CopyInto(v1::PastSeason& season) const;
  const Endpoint& endpoint() const { return endpoint_; }

  // Gives a typed id the spelling of a market that is at hand.
  void Respell(Role role, std::string& id) const {
    if (content_ != nullptr) formats::RespellId(content_->WithIds(), role, id);
  }

  // A copy of the market, with the leave model of the flags. Fetches a stored one.
  absl::StatusOr<v1::Market> Content() const;

  // What spreadsheets said beside the market.
  const formats::Account& account() const { return account_; }

  // What `improve_ties` would do to `content`. Stores nothing.
  absl::StatusOr<v1::TieImprovement> TryImprovingTies(v1::Market content) const;

 private:
  explicit MarketHandle(Endpoint endpoint) : endpoint_(std::move(endpoint)) {}

  Endpoint endpoint_;
  std::unique_ptr<LocalMarket> content_;  // Null if the market is stored, under `name_`.
  std::string name_;
  std::optional<v1::LeaveModel> leave_model_;
  formats::Account account_;
};

}  // namespace steadymatch::cli

#endif  // STEADYMATCH_CLIENT_CLI_CALLS_MARKET_HANDLE_H_
