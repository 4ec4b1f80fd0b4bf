// Reading and writing files, against Protobuf's JSON.

#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "google/protobuf/arena.h"
#include "google/protobuf/util/json_util.h"
#include "steadymatch/client/formats/import.h"
#include "steadymatch/client/formats/json/json.h"
#include "steadymatch/client/formats/market_file.h"
#include "steadymatch/tests/bench/bench.h"

namespace steadymatch::bench {
namespace {

// The time to fill a market on an arena, as the command does.
double ReadSeconds(absl::FunctionRef<absl::Status(v1::Market&)> read) {
  return MedianSeconds(5, [&] {
    google::protobuf::ArenaOptions options;
    options.max_block_size = 1 << 20;
    google::protobuf::Arena arena(options);
    MustSucceed(read(*google::protobuf::Arena::CreateMessage<v1::Market>(&arena)));
  });
}

double ProtobufSeconds(const std::string& json) {
  return ReadSeconds([&](v1::Market& market) {
    const auto status = google::protobuf::util::JsonStringToMessage(json, &market);
    return status.ok() ? absl::OkStatus() : absl::InternalError(status.ToString());
  });
}

void ReadMarketJson(benchmark::State& state, Shape shape) {
  const std::string json = formats::MarketToJson(generate::Generate({.shape = shape}).value());
  const double seconds = ReadSeconds(
      [&](v1::Market& market) {  // ReadFile() leaves such room for the parser's padding.
        std::string bytes;
        bytes.reserve(json.size() + 4096);
        return formats::ParseJson(std::move(bytes.append(json)), "market", market);
      });
  Report(state, seconds)
      .Against("x faster than Protobuf's JSON", ProtobufSeconds(json) / seconds, Bound::kAtLeast, 4)
      .Note("MB", static_cast<double>(json.size()) / 1e6);
}
STEADYMATCH_BENCHMARK(ReadMarketJson, national, Shape::kNational);

template <typename Agents>
std::string LongTable(std::string text, const Agents& agents) {
  for (const auto& agent : agents) {
    if (agent.preferences().empty()) absl::StrAppend(&text, agent.id(), "\n");
    for (int i = 0; i < agent.preferences_size(); ++i)
      absl::StrAppend(&text, agent.id(), ",", agent.preferences(i), ",", i + 1, "\n");
  }
  return text;
}

void ImportLongTables(benchmark::State& state, Shape shape) {
  const v1::Market original = generate::Generate({.shape = shape}).value();
  const std::string applicants = LongTable("applicant,program,rank\n", original.applicants());
  const std::string programs = LongTable("program,applicant,rank\n", original.programs());
  const double seconds = ReadSeconds([&](v1::Market& market) {
    formats::Account account;
    return formats::ImportMarket(
        {{"applicants"}, {"programs"}}, market, account,
        [&](const std::string& path) { return path == "applicants" ? applicants : programs; });
  });
  Report(state, seconds)
      .Note("times_protobuf_json", seconds / ProtobufSeconds(formats::MarketToJson(original)))
      .Note("MB", static_cast<double>(applicants.size() + programs.size()) / 1e6);
}
STEADYMATCH_BENCHMARK(ImportLongTables, national, Shape::kNational);

}  // namespace
}  // namespace steadymatch::bench
