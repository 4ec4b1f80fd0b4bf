#include "steadymatch/server/service/names.h"

#include <algorithm>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "steadymatch/core/base/faults.h"

namespace steadymatch::server {
namespace {

bool IsId(const std::string& id) {
  return !id.empty() && id.size() <= 63 && absl::ascii_isalnum(id[0]) &&
         std::ranges::all_of(id, [](char letter) {
           return absl::ascii_isalnum(letter) || letter == '-' || letter == '_' || letter == '.';
         });
}

std::vector<std::string> Segments(const std::string& name) {
  return absl::StrSplit(name, absl::MaxSplits('/', 4));
}

}  // namespace

bool IsIdOrName(const std::string& text) {
  if (!text.starts_with("markets/")) return IsId(text);
  const std::vector<std::string> parts = Segments(text);
  return std::ranges::all_of(parts, IsId);
}

absl::Status CheckId(const std::string& field, const std::string& id) {
  if (IsId(id)) return absl::OkStatus();
  return InvalidField(field, absl::StrCat(Quoted(id),
                                          " is not an id: use 1 to 63 ASCII letters, digits, '-', "
                                          "'_' and '.', beginning with a letter or digit"));
}

absl::StatusOr<RecordName> ParseMarketName(const std::string& field, const std::string& name) {
  const std::vector<std::string> parts = Segments(name);
  if (parts.size() == 2 && parts[0] == kMarkets && IsId(parts[1])) {
    return RecordName{kMarkets, parts[1]};
  }
  return InvalidField(field, Quoted(name) + " is not of the form markets/{market_id}");
}

absl::StatusOr<RecordName> ParseMatchingName(const std::string& field, const std::string& name) {
  const std::vector<std::string> parts = Segments(name);
  if (parts.size() == 4 && parts[0] == kMarkets && IsId(parts[1]) && parts[2] == "matchings" &&
      IsId(parts[3])) {
    return RecordName{MatchingsOf({kMarkets, parts[1]}), parts[3]};
  }
  return InvalidField(
      field, Quoted(name) + " is not of the form markets/{market_id}/matchings/{matching_id}");
}

std::string MatchingsOf(const RecordName& market) { return market.ToString() + "/matchings"; }

RecordName MarketOf(const RecordName& matching) {
  return {kMarkets, Segments(matching.collection)[1]};
}

absl::StatusOr<Page> ParsePage(const std::string& collection, int page_size,
                               const std::string& page_token) {
  if (page_size < 0) return InvalidField("page_size", absl::StrCat(page_size, " is negative"));
  Page page = {.after = {collection, ""}, .size = page_size == 0 ? 100 : std::min(page_size, 1000)};
  if (page_token.empty()) return page;
  std::string last;
  if (absl::WebSafeBase64Unescape(page_token, &last) && last.starts_with(collection + "/")) {
    page.after.id = last.substr(collection.size() + 1);
  }
  if (!IsId(page.after.id)) return InvalidField("page_token", "is not a token of this list");
  return page;
}

std::string PageTokenAfter(const RecordName& last) {
  return absl::WebSafeBase64Escape(last.ToString());
}

}  // namespace steadymatch::server
