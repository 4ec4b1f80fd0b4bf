#include "steadymatch/client/formats/detect/repeated_answers.h"

#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/text/numbers.h"
#include "steadymatch/client/formats/text/text.h"
#include "steadymatch/client/formats/text/timestamp.h"
#include "steadymatch/core/base/spelling.h"

namespace steadymatch::formats {
namespace {

struct Answer {
  int row;
  std::string id;
  std::string name;   // In folded case; empty if unknown.
  std::string email;  // The same.
};

enum class Likeness { kDifferent, kUnclear, kProbablySame, kSame };

// "Ines Roth" is like "Roth, Ines", "Ines" and "Ines Rot", but not like "Omar Roth".
bool NamesAreAlike(const std::string& left, const std::string& right) {
  const Heading left_words = Heading::Of(left);
  const Heading right_words = Heading::Of(right);
  if (left_words.ordinal != right_words.ordinal) return false;
  const std::set<std::string> these(left_words.words.begin(), left_words.words.end());
  const std::set<std::string> those(right_words.words.begin(), right_words.words.end());
  return std::ranges::includes(these, those) || std::ranges::includes(those, these) ||
         IsSlipOf(left, right);
}

// The column that says when each answer was sent, which is the last of a start and an end.
std::optional<int> FindTimeColumn(const Sheet& sheet) {
  std::optional<int> found;
  for (int column = 0; column < sheet.width(); ++column) {
    if (sheet.IsTime(column) && (!found || *found == column - 1)) found = column;
  }
  return found;
}

// Whether the ids only count the rows, under a heading that does not say whose they are.
bool CountsResponses(const Sheet& sheet, const IdColumn& id) {
  if (id.parts.empty()) return true;
  const int column = id.first();
  if (IsResponseNumber(sheet, column) || sheet.IsTime(column)) return true;
  const std::vector<std::string_view> cells = sheet.Sample(column);
  return !sheet.heading(column).role && !cells.empty() && std::ranges::all_of(cells, IsDigits) &&
         cells[0].size() <= 2;
}

class AnswerSheet {
 public:
  AnswerSheet(Sheet& sheet, const IdColumn& id, const Reading& reading)
      : sheet_(sheet),
        id_(id),
        reading_(reading),
        name_(FindPersonName(sheet)),
        email_(FindEmailColumn(sheet)),
        time_(FindTimeColumn(sheet)),
        ids_count_responses_(CountsResponses(sheet, id)) {
    is_form_ = time_.has_value();
    for (int column = 0; column < sheet.width(); ++column) {
      is_form_ |= sheet.heading(column).Says("timestamp") || IsResponseNumber(sheet, column);
    }
  }

  void Settle() {
    if (!name_ && !email_ && !id_.parts.empty() && IsResponseNumber(sheet_, id_.first())) {
      sheet_.findings().Warn(sheet_.source().name +
                             ": the ids are response numbers, and without a name or an e-mail "
                             "address those who answered twice cannot be found");
    }
    for (const int row : sheet_.rows()) Add(ReadAnswer(row));
    if (!unclear_.empty()) {
      sheet_.findings().Warn(absl::StrCat(sheet_.source().name,
                                          ": taken as different people, though the name or the "
                                          "e-mail address is the same: ",
                                          Abridged(unclear_)));
    }
    sheet_.DropRows([&](int row) { return superseded_.contains(row); }, "an earlier answer");
  }

 private:
  Answer ReadAnswer(int row) const {
    const std::string_view email = email_ ? sheet_.cell(row, *email_) : "";
    return {.row = row,
            .id = CleanName(id_.Read(sheet_, row)),
            .name = name_ ? FoldCase(CleanName(name_->Read(sheet_, row))) : "",
            .email = email.find('@') != std::string_view::npos ? FoldCase(email) : ""};
  }

  Likeness Compare(const Answer& earlier, const Answer& later) const {
    const bool has_emails = !earlier.email.empty() && !later.email.empty();
    const bool has_names = !earlier.name.empty() && !later.name.empty();
    const bool same_email = has_emails && earlier.email == later.email;
    const bool same_name = has_names && earlier.name == later.name;
    if (earlier.id == later.id || (is_form_ && FoldCase(earlier.id) == FoldCase(later.id))) {
      // An id that is a name may be two people's, and an address may be a parent's.
      const bool is_name = name_ && name_->parts == id_.parts;
      const bool is_email = email_ == id_.first();
      const bool differs = (is_name && has_emails && !same_email) ||
                           (is_email && has_names && !NamesAreAlike(earlier.name, later.name));
      return differs ? Likeness::kDifferent : Likeness::kSame;
    }
    if (same_email && same_name) return Likeness::kSame;
    if (same_email && has_names) {
      if (!is_form_) return Likeness::kDifferent;
      return NamesAreAlike(earlier.name, later.name) ? Likeness::kProbablySame : Likeness::kUnclear;
    }
    if (same_name && FoldCase(earlier.id) == FoldCase(later.id) && !has_emails) {
      return reading_.options.keep_latest ? Likeness::kSame : Likeness::kUnclear;
    }
    if (!is_form_ || (!same_email && !same_name)) return Likeness::kDifferent;
    const bool is_only_sign = same_email || !has_emails;
    return ids_count_responses_ && is_only_sign ? Likeness::kProbablySame : Likeness::kUnclear;
  }

  void Add(Answer answer) {
    if (answer.id.empty()) return;
    const size_t next = people_.size();
    size_t person = next;
    Likeness likeness = Likeness::kDifferent;
    const std::array<std::string, 3> keys = {"i" + FoldCase(answer.id), "e" + answer.email,
                                             "n" + answer.name};
    for (const std::string& key : keys) {
      const auto found = person_by_key_.find(key);
      if (found == person_by_key_.end() || key.size() == 1) continue;
      const Likeness with_this = Compare(people_[found->second], answer);
      if (with_this <= likeness) continue;
      likeness = with_this;
      person = found->second;
    }
    const bool ids_differ = person < next && people_[person].id != answer.id;
    // A flag that names the ids has the last word on who is who.
    if (ids_differ && !reading_.side().id_column.empty() && !reading_.options.keep_latest) {
      likeness = Likeness::kUnclear;
    }
    if (likeness == Likeness::kUnclear) {
      unclear_.push_back(
          absl::StrCat("rows ", NumberOf(people_[person]), " and ", NumberOf(answer)));
    }
    if (likeness > Likeness::kUnclear) {
      Merge(people_[person], answer, likeness);
    } else {
      person = next;
      people_.push_back(std::move(answer));
    }
    for (const std::string& key : keys) person_by_key_[key] = person;
  }

  // Ids that mostly repeat are something else, such as a class.
  bool MayBeRepeatedAnswers() {
    if (!may_be_repeated_) {
      may_be_repeated_ = is_form_ || id_.parts.size() != 1 || sheet_.rows().size() < 4 ||
                         2L * sheet_.DistinctCount(id_.first()) > std::ssize(sheet_.rows());
    }
    return *may_be_repeated_;
  }

  void Merge(Answer& kept, const Answer& later, Likeness likeness) {
    if (reading_.options.keep_latest) {
      const bool is_later = IsLater(later, kept);
      superseded_.insert(is_later ? kept.row : later.row);
      if (is_later) kept = later;
      return;
    }
    // With equal ids the lists report the fault.
    if (kept.id == later.id) {
      if (MayBeRepeatedAnswers()) sheet_.findings().Suggest(Remedy::KeepLatest());
      return;
    }
    std::vector<Remedy> cures = {Remedy::KeepLatest()};
    if (likeness == Likeness::kProbablySame) {
      cures.push_back(Remedy::OfIdColumn(Role::kApplicant, id_.FlagValue(sheet_)));
    }
    const std::string who = later.name.empty() ? later.email : name_->Read(sheet_, later.row);
    sheet_.AddFault(later.row, -1,
                    absl::StrCat(Quoted(who.empty() ? later.id : who),
                                 " answered twice; the first answer is in row ", NumberOf(kept)),
                    cures);
  }

  // By the times, or without them by the order of the rows.
  bool IsLater(const Answer& lower, const Answer& upper) {
    if (!time_) return true;
    const std::string_view lower_time = sheet_.cell(lower.row, *time_);
    const std::string_view upper_time = sheet_.cell(upper.row, *time_);
    const std::optional<double> lower_days = ParseNumber(lower_time, DecimalMark::kPoint);
    const std::optional<double> upper_days = ParseNumber(upper_time, DecimalMark::kPoint);
    if (lower_days && upper_days) return *lower_days >= *upper_days;
    std::set<bool> verdicts;
    for (const DayOrder order : PossibleDayOrders()) {
      const auto lower_moment = ParseTimestamp(lower_time, order);
      const auto upper_moment = ParseTimestamp(upper_time, order);
      if (lower_moment && upper_moment) verdicts.insert(*lower_moment >= *upper_moment);
    }
    if (verdicts.size() == 1) return *verdicts.begin();
    sheet_.AddFault(lower.row, *time_,
                    absl::StrCat("is ", Quoted(lower_time), " later than ", Quoted(upper_time),
                                 " in row ", NumberOf(upper), "? Remove the earlier answer"));
    return true;
  }

  // Those that give every row a date; of these, the ones that put the rows in order, if any does.
  const std::vector<DayOrder>& PossibleDayOrders() {
    if (day_orders_) return *day_orders_;
    std::vector<DayOrder> valid;
    std::vector<DayOrder> ascending;
    for (const DayOrder order : {DayOrder::kDayFirst, DayOrder::kMonthFirst}) {
      std::vector<std::optional<absl::CivilSecond>> moments;
      for (const int row : sheet_.rows()) {
        const std::string_view text = sheet_.cell(row, *time_);
        if (IsTimestamp(text)) moments.push_back(ParseTimestamp(text, order));
      }
      if (!std::ranges::all_of(moments, &std::optional<absl::CivilSecond>::has_value)) continue;
      valid.push_back(order);
      if (std::is_sorted(moments.begin(), moments.end())) ascending.push_back(order);
    }
    return day_orders_.emplace(ascending.empty() ? valid : ascending);
  }

  int NumberOf(const Answer& answer) const { return sheet_.place(answer.row, 0).row; }

  Sheet& sheet_;
  const IdColumn& id_;
  const Reading& reading_;
  std::optional<IdColumn> name_;
  std::optional<int> email_;
  std::optional<int> time_;
  bool ids_count_responses_;
  bool is_form_ = false;
  std::optional<bool> may_be_repeated_;
  std::optional<std::vector<DayOrder>> day_orders_;
  std::vector<Answer> people_;  // The answer that counts for each.
  absl::flat_hash_map<std::string, size_t> person_by_key_;
  absl::flat_hash_set<int> superseded_;
  std::vector<std::string> unclear_;
};

}  // namespace

void SettleRepeatedAnswers(Sheet& sheet, const IdColumn& id, const Reading& reading) {
  AnswerSheet(sheet, id, reading).Settle();
}

}  // namespace steadymatch::formats
