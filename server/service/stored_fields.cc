#include "steadymatch/server/service/stored_fields.h"

#include <algorithm>
#include <initializer_list>
#include <vector>

#include "google/protobuf/util/field_mask_util.h"
#include "steadymatch/core/base/sha256.h"
#include "steadymatch/server/service/fingerprint.h"

namespace steadymatch::server {
namespace {

using FieldList = std::vector<const google::protobuf::FieldDescriptor*>;

template <typename Message, typename Predicate>
FieldList FieldsWhere(Predicate holds) {
  FieldList fields;
  for (int i = 0; i < Message::descriptor()->field_count(); ++i) {
    const google::protobuf::FieldDescriptor* field = Message::descriptor()->field(i);
    if (holds(*field)) fields.push_back(field);
  }
  return fields;
}

bool IsAmong(const google::protobuf::FieldDescriptor& field, std::initializer_list<int> numbers) {
  return std::ranges::count(numbers, field.number()) > 0;
}

template <typename Message>
Message CopyOfFields(const Message& message, const FieldList& fields) {
  google::protobuf::FieldMask mask;
  for (const auto* field : fields) mask.add_paths(field->name());
  Message copy;
  google::protobuf::util::FieldMaskUtil::MergeMessageTo(message, mask, {}, &copy);
  return copy;
}

// What follows from the rest, or says only when and where it was saved.
bool IsDerived(const google::protobuf::FieldDescriptor& field) {
  using M = v1::Matching;
  return IsAmong(
      field, {M::kNameFieldNumber, M::kUnplacedFieldNumber, M::kScoreFieldNumber,
              M::kStatisticsFieldNumber, M::kChangesFieldNumber, M::kMoveCountFieldNumber,
              M::kPartialFieldNumber, M::kWarningsFieldNumber, M::kCreateTimeFieldNumber,
              M::kMarketSummaryFieldNumber, M::kTiedMoveCountFieldNumber, M::kAmendmentFieldNumber,
              M::kOverbookingFieldNumber, M::kRuleReportFieldNumber, M::kCoupleSearchFieldNumber,
              M::kBlockingPairsFieldNumber});
}

}  // namespace

v1::Market SettingsOf(const v1::Market& market) {
  return CopyOfFields(market, FieldsWhere<v1::Market>([](const auto& field) {
                        return !field.is_repeated() &&
                               field.number() != v1::Market::kLeaveModelFieldNumber;
                      }));
}

void SwapBodies(v1::Matching& left, v1::Matching& right) {
  const FieldList body = FieldsWhere<v1::Matching>([](const auto& field) {
    using M = v1::Matching;
    if (IsAmong(field,
                {M::kDeparturesFieldNumber, M::kAmendmentFieldNumber, M::kRuleReportFieldNumber}))
      return true;
    return field.is_repeated() && field.number() != M::kWarningsFieldNumber;
  });
  v1::Matching::GetReflection()->SwapFields(&left, &right, body);
}

// A release without overbooking has no use for `max_extra_seats`, nor one without reserves for
// `groups` and `open_seats_first`, and so cannot misread them. `most_placed` is in the stored order
// of the ties, and `rank_labels` change only the wording of messages.
int StoreFormatOf(const WireMarket& market) {
  bool has_unlisted = false;
  bool has_rule = !market.rest().shared_caps().empty();
  market.applicants().ForEachWithMoreThanAList([&](int32_t, const v1::Applicant& applicant) {
    has_rule |= !applicant.guaranteed_program().empty();
    has_unlisted |= applicant.unlisted_count() != 0;
  });
  if (has_unlisted) return 5;
  if (!market.rest().couples().empty()) return 4;
  market.programs().ForEachWithMoreThanAList([&](int32_t, const v1::Program& program) {
    has_rule |= !program.reserves().empty() || program.min_size() != 0 || program.has_reversion();
  });
  if (has_rule) return 3;
  const v1::IndependentLeavers& model = market.rest().leave_model().independent();
  return model.rate_spread() == 0 && !model.has_by_place() ? 1 : 2;
}

int StoreFormatOf(const v1::Matching& matching) {
  return matching.extra_seats().empty() && matching.departures().settled().empty() ? 1 : 2;
}

std::string MatchingFingerprint(const v1::Matching& matching) {
  // Stored fingerprints fix the form of these three.
  Sha256 hash;
  hash.AddString(matching.parent_matching()).AddString(Fingerprint(matching.departures()));
  for (const v1::Assignment& assignment : matching.assignments()) {
    hash.AddString(assignment.applicant()).AddString(assignment.program());
  }
  // Any other field counts only where it is set, which keeps those fingerprints as they are.
  const v1::Matching others = CopyOfFields(
      matching, FieldsWhere<v1::Matching>([](const auto& field) {
        return !IsDerived(field) && !IsAmong(field, {v1::Matching::kParentMatchingFieldNumber,
                                                     v1::Matching::kDeparturesFieldNumber,
                                                     v1::Matching::kAssignmentsFieldNumber});
      }));
  if (others.ByteSizeLong() > 0) hash.AddString(Fingerprint(others));
  return hash.Finish();
}

}  // namespace steadymatch::server
