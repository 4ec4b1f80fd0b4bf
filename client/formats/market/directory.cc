#include "steadymatch/client/formats/market/directory.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "steadymatch/client/formats/text/numbers.h"
#include "steadymatch/client/formats/text/text.h"
#include "steadymatch/core/base/spelling.h"

namespace steadymatch::formats {
namespace {

// Bounds the time spent on suggestions when two large files do not belong together.
constexpr size_t kMaxComparisons = 5'000'000;

}  // namespace

std::string LettersOf(std::string_view text) {
  std::string letters = FoldCase(CleanName(text));
  absl::StrReplaceAll({{"\u2013", ""}, {"\u2014", ""}}, &letters);
  std::erase_if(letters, [](char byte) { return absl::ascii_ispunct(byte) || byte == ' '; });
  return letters;
}

Directory::Directory(const Lists& lists, Role role) : role_(role), source_(lists.source.name) {
  for (const ListOwner& agent : lists.agents) {
    const int index = static_cast<int>(ids_.size());
    ids_.push_back(agent.id);
    if (exact_.try_emplace(agent.id, index).second) folded_[FoldCase(agent.id)].push_back(index);
    if (role == Role::kApplicant) continue;
    for (const std::string& cell : agent.particulars) {
      if (cell.size() < 3 || IsNumber(cell)) continue;
      labelled_[LettersOf(agent.id + cell)].push_back(index);
      labelled_[LettersOf(cell + agent.id)].push_back(index);
    }
  }
}

std::optional<int> Directory::Find(const std::string& name) const {
  if (const auto found = exact_.find(name); found != exact_.end()) return found->second;
  const std::string folded = FoldCase(name);
  const bool is_label = !folded_.contains(folded) && !labelled_.empty();
  const auto& index = is_label ? labelled_ : folded_;
  const auto found = index.find(is_label ? LettersOf(name) : folded);
  if (found == index.end() || found->second.size() > 1 || IsPlaceholder(name)) return std::nullopt;
  return found->second[0];
}

const std::string& Directory::Miss(const std::string& name) {
  std::string& miss = misses_[name];
  if (!miss.empty()) return miss;
  if (const auto found = folded_.find(FoldCase(name));
      found != folded_.end() && found->second.size() > 1) {
    miss = absl::StrCat(Quoted(name), " could be ", Quoted(ids_[found->second[0]]), " or ",
                        Quoted(ids_[found->second[1]]));
    return miss;
  }
  miss = absl::StrCat("there is no ", NameOf(role_), " ", Quoted(name), " in ", source_);
  if ((misses_.size() - 1) * ids_.size() < kMaxComparisons) {
    if (const auto nearest = NearestName(name, ids_))
      miss += "; the nearest is " + Quoted(*nearest);
  }
  return miss;
}

}  // namespace steadymatch::formats
