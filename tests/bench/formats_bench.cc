// Reading and writing files, against Protobuf's JSON, and how an import grows with a form's width.

#include <functional>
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

// The forms below have this many rows at any scale, and grow in width.
constexpr int kFormRows = 200;

// A row for each student, and a column for each number from 0 to `width` - 1.
std::string Form(int width, absl::FunctionRef<std::string(int column)> heading,
                 absl::FunctionRef<std::string(int row, int column)> cell) {
  std::string text = "Student";
  for (int column = 0; column < width; ++column) absl::StrAppend(&text, ",", heading(column));
  for (int row = 0; row < kFormRows; ++row) {
    absl::StrAppend(&text, "\ns", row);
    for (int column = 0; column < width; ++column) absl::StrAppend(&text, ",", cell(row, column));
  }
  return text;
}

std::string ProjectName(int number) { return absl::StrCat("Project ", number); }
std::string ChoiceHeading(int column) { return absl::StrCat("Choice ", column + 1); }

struct Sheets {
  std::string form;
  int project_count;
};

Sheets ChoiceColumns(int scale) {
  const int count = 20 * scale;
  return {Form(count, ChoiceHeading,
               [&](int row, int column) { return ProjectName((row + column) % count); }),
          count};
}

Sheets MatrixOfRanks(int scale) {
  const int count = 100 * scale;
  return {Form(count, ProjectName,
               [&](int row, int column) { return absl::StrCat((row + column) % count + 1); }),
          count};
}

Sheets UnrelatedColumns(int scale) {
  constexpr int kChoices = 3;
  constexpr int kProjects = 20;
  const auto heading = [](int column) {
    return column < kChoices ? ChoiceHeading(column) : absl::StrCat("Question ", column);
  };
  const auto cell = [](int row, int column) {
    return column < kChoices ? ProjectName((row + column) % kProjects)
                             : absl::StrCat("answer ", (row * column) % 97);
  };
  return {Form(kChoices + 30 * scale, heading, cell), kProjects};
}

void ImportWideForm(benchmark::State& state, Sheets (*sheets_of)(int scale)) {
  ReportGrowth(state, [&](int32_t scale) -> std::function<void()> {
    const Sheets sheets = sheets_of(scale);
    std::string projects = "Project,Capacity\n";
    for (int i = 0; i < sheets.project_count; ++i)
      absl::StrAppend(&projects, ProjectName(i), ",20\n");
    return [form = sheets.form, projects] {
      v1::Market market;
      formats::Account account;
      MustSucceed(formats::ImportMarket(
          {{"ranks"}, {"projects"}}, market, account,
          [&](const std::string& path) { return path == "ranks" ? form : projects; }));
    };
  });
}
STEADYMATCH_BENCHMARK(ImportWideForm, choice_columns, ChoiceColumns);
STEADYMATCH_BENCHMARK(ImportWideForm, matrix, MatrixOfRanks);
STEADYMATCH_BENCHMARK(ImportWideForm, unrelated_columns, UnrelatedColumns);

}  // namespace
}  // namespace steadymatch::bench
