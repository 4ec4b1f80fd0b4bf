#include "steadymatch/client/cli/calls/given_files.h"

#include <optional>
#include <string_view>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "google/rpc/error_details.pb.h"
#include "google/rpc/status.pb.h"
#include "steadymatch/client/cli/terminal/terminal.h"
#include "steadymatch/client/client.h"
#include "steadymatch/client/formats/files.h"
#include "steadymatch/client/formats/refusal.h"
#include "steadymatch/client/formats/results/matching_file.h"
#include "steadymatch/client/report/phrases.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/spelling.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::cli {
namespace {

struct ServiceFaults {
  std::vector<Fault> listed;
  int64_t count = 0;  // A status has room for only so many.
};

ServiceFaults FaultsOfCall(const absl::Status& status) {
  ServiceFaults faults;
  google::rpc::Status details;
  const auto payload = status.GetPayload(client::kErrorDetailsPayload);
  if (!payload.has_value() || !details.ParseFromString(std::string(*payload))) return faults;
  for (const google::protobuf::Any& detail : details.details()) {
    if (google::rpc::BadRequest request; detail.UnpackTo(&request)) {
      for (const auto& violation : request.field_violations()) {
        faults.listed.push_back({violation.field(), violation.description()});
      }
    }
    if (google::rpc::ErrorInfo info;
        detail.UnpackTo(&info) && info.metadata().contains("fault_count")) {
      if (!absl::SimpleAtoi(info.metadata().at("fault_count"), &faults.count)) faults.count = 0;
    }
  }
  return faults;
}

template <typename Agents>
std::string NearestIn(const Agents& agents, std::string_view quoted) {
  std::vector<std::string> ids;
  ids.reserve(agents.size());
  for (const auto& agent : agents) ids.push_back(agent.id());
  const auto nearest = NearestName(quoted.substr(1, quoted.size() - 2), ids);
  return nearest ? "; the nearest is " + Quoted(*nearest) : "";
}

}  // namespace

absl::Status GivenFiles::ReadMatching(const std::string& path, const std::string& field,
                                      v1::Matching& matching) {
  formats::FileDetails details;
  ASSIGN_OR_RETURN(matching, formats::ReadMatchingFile(path, &details));
  files_.push_back({field, "", std::move(details.origins)});
  return absl::OkStatus();
}

absl::StatusOr<v1::Departures> GivenFiles::ReadDepartures(const std::string& path,
                                                          const std::string& within) {
  using report::Count;
  formats::FileDetails details;
  ASSIGN_OR_RETURN(v1::Departures departures, formats::ReadDeparturesFile(path, &details));
  Note(absl::StrCat(
      formats::DisplayPath(path), ": ", Count(departures.applicants_size(), "applicant"), " and ",
      Count(departures.programs_size(), "program"), " leave; ", Count(departures.settled_size()),
      " settled; ", Count(departures.capacities_size(), "capacity change"),
      details.ignored_columns.empty() ? "" : "; ignored ", details.ignored_columns));
  const char* const prefix = details.origins.source.is_table ? "departures." : "";
  files_.push_back({within + "departures.", prefix, std::move(details.origins)});
  return departures;
}

std::string GivenFiles::Locate(const std::string& field) const {
  if (const auto flag = flags_.find(field); flag != flags_.end()) return flag->second;
  for (const File& file : files_) {
    if (field.starts_with(file.field))
      return file.origins.Locate(file.prefix + field.substr(file.field.size()));
  }
  return "";
}

absl::Status GivenFiles::Explain(const absl::Status& refusal,
                                 absl::FunctionRef<absl::StatusOr<v1::Market>()> market,
                                 const std::string& advice) const {
  constexpr std::string_view kNoApplicant = "the market has no applicant ";
  constexpr std::string_view kNoProgram = "the market has no program ";
  const ServiceFaults given = FaultsOfCall(refusal);
  std::optional<v1::Market> content;
  Faults faults;
  bool is_located = false;
  bool is_in_pairs = false;
  for (const auto& [field, description] : given.listed) {
    const std::string place = Locate(field);
    is_located |= !place.empty();
    is_in_pairs |= absl::StrContains(field, "matching.assignments");
    const bool lacks_applicant = description.starts_with(kNoApplicant);
    std::string nearest;
    if (!place.empty() && (lacks_applicant || description.starts_with(kNoProgram))) {
      if (!content) content = market().value_or(v1::Market());
      nearest = lacks_applicant
                    ? NearestIn(content->applicants(), description.substr(kNoApplicant.size()))
                    : NearestIn(content->programs(), description.substr(kNoProgram.size()));
    }
    faults.Add(place.empty() ? field : place, description + nearest);
  }
  if (!is_located) return refusal;
  std::vector<std::string> lines;
  if (given.count > faults.count())
    lines.push_back("and " + report::Count(given.count - faults.count(), "more fault"));
  if (is_in_pairs) lines.push_back(advice);
  return formats::WithAdvice(faults.ToStatus(), lines);
}

}  // namespace steadymatch::cli
