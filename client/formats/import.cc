#include "steadymatch/client/formats/import.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "steadymatch/client/formats/market/agent_quantities.h"
#include "steadymatch/client/formats/market/example_row.h"
#include "steadymatch/client/formats/market/idle_flags.h"
#include "steadymatch/client/formats/market/join.h"
#include "steadymatch/client/formats/market/rank_labels.h"
#include "steadymatch/client/formats/market/remedy_trials.h"
#include "steadymatch/client/formats/market/sides.h"
#include "steadymatch/client/formats/refusal.h"
#include "steadymatch/client/formats/rules/cap_lists.h"
#include "steadymatch/client/formats/rules/couples.h"
#include "steadymatch/client/formats/rules/program_rules.h"
#include "steadymatch/client/formats/rules/shared_caps.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

ImportOptions WithSidesCompleted(ImportOptions options) {
  for (SideOptions* side : {&options.applicants, &options.programs}) {
    if (side->values == Values::kDetect) side->values = options.values;
    if (side->unacceptable.empty()) side->unacceptable = options.unacceptable;
  }
  return options;
}

Particulars TakeParticulars(Lists& lists) {
  Particulars particulars{.columns = lists.other_columns};
  if (particulars.columns.empty()) return particulars;
  for (ListOwner& agent : lists.agents)
    particulars.agents.push_back({agent.id, std::move(agent.particulars)});
  return particulars;
}

// One run of the import.
class Importer {
 public:
  Importer(const ImportOptions& options, Inputs& inputs)
      : given_(options), options_(WithSidesCompleted(options)), inputs_(inputs) {}

  ImportOutcome Run(v1::Market& market) && {
    sides_ = ReadSides(options_, inputs_, findings_);
    MergeCaseVariants(applicants_, programs_);
    MergeCaseVariants(programs_, applicants_);
    findings_.Append(applicants_.findings);
    findings_.Append(programs_.findings);
    const bool is_readable = !applicants_.unreadable && !programs_.unreadable && AddCapacities();
    if (is_readable && given_.group_columns.empty()) {
      outcome_.group_columns = FindGroupColumnsForReserves();
      if (!outcome_.group_columns.empty()) return std::move(outcome_);
    }
    ShowExamples();
    if (is_readable) Complete(market);
    outcome_.is_readable = is_readable && findings_.causes.empty();
    SuggestSwap();
    return std::move(outcome_);
  }

 private:
  void Complete(v1::Market& market) {
    RefuseIdleFlags(given_, sides_, findings_);
    if (options_.merit_values != Values::kDetect) applicants_.merit_values = options_.merit_values;
    for (const std::string& path : options_.probability_paths) {
      if (const auto file = ReadQuantities(path, Quantity::kProbability, IdsOf(applicants_))) {
        ApplyQuantities(*file, Quantity::kProbability, applicants_, programs_, findings_);
      }
    }
    RefuseUnreadReserves(applicants_, programs_, findings_);
    ResolveGuarantees(applicants_, programs_, findings_);
    const std::vector<ListedCouple> couples =
        ReadCouples(applicants_, programs_, options_, findings_);
    SharedCaps caps = ReadSharedCaps(options_, inputs_, applicants_, programs_, findings_);
    programs_.are_ranked_by_caps = caps.have_lists();
    JoinSides(applicants_, programs_, options_.accept_unlisted, findings_);
    if (!findings_.faults.empty()) return;
    SetLeaveModel(options_.leavers, applicants_, programs_, market, findings_);
    if (!findings_.faults.empty()) return;
    AddAgents(applicants_, programs_, market, findings_);
    AddCouples(couples, programs_, market, findings_);
    GroupNames groups;
    AddGroupsAndGuarantees(applicants_, programs_, ReservedGroups(programs_, groups), groups,
                           market, findings_);
    AddProgramRules(programs_, options_.open_seats_first, groups, market, findings_);
    AddSharedCaps(caps, applicants_, programs_, market, findings_);
    if (options_.labels_ranks && findings_.faults.empty())
      AddRankLabels(applicants_, programs_, caps, market);
    findings_.account.applicants = TakeParticulars(applicants_);
    findings_.account.programs = TakeParticulars(programs_);
  }

  std::vector<std::string> FindGroupColumnsForReserves() {
    GroupNames names;
    const std::vector<std::string> reserved = ReservedGroups(programs_, names);
    if (reserved.empty()) return {};
    std::vector<std::string> columns = FindGroupColumns(applicants_, reserved);
    if (columns.empty()) {
      findings_.faults.Add(
          applicants_.source.name,
          absl::StrCat(
              "seats are reserved for ", Quoted(reserved[0]),
              R"(, but no column says who is in it; add one headed "Groups", or name it with --group-columns)"));
    }
    return columns;
  }

  void ShowExamples() {
    outcome_.applicant_count = std::ssize(applicants_.agents);
    for (const auto& [lists, example] : {std::pair(&applicants_, &outcome_.applicant_example),
                                         std::pair(&programs_, &outcome_.program_example)}) {
      if (lists->unreadable || lists->agents.empty()) continue;
      const ListOwner& agent = ExampleAgent(*lists);
      *example = DescribeAgent(agent, *lists);
      if (agent.place.row == 0) continue;
      findings_.Note(absl::StrCat(lists->source.name, ": read as, for example, ", *example));
    }
  }

  void SuggestSwap() {
    if (!outcome_.is_readable && !options_.programs.path.empty() &&
        options_.programs.path != options_.applicants.path) {
      findings_.Suggest(Remedy::SwapFiles(options_));
    }
  }

  std::optional<QuantityFile> ReadQuantities(const std::string& path, Quantity quantity,
                                             const NameSet& names) {
    const Input* const input = inputs_.Open(
        {path, quantity == Quantity::kCapacity ? kCapacityWord : kProbabilityWord | kLeaveWord},
        findings_);
    if (input == nullptr) return std::nullopt;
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
    const bool lacks_programs = sides_.lacks_programs;
    if (!sides_.capacities_path.empty()) {
      const NameSet names = lacks_programs ? NamesIn(applicants_) : IdsOf(programs_);
      const std::optional<QuantityFile> file =
          ReadQuantities(sides_.capacities_path, Quantity::kCapacity, names);
      if (!file) return !lacks_programs;
      if (lacks_programs) programs_.source = file->source;
      // A long table has no row for a program that lists nobody.
      for (const QuantityRow& row : file->rows) {
        if (lacks_programs || (programs_.layout == Layout::kLong && !names.contains(row.name))) {
          programs_.FindOrAddAgent(row.name, row.place);
        }
      }
      ApplyQuantities(*file, Quantity::kCapacity, applicants_, programs_, findings_);
    } else if (lacks_programs) {
      AddListedPrograms();
    }
    CompleteCapacities(options_.default_capacity, programs_, findings_);
    return true;
  }

  void AddListedPrograms() {
    programs_.source.name = applicants_.source.name;
    absl::flat_hash_set<std::string> seen;
    std::vector<std::string> ids;
    const bool has_partners = std::ranges::count(applicants_.rule_fields, RuleField::kPartner) > 0;
    for (const std::string& name : applicants_.names) {
      if (has_partners && SaysNoPlace(name)) continue;
      if (IsPlaceholder(name) || !seen.insert(FoldCase(name)).second) continue;
      programs_.AddAgent(name, {});
      ids.push_back(Quoted(name));
    }
    RefuseJoinedNames();
    if (ids.empty()) findings_.faults.Add(applicants_.source.name, "nobody lists a program");
    findings_.Warn(
        "no file lists the programs, so a misspelt choice would count as one; they are " +
        Abridged(ids));
  }

  // "B1_B2" beside "B1" and "B2" is a list with an unusual separator.
  void RefuseJoinedNames() {
    const NameSet names = IdsOf(programs_);
    for (const ListOwner& program : programs_.agents) {
      const std::vector<std::string> parts = absl::StrSplit(program.id, absl::ByAnyChar("_+&/"));
      const auto is_name = [&](const std::string& part) { return names.contains(part); };
      if (parts.size() < 2 || !std::ranges::all_of(parts, is_name)) continue;
      return findings_.faults.Add(
          applicants_.source.name,
          Quoted(program.id) +
              " may be one program or a list of several; part a "
              "list with semicolons, or give the programs' names in --programs");
    }
  }

  const ImportOptions& given_;
  const ImportOptions options_;
  Inputs& inputs_;
  Sides sides_;
  ImportOutcome outcome_;
  Lists& applicants_ = sides_.applicants;
  Lists& programs_ = sides_.programs;
  Findings& findings_ = outcome_.findings;
};

// Which columns hold groups is known only from the reserves. The files are then read again.
ImportOutcome RunImport(ImportOptions options, Inputs& inputs, v1::Market& market) {
  ImportOutcome outcome = Importer(options, inputs).Run(market);
  if (outcome.group_columns.empty()) return outcome;
  options.group_columns = outcome.group_columns;
  return Importer(options, inputs).Run(market);
}

}  // namespace

absl::Status ImportMarket(const ImportOptions& options, v1::Market& market, Account& account,
                          const FileReader& read_file) {
  Inputs inputs(options.encoding, read_file);
  Findings findings = RunImport(options, inputs, market).findings;
  account = std::move(findings.account);
  if (findings.faults.empty()) return absl::OkStatus();

  std::vector<std::string> advice;
  advice.reserve(findings.causes.size());
  for (const std::string& cause : findings.causes) advice.push_back("Likely cause: " + cause + ".");
  // The trials of large files take a few seconds in all.
  constexpr int64_t kTrialBytes = 100 << 20;
  const int most_runs =
      static_cast<int>(std::clamp<int64_t>(kTrialBytes / (inputs.byte_count() + 1), 6, 40));
  for (std::string& line :
       TryRemedies(options, findings, most_runs, [&](const ImportOptions& treated) {
         v1::Market unused;
         return RunImport(treated, inputs, unused);
       })) {
    advice.push_back(std::move(line));
  }
  return WithAdvice(findings.faults.ToStatus(), advice);
}

}  // namespace steadymatch::formats
