// Any bytes as the files of an import: it must give faults, or a market that the service accepts.
// The input is three bytes of options, then up to four files with "~" between them.

#include <cstdint>
#include <cstdlib>
#include <string>
#include <vector>

#include "absl/strings/str_split.h"
#include "steadymatch/client/formats/import.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/server/engine/read/read.h"
#include "steadymatch/tests/formats/forms.h"

namespace steadymatch::formats {
namespace {

SideOptions FuzzedSide(const char* path, uint8_t bits) {
  const int layout = bits % 16;
  return {.path = path,
          .layout = layout <= static_cast<int>(Layout::kPrefLib) ? static_cast<Layout>(layout)
                                                                 : Layout::kDetect,
          .values = static_cast<Values>(bits >> 6),
          .unacceptable = (bits & 16) != 0 ? "" : "0"};
}

void CheckImport(const uint8_t* flags, const std::string& text) {
  std::vector<std::string> files = absl::StrSplit(text, absl::MaxSplits('~', 3));
  // The archive's checksums would keep mutations from the sheet's reader.
  if (files[0].starts_with("<row")) files[0] = ToXlsx({{"Sheet1", files[0]}}, "<si><t>x</t></si>");
  ImportOptions options = {FuzzedSide((flags[2] & 1) != 0 ? "0.yaml" : "0", flags[0]),
                           FuzzedSide(files.size() > 1 && !files[1].empty() ? "1" : "", flags[1])};
  if (files.size() > 2) options.capacities_path = "2";
  if (files.size() > 3) options.probability_paths = {"3"};
  if ((flags[2] & 2) != 0) options.applicants.id_column = "B";
  if ((flags[2] & 4) != 0) options.applicants.preference_columns = {"C"};
  if ((flags[2] & 8) != 0) options.merit_column = "D";
  options.keep_latest = (flags[2] & 16) != 0;
  options.accept_unlisted = (flags[2] & 32) != 0;

  v1::Market market;
  Account account;
  const absl::Status status = ImportMarket(
      options, market, account, [&](const std::string& path) { return files[path[0] - '0']; });
  if (!status.ok()) {
    if (Faults::Of(status).empty()) std::abort();
    return;
  }
  Work work;
  const absl::StatusOr<server::WireMarket> sent = server::WireMarket::Of(market);
  if (!sent.ok() || !server::ReadMarket(*sent, work).ok()) std::abort();
}

}  // namespace
}  // namespace steadymatch::formats

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  if (size >= 3) steadymatch::formats::CheckImport(data, std::string(data + 3, data + size));
  return 0;
}
