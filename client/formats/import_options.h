// What an import is told, and what it tells.

#ifndef STEADYMATCH_CLIENT_FORMATS_IMPORT_OPTIONS_H_
#define STEADYMATCH_CLIENT_FORMATS_IMPORT_OPTIONS_H_

#include <array>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "steadymatch/client/formats/particulars.h"

namespace steadymatch::formats {

enum class Layout {
  kDetect,
  kWide,        // An id and a column for each choice.
  kHeaderless,  // The same without a header: an id, then the choices.
  kList,        // An id and the whole list in one cell.
  kLong,        // A row for each pair.
  kMatrix,      // A row for each agent whose preferences these are.
  kTransposed,  // A column for each such agent.
  kIds,         // Programs without lists.
  kDictionary,  // JSON or YAML.
  kGlasgow,     // Both sides in one text file.
  kOneToOne,    // The same without capacities.
  kVertical,    // A column for each agent, with its choices below.
  kPrefLib,     // Orders with the number of voters who gave each.
};

// As the flags spell them.
inline constexpr auto kLayoutWords = std::to_array<std::pair<const char*, Layout>>({
    {"wide", Layout::kWide},
    {"headerless", Layout::kHeaderless},
    {"vertical", Layout::kVertical},
    {"list", Layout::kList},
    {"long", Layout::kLong},
    {"matrix", Layout::kMatrix},
    {"transposed", Layout::kTransposed},
    {"dictionary", Layout::kDictionary},
    {"ids", Layout::kIds},
    {"glasgow", Layout::kGlasgow},
    {"glasgow-one-to-one", Layout::kOneToOne},
    {"preflib", Layout::kPrefLib},
});

// What the numbers of a long table or a matrix mean.
enum class Values {
  kDetect,
  kRanks,   // Lower is better; only the order counts.
  kCosts,   // Lower is better; kept as they are.
  kScores,  // Higher is better; only the order counts.
};

inline constexpr auto kValuesWords = std::to_array<std::pair<const char*, Values>>(
    {{"ranks", Values::kRanks}, {"costs", Values::kCosts}, {"scores", Values::kScores}});

enum class DecimalMark { kDetect, kPoint, kComma };

// The leave model that probabilities make. kDetect is kSingle if they add up to at most 1.
enum class Leavers { kDetect, kSingle, kIndependent };

// One side's file. A column is given by its heading or its letter.
struct SideOptions {
  std::string path;  // "book.xlsx#Name" selects a sheet.
  Layout layout = Layout::kDetect;
  Values values = Values::kDetect;
  std::string unacceptable;  // The value that strikes a pair out, or "none".
  std::string id_column;     // Or several, as "B+C"; "none" numbers the rows.
  std::vector<std::string> preference_columns;
  int choice_group = 0;  // From 1, where there are several groups of choice columns.
  std::vector<std::string> ignored_columns;
  std::vector<std::string> scale;  // The words that stand in place of numbers, best first.
};

struct ImportOptions {
  SideOptions applicants;
  SideOptions programs;
  std::string capacities_path;
  std::string capacity_column;
  std::optional<int> default_capacity;
  std::string merit_column;  // Of the applicants' file; ranks them for programs without lists.
  Values merit_values = Values::kDetect;  // Scores, unless the heading speaks of a rank.
  std::vector<std::string> probability_paths;
  Leavers leavers = Leavers::kDetect;
  std::string encoding;  // Of the files that are not Unicode; guessed if empty.
  DecimalMark decimal_mark = DecimalMark::kDetect;
  // For a side that has none of its own.
  Values values = Values::kDetect;
  std::string unacceptable;
  bool keep_latest = false;      // Of several answers by one applicant.
  bool accept_unlisted = false;  // The programs that an applicant does not list are her last tie.
  bool labels_ranks = false;     // Keep the classes and scores of the files, for explanations.

  // The rules. A column needs naming only if its heading does not tell.
  std::vector<std::string> group_columns;
  std::string guarantee_column;
  std::string partner_column;
  std::string min_size_column;
  std::string cap_column;  // Of the programs' file: each one's supervisor.
  std::string shared_caps_path;
  bool open_seats_first = false;
};

// What was read. Users' text in the lines is safe for a terminal.
struct Account {
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  Particulars applicants;
  Particulars programs;
};

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_IMPORT_OPTIONS_H_
