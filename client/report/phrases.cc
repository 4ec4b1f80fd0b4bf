#include "steadymatch/client/report/phrases.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"

namespace steadymatch::report {
namespace {

std::string WithSeparators(std::string number) {
  const size_t first_digit = number.starts_with('-') ? 1 : 0;
  for (size_t end = std::min(number.find('.'), number.size()); end > first_digit + 3;) {
    end -= 3;
    number.insert(end, ",");
  }
  return number;
}

std::string WithoutTrailingZeros(std::string number) {
  if (number.find('.') == std::string::npos) return number;
  number.erase(number.find_last_not_of('0') + 1);
  if (number.ends_with('.')) number.pop_back();
  return number;
}

}  // namespace

std::string Count(int64_t count) { return WithSeparators(absl::StrCat(count)); }

std::string Count(int64_t count, const std::string& noun) {
  return absl::StrCat(Count(count), " ", noun, count == 1 ? "" : "s");
}

std::string Fixed(double value, int decimals) {
  const bool rounds_to_zero = std::abs(value) * std::pow(10, decimals) <= 0.5;
  return WithSeparators(absl::StrFormat("%.*f", decimals, rounds_to_zero ? 0 : value));
}

std::string Cost(double value) {
  const double size = std::abs(value);
  if (size == 0 || size >= 100'000) return Fixed(value, 0);
  if (size >= 1) return Fixed(value, size >= 1'000 ? 1 : 2);
  return Fixed(value, size >= 0.01 ? 4 : 6);
}

std::string Figure(double value) { return WithoutTrailingZeros(Cost(value)); }

std::string Roughly(double value) {
  if (value > 0 && value < 0.01) return Figure(value);
  return WithoutTrailingZeros(Fixed(value, value >= 10 ? 0 : value >= 1 ? 1 : 2));
}

std::string Percent(double part, double whole) {
  const double percent = whole == 0 ? 0 : 100 * part / whole;
  if (percent == 0) return "0%";
  if (std::abs(percent - 100) < 1e-9) return "100%";
  if (percent > 99.9 && percent < 100) return ">99.9%";
  if (percent < 1e-4) return "<0.0001%";
  return Fixed(percent, percent < 0.01 ? 4 : percent < 1 ? 2 : 1) + "%";
}

std::string Ordinal(int number) {
  constexpr const char* kEndings[] = {"th", "st", "nd", "rd"};
  const int last = number % 10;
  const bool regular = last < 0 || last > 3 || number % 100 / 10 == 1;
  return Count(number) + kEndings[regular ? 0 : last];
}

std::string MarketSize(const v1::MarketSummary& summary) {
  return absl::StrCat(Count(summary.applicant_count(), "applicant"), ", ",
                      Count(summary.program_count(), "program"), ", ",
                      Count(summary.seat_count(), "seat"));
}

int32_t FirstChoiceCount(const v1::Statistics& statistics) {
  return statistics.choice_counts().empty() ? 0 : statistics.choice_counts(0);
}

int32_t UnlistedCount(const v1::Statistics& statistics) {
  const auto& counts = statistics.choice_counts();
  return statistics.placed_count() - std::accumulate(counts.begin(), counts.end(), 0);
}

std::string Instabilities(const v1::Statistics& statistics) {
  std::string blocking = Count(statistics.blocking_pair_count(), "blocking pair");
  if (statistics.unacceptable_pair_count() == 0) return blocking;
  std::string unacceptable = Count(statistics.unacceptable_pair_count(), "unacceptable pair");
  return statistics.blocking_pair_count() == 0 ? unacceptable : blocking + " and " + unacceptable;
}

std::string StableOrNot(const v1::Statistics& statistics) {
  if (statistics.stable()) return "yes";
  return statistics.has_stable() || statistics.blocking_pair_count() > 0 ? "no" : "unknown";
}

std::vector<ChoiceRow> ChoiceRows(const v1::Statistics& statistics, int max_choices) {
  std::vector<ChoiceRow> rows;
  for (const int32_t count : statistics.choice_counts()) {
    if (std::ssize(rows) < max_choices) {
      rows.push_back({Ordinal(std::ssize(rows) + 1) + " choice", count});
    } else {
      rows.back() = {Ordinal(max_choices) + " or later", rows.back().count + count};
    }
  }
  if (const int32_t unlisted = UnlistedCount(statistics); unlisted > 0)
    rows.push_back({"unlisted place", unlisted});
  rows.push_back({"unplaced", statistics.unplaced_count()});
  return rows;
}

}  // namespace steadymatch::report
