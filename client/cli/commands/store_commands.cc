#include <string>
#include <utility>

#include "steadymatch/client/cli/calls/market_handle.h"
#include "steadymatch/client/cli/commands/command.h"
#include "steadymatch/client/cli/flags/flags.h"
#include "steadymatch/client/cli/output/output.h"
#include "steadymatch/client/cli/terminal/terminal.h"
#include "steadymatch/client/formats/results/matching_file.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::cli {
namespace {

// What all the commands on stored things have.
class StoreCommand {
 protected:
  void AddMarketName(CLI::App& app) {
    AddTextFlag(app, "MARKET", name_, "markets/ID, or the id alone")->required();
  }
  void AddMatchingName(CLI::App& app) {
    AddTextFlag(app, "MATCHING", name_, "markets/ID/matchings/ID")->required();
  }

  std::string MarketName() const {
    return name_.starts_with("markets/") ? name_ : "markets/" + name_;
  }

  std::string name_;
  OutputFlags output_;
  ServerFlags server_;
};

// Returns whether it had any.
bool DropWordingOfResults(v1::Market& market) {
  const size_t size = market.ByteSizeLong();
  for (v1::Applicant& applicant : *market.mutable_applicants()) applicant.clear_unlisted_count();
  for (v1::Program& program : *market.mutable_programs()) program.clear_rank_labels();
  for (v1::SharedCap& cap : *market.mutable_shared_caps()) cap.clear_rank_labels();
  return market.ByteSizeLong() < size;
}

class CreateMarketCommand : StoreCommand {
 public:
  void AddFlags(CLI::App& app) {
    AddTextFlag(app, "ID", name_, "The market will be markets/ID")->required();
    output_.AddJsonTo(app);
    market_.AddTo(app, MarketFlags::kContent);
    market_.LabelRanks();
    server_.AddTo(app);
  }

  absl::Status Run() const {
    ASSIGN_OR_RETURN(const Endpoint endpoint, server_.Connect());
    const auto arena = NewMarketArena();
    auto* request = google::protobuf::Arena::CreateMessage<v1::CreateMarketRequest>(arena.get());
    request->set_market_id(MarketName().substr(std::string_view("markets/").size()));
    RETURN_IF_ERROR(market_.Read(*request->mutable_market()));
    absl::StatusOr<v1::Market> market = endpoint.client.CreateMarket(*request, endpoint.call);
    // Creating a market again is safe, also if release 0.2 stored it from the same spreadsheets.
    if (absl::IsAlreadyExists(market.status()) && market_.argument().empty() &&
        DropWordingOfResults(*request->mutable_market())) {
      market = endpoint.client.CreateMarket(*request, endpoint.call);
      if (market.ok()) {
        Note(
            "The stored market is the same, but lacks the names of ranks or the marks of unlisted "
            "places. Store it under a new id to have them in results.");
      }
    }
    RETURN_IF_ERROR(market.status());
    PrintWarnings(market->summary().warnings(), !output_.json());
    return output_.Show(*market);
  }

 private:
  MarketFlags market_;
};

class GetMarketCommand : StoreCommand {
 public:
  void AddFlags(CLI::App& app) {
    AddMarketName(app);
    output_.AddJsonTo(app);
    server_.AddTo(app);
  }

  absl::Status Run() const {
    ASSIGN_OR_RETURN(const Endpoint endpoint, server_.Connect());
    v1::GetMarketRequest request;
    request.set_name(MarketName());
    request.set_view(output_.json() ? v1::MARKET_VIEW_FULL : v1::MARKET_VIEW_BASIC);
    ASSIGN_OR_RETURN(const v1::Market market, endpoint.client.GetMarket(request, endpoint.call));
    PrintWarnings(market.summary().warnings(), !output_.json());
    return output_.Show(market);
  }
};

class ListMarketsCommand : StoreCommand {
 public:
  void AddFlags(CLI::App& app) {
    output_.AddJsonTo(app);
    server_.AddTo(app);
  }

  absl::Status Run() const {
    ASSIGN_OR_RETURN(const Endpoint endpoint, server_.Connect());
    ASSIGN_OR_RETURN(const auto markets, endpoint.client.ListMarkets({}, endpoint.call));
    v1::ListMarketsResponse all;
    all.mutable_markets()->Add(markets.begin(), markets.end());
    return output_.Show(all);
  }
};

class DeleteMarketCommand : StoreCommand {
 public:
  void AddFlags(CLI::App& app) {
    AddMarketName(app);
    app.add_flag("--force", force_, "Delete its saved matchings too");
    server_.AddTo(app);
  }

  absl::Status Run() const {
    ASSIGN_OR_RETURN(const Endpoint endpoint, server_.Connect());
    v1::DeleteMarketRequest request;
    request.set_name(MarketName());
    request.set_force(force_);
    RETURN_IF_ERROR(endpoint.client.DeleteMarket(request, endpoint.call));
    return Print("Deleted " + Harmless(request.name()) + ".\n");
  }

 private:
  bool force_ = false;
};

class CreateMatchingCommand : StoreCommand {
 public:
  void AddFlags(CLI::App& app) {
    AddMarketName(app);
    AddTextFlag(app, "ID", id_, "The matching will be MARKET/matchings/ID")->required();
    AddFileFlag(app, "FILE", file_, "The matching, as JSON or a table")->required();
    output_.AddJsonTo(app);
    server_.AddTo(app);
  }

  absl::Status Run() const {
    ASSIGN_OR_RETURN(Endpoint endpoint, server_.Connect());
    const MarketHandle market = MarketHandle::OfStored(std::move(endpoint), MarketName());
    v1::CreateMatchingRequest request;
    request.set_parent(MarketName());
    request.set_matching_id(id_);
    GivenFiles files;
    RETURN_IF_ERROR(files.ReadMatching(file_, "matching.", *request.mutable_matching()));
    const absl::StatusOr<v1::Matching> matching =
        market.endpoint().client.CreateMatching(request, market.endpoint().call);
    if (!matching.ok()) return files.Explain(matching.status(), [&] { return market.Content(); });
    return output_.ShowMatching(*matching, market);
  }

 private:
  std::string id_;
  std::string file_;
};

class GetMatchingCommand : StoreCommand {
 public:
  void AddFlags(CLI::App& app) {
    AddMatchingName(app);
    output_.AddForMatchingTo(app);
    server_.AddTo(app);
  }

  absl::Status Run() const {
    ASSIGN_OR_RETURN(Endpoint endpoint, server_.Connect());
    v1::GetMatchingRequest request;
    request.set_name(name_);
    ASSIGN_OR_RETURN(const auto matching, endpoint.client.GetMatching(request, endpoint.call));
    return output_.ShowMatching(matching, MarketHandle::OfStored(std::move(endpoint), name_));
  }
};

class ListMatchingsCommand : StoreCommand {
 public:
  void AddFlags(CLI::App& app) {
    AddMarketName(app);
    output_.AddJsonTo(app);
    server_.AddTo(app);
  }

  absl::Status Run() const {
    ASSIGN_OR_RETURN(const Endpoint endpoint, server_.Connect());
    v1::ListMatchingsRequest request;
    request.set_parent(MarketName());
    ASSIGN_OR_RETURN(const auto matchings, endpoint.client.ListMatchings(request, endpoint.call));
    v1::ListMatchingsResponse all;
    all.mutable_matchings()->Add(matchings.begin(), matchings.end());
    return output_.Show(all);
  }
};

class DeleteMatchingCommand : StoreCommand {
 public:
  void AddFlags(CLI::App& app) {
    AddMatchingName(app);
    server_.AddTo(app);
  }

  absl::Status Run() const {
    ASSIGN_OR_RETURN(const Endpoint endpoint, server_.Connect());
    v1::DeleteMatchingRequest request;
    request.set_name(name_);
    RETURN_IF_ERROR(endpoint.client.DeleteMatching(request, endpoint.call));
    return Print("Deleted " + Harmless(name_) + ".\n");
  }
};

// A command of commands, whose --help shows all their examples.
class CommandGroup {
 public:
  CommandGroup(CLI::App& parent, Action& action, const std::string& name,
               const std::string& description)
      : app_(*parent.add_subcommand(name, description)), action_(action) {
    app_.require_subcommand(1)->footer("Examples:");
  }

  template <typename Command>
  void Add(const std::string& name, const std::string& description, const std::string& arguments) {
    const std::string example = "  steadymatch " + app_.get_name() + " " + name + " " + arguments +
                                (arguments.empty() ? "" : " ") + "--server localhost:50051";
    AddCommand<Command>(app_, action_, name, description, example);
    app_.footer(app_.get_footer() + "\n" + example);
  }

 private:
  CLI::App& app_;
  Action& action_;
};

}  // namespace

void AddMarketCommands(CLI::App& app, Action& action) {
  CommandGroup group(app, action, "market", "Keep markets on a server");
  group.Add<CreateMarketCommand>("create", "Store and prepare a market", "spring market.json");
  group.Add<GetMarketCommand>("get", "Describe a market; --json prints a market file", "spring");
  group.Add<ListMarketsCommand>("list", "List the stored markets", "");
  group.Add<DeleteMarketCommand>("delete", "Delete a market", "spring --force");
}

void AddMatchingCommands(CLI::App& app, Action& action) {
  CommandGroup group(app, action, "matching", "Keep matchings on a server");
  group.Add<CreateMatchingCommand>("create", "Save a matching from a file",
                                   "spring published matching.csv");
  group.Add<GetMatchingCommand>("get", "Show a saved matching, or write it to a file",
                                "markets/spring/matchings/published");
  group.Add<ListMatchingsCommand>("list", "List a market's saved matchings", "spring");
  group.Add<DeleteMatchingCommand>("delete", "Delete a saved matching",
                                   "markets/spring/matchings/draft");
}

}  // namespace steadymatch::cli
