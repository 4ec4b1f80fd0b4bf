#include <map>
#include <optional>
#include <string>

#include "steadymatch/client/cli/commands/command.h"
#include "steadymatch/client/cli/flags/flags.h"
#include "steadymatch/client/cli/output/output.h"
#include "steadymatch/client/formats/market_file.h"
#include "steadymatch/client/generate/generate.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::cli {
namespace {

class GenerateCommand {
 public:
  void AddFlags(CLI::App& app) {
    const auto parse_shape = [this](const std::string& word) {
      const std::map<std::string, generate::Shape> shapes = {
          {"national", generate::Shape::kNational}, {"city", generate::Shape::kCity},
          {"dense", generate::Shape::kDense},       {"lattice", generate::Shape::kLattice},
          {"district", generate::Shape::kDistrict}, {"department", generate::Shape::kDepartment}};
      if (shapes.contains(word)) options_.shape = shapes.at(word);
      return shapes.contains(word);
    };
    AddParsedFlag(app, "SHAPE",
                  "national: 45,000 applicants and 6,000 programs (the default)\n"
                  "city: 80,000 applicants and 700 large programs\n"
                  "dense: 1,000 on each side, with complete random lists\n"
                  "lattice: 256 on each side, with the most rotations\n"
                  "district: 2,000 pupils and 20 schools, with reserves and guarantees\n"
                  "department: 120 students and 60 projects, with caps and minimum sizes",
                  "one of national, city, dense, lattice, district, department", parse_shape)
        ->type_name("");
    AddNumberFlag(app, "--seed", seed_, "The same seed gives the same market (default 1)");
    AddNumberFlag(app, "--applicant-count", options_.applicants,
                  "Programs and seats keep their ratio to this");
    AddNumberFlag(app, "--program-count", options_.programs, "The number of programs");
    AddNumberFlag(app, "--seat-count", options_.seats, "The sum of their capacities");
    AddNumberFlag(app, "--choice-count", options_.choices, "The length of an applicant's list");
    AddNumberFlag(app, "--priority-classes", options_.priority_classes,
                  "Programs tie applicants within this many classes");
    AddNumberFlag(app, "--reserve-count", options_.reserve_groups,
                  "Each program reserves 15% of its seats for each of this many groups");
    AddNumberFlag(app, "--guaranteed-share", options_.guaranteed_share,
                  "This share of the applicants has a guaranteed place");
    AddNumberFlag(app, "--min-size-share", options_.min_size_share,
                  "Each program's minimum size is this share of its capacity");
    AddNumberFlag(app, "--programs-per-cap", options_.programs_per_cap,
                  "Each so many programs share a cap of four fifths of their seats");
    AddNumberFlag(app, "--couple-count", options_.couples,
                  "So many couples are among the applicants");
    AddNumberFlag(app, "--pair-count", options_.pairs,
                  "Each couple lists up to this many pairs of programs (default 100)");
    output_.AddFileTo(app, "Write the market here, not to standard output");
  }

  absl::Status Run() {
    options_.seed = seed_.value_or(options_.seed);
    ASSIGN_OR_RETURN(const v1::Market market, generate::Generate(options_));
    return output_.Write(formats::MarketToJson(market));
  }

 private:
  generate::Options options_;
  std::optional<uint64_t> seed_;
  OutputFlags output_;
};

}  // namespace

void AddGenerateCommand(CLI::App& app, Action& action) {
  AddCommand<GenerateCommand>(
      app, action, "generate", "Make up a market to try things on",
      "  steadymatch generate national --output national.json\n"
      "  steadymatch generate city --applicant-count 5000 --priority-classes 4 --seed 7");
}

}  // namespace steadymatch::cli
