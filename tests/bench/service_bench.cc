// The service and the command as users meet them: real processes, gRPC on loopback, and SQLite.

#include <algorithm>
#include <string>
#include <vector>

#include "steadymatch/client/client.h"
#include "steadymatch/client/formats/market_file.h"
#include "steadymatch/tests/bench/bench.h"
#include "steadymatch/tests/support/server_process.h"

namespace steadymatch::bench {
namespace {

constexpr double kMebibyte = 1 << 20;
constexpr char kMarketName[] = "markets/bench";
constexpr char kPublishedName[] = "markets/bench/matchings/published";

v1::CreateMarketRequest CreateRequest(const generate::Options& options) {
  v1::CreateMarketRequest request;
  request.set_market_id("bench");
  *request.mutable_market() = generate::Generate(options).value();
  return request;
}

// Into a message on the heap, as gRPC does it. Freeing the message is not counted.
double ParseSeconds(const v1::CreateMarketRequest& request) {
  const std::string bytes = request.SerializeAsString();
  std::vector<double> runs;
  for (int i = 0; i < 7; ++i) {
    v1::CreateMarketRequest parsed;
    runs.push_back(
        MedianSeconds(1, [&] { benchmark::DoNotOptimize(parsed.ParseFromString(bytes)); }));
  }
  std::ranges::sort(runs);
  return runs[runs.size() / 2];
}

// A fresh server that holds one market.
struct Service {
  explicit Service(const v1::CreateMarketRequest& request)
      : client(client::Client::Connect(server.address()).value()) {
    MustSucceed(client.CheckHealth());
    create_seconds = MedianSeconds(1, [&] { MustSucceed(client.CreateMarket(request).status()); });
  }

  support::ServerProcess server;
  client::Client client;
  double create_seconds = 0;
};

struct Creation {
  // On a server that has just started, and must first get its memory from the system.
  double first_seconds;
  double first_peak_bytes;
  // The median of the later calls.
  double seconds;
};

// Each call has another lottery seed, so that nothing is found in the cache or the store.
Creation MeasureCreation(v1::CreateMarketRequest request, int runs) {
  const Service service(request);
  Creation creation{service.create_seconds,
                    static_cast<double>(service.server.MemoryBytes("VmHWM"))};
  creation.seconds = MedianSeconds(runs, [&] {
    request.set_market_id(request.market_id() + "x");
    request.mutable_market()->set_lottery_seed(request.market().lottery_seed() + 1);
    MustSucceed(service.client.CreateMarket(request).status());
  });
  return creation;
}

void CreateMarket(benchmark::State& state, Shape shape) {
  const v1::CreateMarketRequest request = CreateRequest({.shape = shape});
  const double parse = ParseSeconds(request);
  const Creation creation = MeasureCreation(request, 9);
  Report(state, creation.seconds)
      .Against("x Protobuf's parse", creation.seconds / parse, Bound::kAtMost, 10)
      .Note("parse_ms", 1e3 * parse)
      .Note("first_call_ms", 1e3 * creation.first_seconds)
      .Note("server_MiB", creation.first_peak_bytes / kMebibyte);
}
STEADYMATCH_BENCHMARK(CreateMarket, national, Shape::kNational);

void CreateTenfold(benchmark::State& state, int32_t applicants) {
  const Creation one = MeasureCreation(CreateRequest({.applicants = applicants}), 9);
  const Creation ten = MeasureCreation(CreateRequest({.applicants = 10 * applicants}), 3);
  Report(state, ten.seconds)
      .Against("x the time", ten.seconds / one.seconds, Bound::kAtMost, 15)
      .Against("x the memory", ten.first_peak_bytes / one.first_peak_bytes, Bound::kAtMost, 11)
      .Note("first_call_s", ten.first_seconds)
      .Note("server_MiB", ten.first_peak_bytes / kMebibyte);
}
STEADYMATCH_BENCHMARK(CreateTenfold, national, 45'000);

void CreateMillions(benchmark::State& state, int32_t applicants) {
  const Creation national = MeasureCreation(CreateRequest({}), 9);
  const Creation large =
      MeasureCreation(CreateRequest({.applicants = applicants, .choices = 8}), 1);
  Report(state, large.seconds)
      .Against("x national's time", large.seconds / national.seconds, Bound::kAtMost, 75)
      .Note("first_call_s", large.first_seconds)
      .Note("server_MiB", large.first_peak_bytes / kMebibyte);
}
STEADYMATCH_BENCHMARK(CreateMillions, eight_choices, 3'000'000);

struct CommandRun {
  double seconds;
  double peak_bytes;
};

// From the file to the answer.
CommandRun MeasureSolveCommand(const v1::Market& content,
                               const std::vector<std::string>& flags = {}) {
  const support::TempDir folder;
  const std::string market = folder.Write("market.json", formats::MarketToJson(content));
  // GNU time is a small process, so the peak is the command's own and not inherited from this one.
  std::vector<std::string> words = {"/usr/bin/time",     "-f",    "%M",   "-o",    folder / "peak",
                                    STEADYMATCH_COMMAND, "solve", market, "--json"};
  words.insert(words.end(), flags.begin(), flags.end());
  const double seconds = MedianSeconds(5, [&] {
    support::Process command(words);
    MustSucceed(command.Wait() == 0 ? absl::OkStatus() : absl::UnknownError(command.output()));
  });
  return {seconds, std::stod(support::ContentOf(folder / "peak")) * 1024};
}

void CommandSolve(benchmark::State& state, const std::vector<std::string>& flags,
                  double most_parses, double most_mebibytes) {
  const v1::CreateMarketRequest request = CreateRequest({});
  const auto [seconds, peak_bytes] = MeasureSolveCommand(request.market(), flags);
  Report(state, seconds)
      .Against("x Protobuf's parse", seconds / ParseSeconds(request), Bound::kAtMost, most_parses)
      .Against("MiB", peak_bytes / kMebibyte, Bound::kAtMost, most_mebibytes);
}
STEADYMATCH_BENCHMARK(CommandSolve, national, {}, 6, 130);
STEADYMATCH_BENCHMARK(CommandSolve, national_sampled, {"--leave-rate", "0.1"}, 15, 200);

void CommandSolveLarge(benchmark::State& state, const generate::Options& options,
                       double most_nationals, double most_mebibytes) {
  const CommandRun national = MeasureSolveCommand(generate::Generate({}).value());
  const auto [seconds, peak_bytes] = MeasureSolveCommand(generate::Generate(options).value());
  Report(state, seconds)
      .Against("x national's time", seconds / national.seconds, Bound::kAtMost, most_nationals)
      .Against("MiB", peak_bytes / kMebibyte, Bound::kAtMost, most_mebibytes);
}
STEADYMATCH_BENCHMARK(CommandSolveLarge, tenfold, {.applicants = 450'000}, 13, 1100);
STEADYMATCH_BENCHMARK(CommandSolveLarge, brazil,
                      {.shape = Shape::kCity,
                       .applicants = 2'800'000,
                       .programs = 6500,
                       .seats = 260'000,
                       .choices = 2},
                      25, 1500);

// Against the same market without its rules: by the command, and by CreateMarket.
void UnderRules(benchmark::State& state, const generate::Options& options, double most) {
  const v1::CreateMarketRequest ruled = CreateRequest(options);
  const v1::CreateMarketRequest plain =
      CreateRequest({.shape = options.shape, .seats = options.seats});
  const CommandRun run = MeasureSolveCommand(ruled.market());
  const CommandRun plain_run = MeasureSolveCommand(plain.market());
  const Creation creation = MeasureCreation(ruled, 5);
  const Creation plain_creation = MeasureCreation(plain, 5);
  const Service service(ruled);
  const v1::MarketSummary summary = service.client.CreateMarket(ruled).value().summary();
  Report(state, run.seconds)
      .Against("x plain's time", run.seconds / plain_run.seconds, Bound::kAtMost, most)
      .Against("x its memory", run.peak_bytes / plain_run.peak_bytes, Bound::kAtMost, most)
      .Against("x its CreateMarket", creation.seconds / plain_creation.seconds, Bound::kAtMost,
               most)
      .Against("x that memory", creation.first_peak_bytes / plain_creation.first_peak_bytes,
               Bound::kAtMost, most)
      .Note("closed", summary.closed_program_count());
}
STEADYMATCH_BENCHMARK(UnderRules, city_reserves, {.shape = Shape::kCity, .reserve_groups = 3}, 4);
STEADYMATCH_BENCHMARK(UnderRules, national_caps, {.programs_per_cap = 3}, 2);
STEADYMATCH_BENCHMARK(UnderRules, city_minimums,
                      {.shape = Shape::kCity, .seats = 90'000, .min_size_share = 0.63}, 3);

void WithCouples(benchmark::State& state, uint64_t seed) {
  const CommandRun run =
      MeasureSolveCommand(generate::Generate({.seed = seed, .couples = 1200}).value());
  const CommandRun plain = MeasureSolveCommand(generate::Generate({.seed = seed}).value());
  Report(state, run.seconds)
      .Against("x plain's time", run.seconds / plain.seconds, Bound::kAtMost, 2)
      .Note("x its memory", run.peak_bytes / plain.peak_bytes);
}
STEADYMATCH_BENCHMARK(WithCouples, national, 1);
STEADYMATCH_BENCHMARK(WithCouples, national_without_stable_matching, 15);

void SolvePrepared(benchmark::State& state, bool new_probabilities) {
  const v1::CreateMarketRequest create = CreateRequest({});
  const double create_seconds = MeasureCreation(create, 5).seconds;
  const Service service(create);
  v1::SolveRequest request;
  request.set_market(kMarketName);
  if (new_probabilities) *request.mutable_leave_model() = create.market().leave_model();
  const double seconds = MedianSeconds(21, [&] {
    request.set_nu(request.nu() + 0.04);
    if (new_probabilities) {
      request.mutable_leave_model()->mutable_single()->mutable_applicants()->at("a1") *= 0.9;
    }
    MustSucceed(service.client.Solve(request).status());
  });
  Report(state, seconds).Against("of CreateMarket", seconds / create_seconds, Bound::kAtMost, 0.1);
}
STEADYMATCH_BENCHMARK(SolvePrepared, new_nu, false);
STEADYMATCH_BENCHMARK(SolvePrepared, new_probabilities, true);

// Each call has a sample of its own, so that no forecast is found again.
void SolveOverbooked(benchmark::State& state, Shape shape) {
  const Service service(CreateRequest({.shape = shape}));
  v1::SolveRequest request;
  request.set_market(kMarketName);
  v1::IndependentLeavers& model = *request.mutable_leave_model()->mutable_independent();
  model.set_default_applicant_probability(0.1);
  const auto solve = [&] {
    model.set_seed(model.seed() + 1);
    MustSucceed(service.client.Solve(request).status());
  };
  const double robust = MedianSeconds(5, solve);
  request.set_overbook_risk(0.05);
  const double seconds = MedianSeconds(5, solve);
  Report(state, seconds).Against("x a robust Solve", seconds / robust, Bound::kAtMost, 3);
}
STEADYMATCH_BENCHMARK(SolveOverbooked, national, Shape::kNational);

// Every `stride`-th applicant leaves, starting with another one each time.
void RematchSaved(benchmark::State& state, v1::RematchPolicy policy, int stride, double target) {
  const v1::CreateMarketRequest create = CreateRequest({});
  const Service service(create);
  v1::SolveRequest solve;
  solve.set_market(kMarketName);
  solve.set_matching_id("published");
  MustSucceed(service.client.Solve(solve).status());

  const int applicants = create.market().applicants_size();
  const bool is_local = stride >= applicants && policy != v1::REMATCH_POLICY_FEWEST_MOVES;
  std::vector<v1::RematchRequest> requests(is_local ? 1001 : 41);
  for (int round = 0; round < std::ssize(requests); ++round) {
    v1::RematchRequest& request = requests[round];
    request.set_matching(kPublishedName);
    request.set_policy(policy);
    request.set_changes_only(true);
    for (int i = round; i < applicants; i += stride) {
      request.mutable_departures()->add_applicants(create.market().applicants(i).id());
    }
  }
  auto next = requests.begin();
  const double seconds = MedianSeconds(static_cast<int>(requests.size()), [&] {
    MustSucceed(service.client.Rematch(*next++).status());
  });
  if (is_local) {
    const double empty_call = MedianSeconds(
        1001, [&] { MustSucceed(service.client.CheckHealth(client::Probe::kLiveness)); });
    Report(state, seconds).Against("x an empty call", seconds / empty_call, Bound::kAtMost, target);
  } else {
    const double one = FromScratchSeconds(GenerateContent({}).market);
    const std::string answer = service.client.Rematch(requests.front())->SerializeAsString();
    const double reading = MedianSeconds(
        41, [&] { benchmark::DoNotOptimize(v1::Matching().ParseFromString(answer)); });
    Report(state, seconds)
        .Against("x one from-scratch solve", seconds / one, Bound::kAtMost, target)
        .Note("client_parse_ms", 1e3 * reading);
  }
}
STEADYMATCH_BENCHMARK(RematchSaved, one_reoptimize, v1::REMATCH_POLICY_REOPTIMIZE, 45'000, 10);
STEADYMATCH_BENCHMARK(RematchSaved, one_fewest_moves, v1::REMATCH_POLICY_FEWEST_MOVES, 45'000, 2);
STEADYMATCH_BENCHMARK(RematchSaved, one_waiting_list, v1::REMATCH_POLICY_WAITING_LIST, 45'000, 5);
STEADYMATCH_BENCHMARK(RematchSaved, tenth_waiting_list, v1::REMATCH_POLICY_WAITING_LIST, 10, 1);
STEADYMATCH_BENCHMARK(RematchSaved, tenth_reoptimize, v1::REMATCH_POLICY_REOPTIMIZE, 10, 3);
STEADYMATCH_BENCHMARK(RematchSaved, tenth_fewest_moves, v1::REMATCH_POLICY_FEWEST_MOVES, 10, 3);

}  // namespace
}  // namespace steadymatch::bench
