// Sends requests through validation and on into Solve and Rematch. Whatever they hold, the answer
// must be INVALID_ARGUMENT, or a matching that is valid and, unless relaxed, stable.
//
// Random bytes seldom spell a market whose ids agree. So the input is read as choices that build a
// nearly valid request, and then as wire bytes to append to it. The bytes are handed over to the
// gate's own reader, so that they are freed when the server would free them.

#include <fuzzer/FuzzedDataProvider.h>

#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <limits>
#include <string>
#include <utility>

#include "google/protobuf/stubs/logging.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/front/calls/wire_message.h"
#include "steadymatch/server/service/service.h"
#include "steadymatch/server/service/unknown_fields.h"
#include "steadymatch/server/store/sqlite.h"

namespace steadymatch::server {
namespace {

class RequestMaker {
 public:
  RequestMaker(const uint8_t* data, size_t size) : input_(data, size) {}

  v1::SolveRequest Solve() {
    v1::SolveRequest request;
    v1::Market& market = *request.mutable_inline_market();
    applicants_ = 6 - Below(7);
    programs_ = 4 - Below(5);
    for (int i = 0; i < applicants_; ++i) {
      Fill(*market.add_applicants(), Id('a', i), 'p', programs_);
    }
    for (int i = 0; i < programs_; ++i) {
      Fill(*market.add_programs(), Id('p', i), 'a', applicants_);
      market.mutable_programs(i)->set_capacity(Capacity());
    }
    Fill(*market.mutable_leave_model());
    market.set_tie_break(Enum<v1::TieBreak>(v1::TieBreak_ARRAYSIZE));
    market.set_norm(Enum<v1::Norm>(v1::Norm_ARRAYSIZE));
    market.set_cost_scale(Enum<v1::CostScale>(v1::CostScale_ARRAYSIZE));
    market.set_improve_ties(Below(4) == 1);
    if (Below(4) == 1) market.set_applicant_weight(Number(Below(3)));
    if (Below(4) == 1) market.set_program_weight(Number(Below(3)));
    request.set_nu(Number(Below(5) / 4.0));
    request.set_goal(Enum<v1::Goal>(v1::Goal_ARRAYSIZE));
    request.set_relaxed(Below(3) == 1);
    request.set_nearest_optimum(Below(8) == 1);
    if (Below(8) == 1) request.set_overbook_risk(Number(0.5));
    market.set_most_placed(Below(6) == 1);
    if (Below(2) == 1) AddRules(market);
    if (Below(4) == 1) AddCouples(market);
    return request;
  }

  v1::RematchRequest Rematch(const v1::Market& market, const v1::Matching& published) {
    v1::RematchRequest request;
    *request.mutable_inline_market() = market;
    *request.mutable_inline_matching() = published;
    if (Below(4) == 1) {
      v1::Assignment& extra = *request.mutable_inline_matching()->add_assignments();
      extra.set_applicant(Applicant());
      extra.set_program(Program());
    }
    v1::Departures& departures = *request.mutable_departures();
    AddLeavers(departures);
    if (Below(3) == 1) (*departures.mutable_capacities())[Program()] = Capacity();
    request.set_policy(Enum<v1::RematchPolicy>(v1::RematchPolicy_ARRAYSIZE));
    if (Below(4) == 1) request.set_move_penalty(Number(Below(9)));
    if (Below(4) == 1) departures.add_settled(Applicant());
    if (request.policy() == v1::REMATCH_POLICY_WAITING_LIST) {
      request.set_waiting_order(Enum<v1::WaitingOrder>(v1::WaitingOrder_ARRAYSIZE));
    }
    request.set_amended(Below(4) == 1);
    return request;
  }

  std::string BytesOf(const google::protobuf::Message& request) {
    std::string bytes = request.SerializeAsString();
    if (Below(8) == 1) bytes += input_.ConsumeRandomLengthString();
    return bytes;
  }

 private:
  int Below(int count) { return count < 2 ? 0 : input_.ConsumeIntegralInRange(0, count - 1); }
  bool Rarely() { return Below(256) == 77; }

  template <typename Type>
  Type Enum(int count) {
    return static_cast<Type>(Rarely() ? count : Below(count));
  }
  double Number(double usual) {
    constexpr double kInfinity = std::numeric_limits<double>::infinity();
    constexpr double kNan = std::numeric_limits<double>::quiet_NaN();
    return Rarely()
               ? input_.PickValueInArray({-1.0, 1e-7, 1e-300, 1e3, 1e6, 1e300, kInfinity, kNan})
               : usual;
  }
  int32_t Capacity() { return Rarely() ? input_.ConsumeIntegral<int32_t>() : (1 + Below(4)) % 4; }
  std::string Id(char side, int number) {
    return Rarely() ? input_.ConsumeRandomLengthString(4) : side + std::to_string(number);
  }
  std::string Applicant() { return Id('a', Below(applicants_)); }
  std::string Program() { return Id('p', Below(programs_)); }

  template <typename Agent>
  void Fill(Agent& agent, const std::string& id, char other_side, int others) {
    agent.set_id(id);
    const bool has_costs = Below(2) == 1;
    double cost = 0;
    for (int i = others - Below(others + 1); i > 0; --i) {
      agent.add_preferences(Id(other_side, i - 1));
      const int last = agent.preferences_size() - 1;
      agent.mutable_preferences()->SwapElements(Below(last + 1), last);
      if (has_costs) agent.add_costs(cost = Number(cost + Below(3) * 0.75));
    }
    if (Below(4) == 1) agent.set_unmatched_cost(Number(Below(5)));
  }

  void Fill(v1::LeaveModel& model) {
    const int kind = Below(3);
    for (int i = Below(4); i > 0; --i) {
      const double probability = Number(Below(4) / 16.0);
      if (kind == 0) {
        (*model.mutable_single()->mutable_applicants())[Applicant()] = probability;
        (*model.mutable_single()->mutable_programs())[Program()] = probability / 2;
      } else if (kind == 1) {
        v1::Scenario& scenario = *model.mutable_joint()->add_scenarios();
        scenario.set_probability(probability);
        AddLeavers(scenario);
      } else {
        v1::IndependentLeavers& independent = *model.mutable_independent();
        if (Below(4) == 1) {
          independent.mutable_by_place()->add_choices(probability);
        } else {
          independent.set_default_applicant_probability(probability);
        }
        if (Below(4) == 1) (*independent.mutable_applicants())[Applicant()] = probability;
        if (Below(4) == 1) independent.set_rate_spread(Number(0.5));
        independent.set_samples(1 + Below(5));
      }
    }
  }

  void AddRules(v1::Market& market) {
    for (v1::Applicant& applicant : *market.mutable_applicants()) {
      if (Below(2) == 1) applicant.add_groups(Id('g', Below(2)));
      if (Below(8) == 1) applicant.set_guaranteed_program(Program());
    }
    const bool has_cap = Below(3) == 1;
    if (has_cap) {
      Fill(*market.add_shared_caps(), "c", 'a', applicants_);
      market.mutable_shared_caps(0)->set_capacity(Capacity());
    }
    for (v1::Program& program : *market.mutable_programs()) {
      if (Below(4) == 1) program.set_min_size(Capacity());
      if (has_cap && Below(2) == 1) {
        market.mutable_shared_caps(0)->add_programs(program.id());
        program.clear_preferences();
        program.clear_costs();
        program.clear_unmatched_cost();
      }
      if (!has_cap) AddReservesAndReversion(program);
    }
  }

  void AddCouples(v1::Market& market) {
    for (int first = 0; first + 1 < applicants_ && Below(3) != 1; first += 2) {
      v1::Couple& couple = *market.add_couples();
      couple.set_first(market.applicants(first).id());
      couple.set_second(market.applicants(first + 1).id());
      for (const int member : {first, first + 1}) {
        market.mutable_applicants(member)->clear_preferences();
        market.mutable_applicants(member)->clear_costs();
        market.mutable_applicants(member)->clear_unmatched_cost();
      }
      for (int i = Below(4); i > 0; --i) {
        v1::ProgramPair& pair = *couple.add_preferences();
        if (Below(6) != 1) pair.set_first(Program());
        if (Below(6) != 1) pair.set_second(Program());
      }
    }
  }

  void AddReservesAndReversion(v1::Program& program) {
    for (int i = Below(3); i > 0; --i) {
      v1::Reserve& reserve = *program.add_reserves();
      reserve.set_group(Id('g', i - 1));
      reserve.set_seats(Capacity());
      reserve.set_exclusive(Below(3) == 1);
    }
    program.set_open_seats_first(Below(2) == 1);
    if (Below(4) != 1) return;
    program.mutable_reversion()->set_program(Program());
    program.mutable_reversion()->set_seats(Capacity());
  }

  template <typename Leavers>
  void AddLeavers(Leavers& leavers) {
    for (int i = Below(3); i > 0; --i) leavers.add_applicants(Applicant());
    if (Below(3) == 1) leavers.add_programs(Program());
  }

  FuzzedDataProvider input_;
  int applicants_ = 0;
  int programs_ = 0;
};

void Require(bool condition, const google::protobuf::Message& request, const absl::Status& status) {
  if (condition) return;
  std::cerr << request.DebugString() << "gave " << status << "\n";
  std::abort();
}

// Leaves in `request` what Protobuf makes of the bytes.
template <typename Request>
absl::StatusOr<v1::Matching> Call(
    absl::StatusOr<v1::Matching> (Service::*handler)(Request&, const WireMarket&, Work&),
    const std::string& bytes, Request& request) {
  static Metrics metrics;
  static Store store(SqliteBackend(kInMemory));
  static Service service(store, {.scenario_work = 500 * 10'000}, /*cache_bytes=*/0, metrics);
  Work work;
  Request rest;
  WireMessage received = {.bytes = Packed(bytes)};
  ASSIGN_OR_RETURN(const WireMarket given, received.ParseInto(rest, work));
  Require(request.ParseFromString(bytes), rest,
          absl::InternalError("a market from bytes that Protobuf refuses"));
  RETURN_IF_ERROR(RefuseUnknownFields(rest, given));
  if constexpr (requires { rest.changes_only(); }) rest.set_changes_only(false);
  return (service.*handler)(rest, given, work);
}

// Returns whether there is a result.
template <typename Request>
bool CheckAnswer(const Request& request, const absl::StatusOr<v1::Matching>& result, bool stable) {
  const absl::Status& status = result.status();
  if (!status.ok()) {
    Require(absl::IsInvalidArgument(status) || absl::IsNotFound(status), request, status);
    return false;
  }
  Work work;
  const auto market = LoadMarket(WireMarket::Of(request.inline_market()).value(), {}, work).value();
  const absl::StatusOr<LoadedMatching> matching = LoadMatching(*market, *result);
  Require(matching.ok(), request, matching.status());
  if (result->has_couple_search())
    stable = result->couple_search().verdict() == v1::COUPLE_VERDICT_STABLE;
  Require(!stable || DescribeMatching(*market, *matching).statistics().blocking_pair_count() == 0,
          request, absl::InternalError("a blocking pair"));
  return true;
}

// Returns whether every call had a result.
bool Fuzz(const uint8_t* data, size_t size) {
  const google::protobuf::LogSilencer silence;
  RequestMaker maker(data, size);

  v1::SolveRequest solve = maker.Solve();
  const absl::StatusOr<v1::Matching> solved = Call(&Service::Solve, maker.BytesOf(solve), solve);
  if (!CheckAnswer(solve, solved, !solve.relaxed())) return false;
  v1::Matching published = *solved;
  for (int round = 0; round < 2; ++round) {
    v1::RematchRequest rematch = maker.Rematch(solve.inline_market(), published);
    const absl::StatusOr<v1::Matching> repaired =
        Call(&Service::Rematch, maker.BytesOf(rematch), rematch);
    const bool waits_by_default = !rematch.inline_matching().extra_seats().empty() ||
                                  !rematch.inline_market().shared_caps().empty() ||
                                  !rematch.inline_market().couples().empty();
    const bool restores_stability = rematch.policy() == v1::REMATCH_POLICY_UNSPECIFIED
                                        ? !waits_by_default
                                        : rematch.policy() <= v1::REMATCH_POLICY_REOPTIMIZE;
    if (!CheckAnswer(rematch, repaired, restores_stability)) return false;
    published = *repaired;
  }
  return true;
}

}  // namespace

}  // namespace steadymatch::server

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const bool answered = steadymatch::server::Fuzz(data, size);
  // Refusing everything must not pass. libFuzzer starts with no bytes, which make valid requests.
  if (size == 0 && !answered) std::abort();
  return 0;
}
