#include "steadymatch/client/formats/market/sides.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_split.h"
#include "steadymatch/client/formats/detect/detect.h"
#include "steadymatch/client/formats/detect/layouts/grid_title.h"
#include "steadymatch/client/formats/lists/glasgow.h"
#include "steadymatch/client/formats/lists/preflib.h"
#include "steadymatch/client/formats/market/quantity_file.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

Lists ReadLists(const Input* input, const Reading& reading) {
  if (const auto* table = std::get_if<Table>(input)) return DetectAndRead(*table, reading);
  if (const auto* text = std::get_if<PrefLibText>(input))
    return ReadPrefLib(text->document, reading);
  if (const auto* dictionary = std::get_if<Dictionary>(input)) {
    return ReadDictionaryLists(*dictionary, reading);
  }
  Lists lists;
  lists.unreadable = true;
  return lists;
}

// All that may be a name in the applicants' table, whatever its layout.
NameSet MentionsIn(const Input* input, const ImportOptions& options) {
  constexpr int kMostCells = 20'000;
  NameSet mentions;
  const auto* table = std::get_if<Table>(input);
  int cells = 0;
  for (int row = 0; table != nullptr && row < table->row_count() && cells < kMostCells; ++row) {
    const char* const separators = table->width(row) == 1 ? ";,|>\n :()" : ";,|>\n";
    for (int column = 0; column < table->width(row); ++column, ++cells) {
      const std::string text(table->cell(row, column));
      if (text.empty()) continue;
      mentions.Add(text);
      if (row < 3) mentions.Add(SplitGridTitle(text, {Role::kApplicant, options}).name);
      for (const absl::string_view piece :
           absl::StrSplit(text, absl::ByAnyChar(separators), absl::SkipWhitespace())) {
        mentions.Add({piece.data(), piece.size()});
      }
    }
  }
  return mentions;
}

// Programs may list applicants by another of their columns, such as "E-mail".
void AddOtherIds(const Lists& applicants, NameSet& ids) {
  for (size_t i = 0; i < applicants.other_columns.size(); ++i) {
    const Heading heading = Heading::Of(applicants.other_columns[i].title);
    if (!heading.IsOnly(kLabelWords | kApplicantWord)) continue;
    for (const ListOwner& agent : applicants.agents) {
      if (agent.particular(i).size() > 2) ids.Add(agent.particular(i));
    }
  }
}

Reading Against(const Lists& other, Role role, const ImportOptions& options) {
  Reading reading{role, options, NamesIn(other), IdsOf(other)};
  for (const ListOwner& agent : other.agents) reading.other_pair_count += std::ssize(agent.entries);
  reading.wants_merit = role == Role::kApplicant && other.layout == Layout::kIds;
  if (role == Role::kProgram) AddOtherIds(other, reading.other_names);
  return reading;
}

// The part of the names in the lists that are the ids of the other side; 1 if there are none.
double ShareKnown(const Lists& lists, const Lists& other) {
  if (lists.names.empty()) return lists.agents.empty() ? 0 : 1;
  const NameSet ids = IdsOf(other);
  return ShareOf(lists.names, [&](const std::string& name) {
    return ids.contains(name) || IsPlaceholder(name);
  });
}

double Agreement(const Sides& sides) {
  return std::min(ShareKnown(sides.applicants, sides.programs),
                  ShareKnown(sides.programs, sides.applicants));
}

class TwoFiles {
 public:
  TwoFiles(const Input* applicants, const Input* programs, const ImportOptions& options)
      : applicants_(applicants), programs_(programs), options_(options) {}

  // Starts from what the applicants' file says by itself. A wrong start can confirm itself, so
  // where the files then disagree, a start from the programs' file gets its chance.
  Sides Read() const {
    Sides first = Converge(ReadLists(applicants_, {Role::kApplicant, options_}));
    const double agreement = Agreement(first);
    if (agreement >= 0.75 || applicants_ == nullptr || programs_ == nullptr) return first;
    Sides second = Converge(ApplicantsAgainst(ProgramsAgainst(Lists())));
    return Agreement(second) > agreement ? std::move(second) : std::move(first);
  }

 private:
  Lists ApplicantsAgainst(const Lists& programs) const {
    return ReadLists(applicants_, Against(programs, Role::kApplicant, options_));
  }

  Lists ProgramsAgainst(const Lists& applicants) const {
    if (!applicants.agents.empty())
      return ReadLists(programs_, Against(applicants, Role::kProgram, options_));
    return ReadLists(programs_, {Role::kProgram, options_, MentionsIn(applicants_, options_)});
  }

  Sides Converge(Lists applicants) const {
    constexpr int kMostRounds = 3;
    Sides sides{.applicants = std::move(applicants)};
    for (int round = 0; round < kMostRounds; ++round) {
      sides.programs = ProgramsAgainst(sides.applicants);
      const Lists before = std::exchange(sides.applicants, ApplicantsAgainst(sides.programs));
      if (before.names == sides.applicants.names &&
          std::ranges::equal(before.agents, sides.applicants.agents, {}, &ListOwner::id,
                             &ListOwner::id)) {
        break;
      }
    }
    return sides;
  }

  const Input* applicants_;
  const Input* programs_;
  const ImportOptions& options_;
};

// The evidence is the capacities' file, or else the choices that are found without evidence.
Lists ReadApplicantsAlone(const Input* input, const ImportOptions& options, Inputs& inputs) {
  Reading reading{.role = Role::kApplicant, .options = options, .wants_merit = true};
  Lists lists = ReadLists(input, reading);
  Findings reported_later;
  const Input* capacities =
      options.capacities_path.empty()
          ? nullptr
          : inputs.Open({options.capacities_path, kCapacityWord}, reported_later);
  if (capacities != nullptr) {
    const NameSet hints =
        std::holds_alternative<Table>(*input) ? MentionsIn(input, options) : NamesIn(lists);
    const QuantityFile file =
        ReadQuantityFile(*capacities, Quantity::kCapacity, options, hints, reported_later);
    for (const QuantityRow& row : file.rows) reading.other_names.Add(row.name);
  } else if (lists.layout == Layout::kWide && !lists.unreadable) {
    reading.other_names = NamesIn(lists);
  }
  if (reading.other_names.empty()) return lists;
  return ReadLists(input, reading);
}

}  // namespace

NameSet IdsOf(const Lists& lists) {
  NameSet ids;
  for (const ListOwner& agent : lists.agents) ids.Add(agent.id);
  return ids;
}

NameSet NamesIn(const Lists& lists) {
  NameSet names;
  for (const std::string& name : lists.names) names.Add(name);
  return names;
}

Sides ReadSides(const ImportOptions& options, Inputs& inputs, Findings& findings) {
  const bool has_program_file = !options.programs.path.empty();
  const bool is_one_file = !has_program_file || options.programs.path == options.applicants.path;
  const Input* const first = inputs.Open(
      {options.applicants.path, kApplicantWord, options.applicants.layout, is_one_file}, findings);
  const auto* const dictionary = std::get_if<Dictionary>(first);
  Sides sides;
  if (const auto* glasgow = std::get_if<GlasgowText>(first)) {
    ReadGlasgow(glasgow->document, options.applicants.layout, sides.applicants, sides.programs);
  } else if (is_one_file && dictionary != nullptr &&
             dictionary->FindSection(kProgramWord) != nullptr) {
    sides.applicants = ReadLists(first, {Role::kApplicant, options});
    sides.programs = ReadLists(first, {Role::kProgram, options});
    if (dictionary->FindSection(kCapacityWord) != nullptr)
      sides.capacities_path = options.applicants.path;
  } else if (has_program_file) {
    const Input* const second =
        inputs.Open({options.programs.path, kProgramWord, options.programs.layout}, findings);
    sides = TwoFiles(first, second, options).Read();
  } else {
    sides.applicants = first != nullptr ? ReadApplicantsAlone(first, options, inputs)
                                        : ReadLists(first, {Role::kApplicant, options});
    sides.programs.layout = Layout::kIds;
    sides.lacks_programs = true;
  }
  if (!options.capacities_path.empty()) sides.capacities_path = options.capacities_path;
  return sides;
}

}  // namespace steadymatch::formats
