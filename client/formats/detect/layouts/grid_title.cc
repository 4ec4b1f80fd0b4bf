#include "steadymatch/client/formats/detect/layouts/grid_title.h"

#include <optional>

#include "absl/strings/ascii.h"
#include "steadymatch/client/formats/text/numbers.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

// `name` lies in `title`.
GridTitle Around(std::string_view title, std::string_view name) {
  const size_t start = name.data() - title.data();
  return {title.substr(0, start), name, title.substr(start + name.size())};
}

std::optional<GridTitle> SplitAtBracket(std::string_view title) {
  const size_t space = title.rfind(" [");
  const size_t bracket = space != std::string_view::npos ? space + 1 : title.find('[');
  if (!title.ends_with(']') || bracket == std::string_view::npos) return std::nullopt;
  return GridTitle{title.substr(0, bracket + 1),
                   Trim(title.substr(bracket + 1, title.size() - bracket - 2)), "]"};
}

// Names have dashes of their own, so the question has to sound like one.
std::optional<GridTitle> SplitAtDash(std::string_view title) {
  const size_t dash = title.find(" - ");
  if (dash == std::string_view::npos) return std::nullopt;
  const Heading question = Heading::Of(title.substr(0, dash));
  const bool is_question = question.Has(kPreferenceWords) || question.Says("rate") ||
                           question.words.size() > 3 || title.substr(0, dash).ends_with('?');
  return is_question ? std::optional(Around(title, title.substr(dash + 3))) : std::nullopt;
}

}  // namespace

GridTitle SplitGridTitle(std::string_view title, const Reading& reading) {
  const NameSet& names = reading.other_names;
  if (names.contains(title) || reading.own_names.contains(title)) return {.name = title};
  if (std::optional<GridTitle> split = SplitAtBracket(title)) {
    // "[P7: Kiln]" for the program P7.
    const std::optional<std::string_view> inner = names.FindIn(split->name);
    if (inner && inner->data() == split->name.data() && inner->size() < split->name.size() &&
        (split->name[inner->size()] != ' ' ||
         !absl::ascii_isalnum(split->name[inner->size() + 1]))) {
      split->name = *inner;
    }
    return *split;
  }
  const std::optional<GridTitle> at_dash = SplitAtDash(title);
  if (at_dash && names.contains(at_dash->name)) return *at_dash;
  if (const auto name = names.FindIn(at_dash ? at_dash->name : title)) return Around(title, *name);
  return at_dash.value_or(GridTitle{.name = title});
}

bool IsGridOfNames(std::string_view title) {
  std::optional<GridTitle> split = SplitAtBracket(title);
  if (!split) split = SplitAtDash(title);
  return split && !IsValue(split->name);
}

}  // namespace steadymatch::formats
