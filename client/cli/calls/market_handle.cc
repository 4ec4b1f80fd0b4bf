#include "steadymatch/client/cli/calls/market_handle.h"

#include <filesystem>
#include <system_error>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::cli {
namespace {

std::string MarketNameIn(const std::string& name) {
  return name.substr(0, name.find('/', std::size("markets/")));
}

}  // namespace

absl::StatusOr<MarketHandle> MarketHandle::Open(const MarketFlags& flags, const ServerFlags& server,
                                                const std::string& matching) {
  for (const std::string& argument : {flags.argument(), matching}) {
    if (IsResourceName(argument) && !server.has_address()) {
      return absl::InvalidArgumentError(absl::StrCat(
          "there is no file ", Quoted(argument),
          "; if that is a name on a server, give --server HOST:PORT or set STEADYMATCH_SERVER"));
    }
    std::error_code ignored;
    if (server.has_address() && !argument.empty() && argument != "-" &&
        argument.find_first_of("/.") == std::string::npos &&
        !std::filesystem::exists(argument, ignored)) {
      return absl::InvalidArgumentError(absl::StrCat(
          "there is no file ", Quoted(argument),
          "; on a server, a market is markets/ID and a matching markets/ID/matchings/ID"));
    }
  }
  ASSIGN_OR_RETURN(Endpoint endpoint, server.ConnectOrEmbed());
  MarketHandle market(std::move(endpoint));
  if (IsResourceName(flags.argument())) {
    market.name_ = flags.argument();
  } else if (!flags.given() && IsResourceName(matching)) {
    market.name_ = MarketNameIn(matching);
  }

  if (market.name_.empty()) {
    market.content_ = std::make_unique<LocalMarket>();
    const auto bulk = market.endpoint_.embedded != nullptr ? LocalMarket::Bulk::kSerialized
                                                           : LocalMarket::Bulk::kAsMessages;
    RETURN_IF_ERROR(market.content_->Read(flags, bulk, market.account_));
  } else {
    ASSIGN_OR_RETURN(market.leave_model_,
                     flags.LeaveModelForStored([&] { return market.Content(); }));
  }
  return market;
}

MarketHandle MarketHandle::OfStored(Endpoint endpoint, const std::string& name) {
  MarketHandle market(std::move(endpoint));
  market.name_ = MarketNameIn(name);
  return market;
}

absl::Status MarketHandle::KeepForSeveralCalls() {
  if (endpoint_.embedded == nullptr || content_ == nullptr) return absl::OkStatus();
  {
    v1::CreateMarketRequest request;
    request.set_market_id("market");
    const auto loan = content_->LendTo(request, v1::CreateMarketRequest::kMarketFieldNumber);
    ASSIGN_OR_RETURN(const v1::Market stored,
                     endpoint_.client.CreateMarket(request, endpoint_.call));
    name_ = stored.name();
  }
  content_.reset();
  return absl::OkStatus();
}

void MarketHandle::CopyInto(v1::PastSeason& season) const {
  if (content_ == nullptr) return season.set_market(name_);
  *season.mutable_inline_market() = content_->Copy();
  RespellIds([&]() -> const v1::Market& { return season.inline_market(); }, season);
}

absl::Status MarketHandle::CheckStored() const {
  if (content_ == nullptr) return absl::OkStatus();
  return absl::InvalidArgumentError(
      "--save needs a stored market (see `steadymatch market create`); to keep the result in a "
      "file, use --output");
}

absl::StatusOr<v1::TieImprovement> MarketHandle::TryImprovingTies(v1::Market content) const {
  v1::SolveRequest request;
  request.set_goal(v1::GOAL_APPLICANT_OPTIMAL);
  content.set_improve_ties(true);
  content.clear_leave_model();
  *request.mutable_inline_market() = std::move(content);
  ASSIGN_OR_RETURN(const v1::Matching improved, endpoint_.client.Solve(request, endpoint_.call));
  return improved.market_summary().tie_improvement();
}

absl::StatusOr<v1::Market> MarketHandle::Content() const {
  if (content_ != nullptr) return content_->Copy();
  v1::GetMarketRequest request;
  request.set_name(name_);
  ASSIGN_OR_RETURN(v1::Market market, endpoint_.client.GetMarket(request, endpoint_.call));
  if (leave_model_) *market.mutable_leave_model() = *leave_model_;
  return market;
}

}  // namespace steadymatch::cli
