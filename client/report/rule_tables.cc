#include "steadymatch/client/report/rule_tables.h"

#include <algorithm>
#include <functional>
#include <limits>
#include <map>
#include <utility>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/report/phrases.h"

namespace steadymatch::report {
namespace {

// By falling `weight`, and otherwise as they are.
template <typename Items, typename Weight>
auto HeaviestFirst(const Items& items, Weight weight) {
  std::vector<typename Items::value_type> sorted(items.begin(), items.end());
  std::ranges::stable_sort(sorted, std::greater(), weight);
  return sorted;
}

RuleTable BreachTable(const v1::RuleReport& report) {
  RuleTable table = {"Rules that are not kept", "l"};
  for (const v1::Breach& breach : report.breaches()) table.rows.push_back({breach.message()});
  return table;
}

RuleTable GroupTable(const v1::RuleReport& report) {
  RuleTable table = {"How each group fared",
                     "lrrrr",
                     {"group", "applicants", "placed", "1st choice", "in reserved seats"}};
  for (const v1::GroupOutcome& group : report.groups()) {
    const int64_t all = group.applicant_count();
    const auto with_share = [&](int64_t count) {
      return all == 0 ? "0" : absl::StrCat(Count(count), " (", Percent(count, all), ")");
    };
    table.rows.push_back({group.group().empty() ? "(in no group)" : group.group(), Count(all),
                          with_share(group.placed_count()), with_share(group.first_choice_count()),
                          group.group().empty() ? "" : Count(group.reserved_seat_count())});
  }
  return table;
}

std::vector<std::string> ReserveRow(const std::string& program, const v1::ReserveUse& use) {
  return {program,
          use.group() + (use.exclusive() ? " (exclusive)" : ""),
          Count(use.seats()),
          Count(use.member_count()),
          Count(use.other_count()),
          Count(use.seats() - use.member_count() - use.other_count())};
}

// Where the reserves are too many to list, their sums come first.
RuleTable ReserveTable(const v1::RuleReport& report, int most_rows) {
  RuleTable table = {"Reserved seats, held by members of the group or by others",
                     "llrrrr",
                     {"program", "for", "seats", "members", "others", "empty"}};
  const bool lists_all = report.reserves_size() <= most_rows;
  std::map<std::pair<std::string, bool>, v1::ReserveUse> sums;
  for (const v1::ReserveUse& use : report.reserves()) {
    if (lists_all) break;
    const auto [entry, is_new] = sums.try_emplace({use.group(), use.exclusive()}, use);
    if (is_new) continue;
    v1::ReserveUse& sum = entry->second;
    const auto add = [](int64_t left, int64_t right) {
      return static_cast<int32_t>(
          std::min<int64_t>(left + right, std::numeric_limits<int32_t>::max()));
    };
    sum.set_seats(add(sum.seats(), use.seats()));
    sum.set_member_count(sum.member_count() + use.member_count());
    sum.set_other_count(sum.other_count() + use.other_count());
  }
  for (const auto& [key, sum] : sums) table.rows.push_back(ReserveRow("(all)", sum));
  const auto unclaimed = [&](const v1::ReserveUse& use) {
    return lists_all ? 0 : use.seats() - use.member_count();
  };
  for (const v1::ReserveUse& use : HeaviestFirst(report.reserves(), unclaimed)) {
    table.rows.push_back(ReserveRow(use.program(), use));
  }
  return table;
}

RuleTable ClosedTable(const v1::RuleReport& report) {
  RuleTable table = {"Closed for want of their minimum sizes",
                     "lrr",
                     {"program", "minimum", "would rather be there"}};
  for (const v1::ClosedProgram& closed :
       HeaviestFirst(report.closed_programs(), &v1::ClosedProgram::wanting_count)) {
    table.rows.push_back(
        {closed.program(), Count(closed.min_size()), Count(closed.wanting_count())});
  }
  return table;
}

RuleTable ReversionTable(const v1::RuleReport& report) {
  RuleTable table = {"Seats that reverted", "llr", {"from", "to", "seats"}};
  for (const v1::RevertedSeats& reverted :
       HeaviestFirst(report.reversions(), &v1::RevertedSeats::seats)) {
    table.rows.push_back({reverted.from_program(), reverted.to_program(), Count(reverted.seats())});
  }
  return table;
}

RuleTable CapTable(const v1::RuleReport& report) {
  const auto excess = [](const v1::SharedCapLoad& cap) {
    return cap.admitted_count() - cap.capacity();
  };
  const int64_t full = std::ranges::count_if(report.shared_caps(),
                                             [&](const auto& cap) { return excess(cap) >= 0; });
  RuleTable table = {absl::StrCat("Shared caps, ", Count(full), " of them full"),
                     "lrrl",
                     {"cap", "admitted", "capacity", ""}};
  for (const v1::SharedCapLoad& cap : HeaviestFirst(report.shared_caps(), excess)) {
    table.rows.push_back({cap.shared_cap(), Count(cap.admitted_count()), Count(cap.capacity()),
                          excess(cap) > 0    ? "overloaded"
                          : excess(cap) == 0 ? "full"
                                             : ""});
  }
  return table;
}

}  // namespace

std::vector<RuleTable> RuleTables(const v1::RuleReport& report, int most_rows) {
  std::vector tables = {
      BreachTable(report), GroupTable(report),     ReserveTable(report, most_rows),
      ClosedTable(report), ReversionTable(report), CapTable(report)};
  std::erase_if(tables, [](const RuleTable& table) { return table.rows.empty(); });
  for (RuleTable& table : tables) {
    if (std::ssize(table.rows) <= most_rows) continue;
    absl::StrAppend(&table.title, " (", most_rows, " of ", Count(std::ssize(table.rows), "row"),
                    ")");
    table.rows.resize(most_rows);
  }
  return tables;
}

std::string GuaranteesSentence(const v1::RuleReport& report) {
  if (report.guaranteed_count() == 0) return "";
  return absl::StrCat(
      "Guaranteed places: ", Count(report.guarantee_used_count()), " of ",
      Count(report.guaranteed_count()), " taken up.",
      report.breaches().empty() && report.guarantee_used_count() < report.guaranteed_count()
          ? " The others have a place that they like as well or better."
          : "");
}

std::string CouplesSentence(const v1::RuleReport& report) {
  const v1::CoupleOutcome& couples = report.couples();
  if (couples.couple_count() == 0) return "";
  return absl::StrCat("Couples: ", Count(couples.both_placed_count()), " of ",
                      Count(couples.couple_count()), " with two places, and ",
                      Count(couples.one_placed_count()), " with one; ",
                      Count(couples.first_choice_count()), " with their first pair.");
}

bool HasRules(const v1::Market& market) {
  const auto has_rule = [](const v1::Program& program) {
    return std::ranges::any_of(program.reserves(), &v1::Reserve::seats) || program.min_size() > 0 ||
           program.has_reversion();
  };
  const auto has_guarantee = [](const v1::Applicant& applicant) {
    return !applicant.guaranteed_program().empty();
  };
  return !market.couples().empty() || std::ranges::any_of(market.programs(), has_rule) ||
         std::ranges::any_of(market.applicants(), has_guarantee) ||
         std::ranges::any_of(market.shared_caps(), &v1::SharedCap::programs_size);
}

}  // namespace steadymatch::report
