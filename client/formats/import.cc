#include "steadymatch/client/formats/import.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "steadymatch/client/formats/market/agent_quantities.h"
#include "steadymatch/client/formats/market/glasgow.h"
#include "steadymatch/client/formats/market/input.h"
#include "steadymatch/client/formats/market/join.h"
#include "steadymatch/client/formats/market/table_lists.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

Lists ReadLists(const std::optional<Input>& input, const Reading& reading) {
  if (!input) {
    Lists lists;
    lists.unreadable = true;
    return lists;
  }
  if (const auto* table = std::get_if<Table>(&*input)) return ReadTableLists(*table, reading);
  return ReadDictionaryLists(std::get<Dictionary>(*input), reading);
}

// The part of the names in `lists` that are among `others`.
double ShareFitting(const Lists& lists, const NameSet& others) {
  return others.Share(std::vector<std::string_view>(lists.names.begin(), lists.names.end()));
}

class Importer {
 public:
  Importer(const ImportOptions& options, const FileReader& read_file)
      : options_(options), read_file_(read_file) {}

  const Findings& Run(v1::Market& market) {
    ReadSides();
    MergeCaseVariants(applicants_, programs_);
    MergeCaseVariants(programs_, applicants_);
    findings_.Append(applicants_.findings);
    findings_.Append(programs_.findings);
    if (applicants_.unreadable || programs_.unreadable) return findings_;
    CheckMerit();
    if (!AddCapacities()) return findings_;
    for (const std::string& path : options_.probability_paths) {
      if (const auto file =
              ReadQuantities(path, Quantity::kProbability, NameSet::OfAgents(applicants_))) {
        ApplyQuantities(*file, Quantity::kProbability, applicants_, programs_, findings_);
      }
    }
    JoinSides(applicants_, programs_, findings_);
    if (findings_.faults.empty())
      SetLeaveModel(options_.leavers, applicants_, programs_, market, findings_);
    if (findings_.faults.empty()) AddAgents(applicants_, programs_, market, findings_);
    return findings_;
  }

 private:
  std::optional<Input> Open(const InputRequest& request) {
    absl::StatusOr<Input> input =
        OpenInput(request, options_.encoding, read_file_, findings_.account);
    if (input.ok()) return *std::move(input);
    findings_.Add(input.status(), DisplayPath(request.path));
    return std::nullopt;
  }

  void ReadSides() {
    const bool has_program_file = !options_.programs.path.empty();
    const bool one_file = !has_program_file || options_.programs.path == options_.applicants.path;
    const std::optional<Input> first =
        Open({options_.applicants.path, kApplicantWord, options_.applicants.layout, one_file});
    if (const Document* glasgow = first ? std::get_if<Document>(&*first) : nullptr) {
      applicants_ = Lists({glasgow->source});
      return ReadGlasgow(glasgow->text, glasgow->encoding, applicants_, programs_);
    }
    const Dictionary* dictionary = first ? std::get_if<Dictionary>(&*first) : nullptr;
    const bool has_both =
        one_file && dictionary != nullptr && dictionary->FindSection(kProgramWord) != nullptr;
    applicants_ = ReadLists(first, {Role::kApplicant, options_, {}, {}, !has_program_file});
    if (has_both) {
      programs_ = ReadLists(first, {Role::kProgram, options_});
      if (dictionary->FindSection(kCapacityWord) != nullptr)
        capacities_path_ = options_.applicants.path;
      return;
    }
    if (!has_program_file) {
      programs_.layout = Layout::kIds;
      lacks_programs_ = true;
      return;
    }
    const Reading reading{Role::kProgram, options_, NameSet::OfNames(applicants_),
                          NameSet::OfAgents(applicants_)};
    programs_ =
        ReadLists(Open({options_.programs.path, kProgramWord, options_.programs.layout}), reading);
    // The programs' file may show that the applicants go by another column, or have a merit.
    const bool lacks_lists = programs_.layout == Layout::kIds;
    if (!programs_.unreadable && (lacks_lists || !applicants_.findings.faults.empty() ||
                                  ShareFitting(programs_, reading.other_names) < 0.5)) {
      applicants_ = ReadLists(first, {Role::kApplicant, options_, NameSet::OfNames(programs_),
                                      NameSet::OfAgents(programs_), lacks_lists});
    }
  }

  void CheckMerit() {
    if (options_.merit_values != Values::kDetect) applicants_.merit_values = options_.merit_values;
    if (options_.merit_column.empty() || applicants_.has_merits) return;
    findings_.faults.Add(
        "--merit-column",
        "this needs a table with a row for each applicant, and programs without lists");
  }

  std::optional<QuantityFile> ReadQuantities(const std::string& path, Quantity quantity,
                                             const NameSet& names) {
    const std::optional<Input> input = Open(
        {path, quantity == Quantity::kCapacity ? kCapacityWord : kProbabilityWord | kLeaveWord});
    if (!input) return std::nullopt;
    const int64_t earlier_faults = findings_.faults.count();
    QuantityFile file = ReadQuantityFile(*input, quantity, options_, names, findings_);
    if (!file.rows.empty()) return file;
    if (findings_.faults.count() == earlier_faults && quantity == Quantity::kCapacity) {
      findings_.faults.Add(file.source.name, "the file names no programs");
    }
    return std::nullopt;
  }

  // False if it is not known which programs there are.
  bool AddCapacities() {
    if (!options_.capacities_path.empty()) capacities_path_ = options_.capacities_path;
    if (!capacities_path_.empty()) {
      const NameSet names =
          lacks_programs_ ? NameSet::OfNames(applicants_) : NameSet::OfAgents(programs_);
      const std::optional<QuantityFile> file =
          ReadQuantities(capacities_path_, Quantity::kCapacity, names);
      if (!file) return !lacks_programs_;
      if (lacks_programs_) programs_.source = file->source;
      // A long table has no row for a program that lists nobody.
      for (const QuantityRow& row : file->rows) {
        if (lacks_programs_ || (programs_.layout == Layout::kLong && !names.contains(row.name))) {
          programs_.FindOrAddAgent(row.name, row.place);
        }
      }
      ApplyQuantities(*file, Quantity::kCapacity, applicants_, programs_, findings_);
    } else if (lacks_programs_) {
      AddListedPrograms();
    }
    CompleteCapacities(options_.default_capacity, programs_, findings_);
    return true;
  }

  void AddListedPrograms() {
    programs_.source = applicants_.source;
    absl::flat_hash_set<std::string> seen;
    std::vector<std::string> ids;
    for (const std::string& name : applicants_.names) {
      if (IsPlaceholder(name) || !seen.insert(FoldCase(name)).second) continue;
      programs_.AddAgent(name, {});
      ids.push_back(Quoted(name));
    }
    if (ids.empty()) findings_.faults.Add(applicants_.source.name, "nobody lists a program");
    findings_.Warn(
        "no file lists the programs, so a misspelt choice would count as one; they are " +
        Abridged(ids));
  }

  const ImportOptions& options_;
  const FileReader& read_file_;
  Lists applicants_;
  Lists programs_;
  bool lacks_programs_ = false;  // No file but the capacities' lists them.
  std::string capacities_path_;
  Findings findings_;
};

}  // namespace

absl::Status ImportMarket(const ImportOptions& options, v1::Market& market, Account& account,
                          const FileReader& read_file) {
  Importer importer(options, read_file);
  const Findings& findings = importer.Run(market);
  account = findings.account;
  return findings.faults.ToStatus();
}

}  // namespace steadymatch::formats
