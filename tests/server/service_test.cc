// What each call promises, through gRPC.

#include "steadymatch/server/embedded.h"
#include "steadymatch/tests/server/helpers.h"
#include "steadymatch/tests/server/in_process.h"

namespace steadymatch::server {
namespace {

class ServiceTest : public testing::Test {
 protected:
  void SetUp() override { ASSERT_OK(server_->CreateMarket(Creating("m", market_))); }

  double Optima() const { return server_.metrics().computed_optima.Value(); }

  const v1::Market market_ = RandomMarket(1);
  InProcessServer server_;
};

TEST_F(ServiceTest, AMarketComesBackAsSubmittedOrInBrief) {
  v1::Market market = RandomMarket(2);
  const v1::Market settings = Text{
      "tie_break: TIE_BREAK_MULTIPLE_LOTTERY lottery_seed: 2 improve_ties: true norm: NORM_L1 "
      "cost_scale: COST_SCALE_RELATIVE applicant_weight: 0 program_weight: 2 most_placed: true "
      "search_effort: 0.5"};
  market.MergeFrom(settings);
  std::vector<const google::protobuf::FieldDescriptor*> fields;
  v1::Market::GetReflection()->ListFields(market, &fields);
  // All but the three that are output only, the shared caps and the couples.
  ASSERT_EQ(fields.size() + 5, v1::Market::descriptor()->field_count())
      << "a new setting belongs in this test and in the basic view";

  const v1::Market created = server_->CreateMarket(Creating("n", market)).value();
  EXPECT_EQ(created.name(), "markets/n");
  EXPECT_EQ(created.summary().applicant_count(), 8);
  EXPECT_TRUE(created.summary().has_tie_improvement());
  EXPECT_THAT(Content(created), SameMessage(settings));
  EXPECT_THAT(server_->GetMarket(Text{"name: 'markets/n' view: MARKET_VIEW_BASIC"}).value(),
              SameMessage(created));
  EXPECT_THAT(Content(server_->GetMarket(Named("markets/n")).value()), SameMessage(market));
}

TEST_F(ServiceTest, CreatingAgainNeedsTheSameContent) {
  const v1::Market stored = server_->GetMarket(Named("markets/m")).value();
  const v1::Market again = server_->CreateMarket(Creating("m", stored)).value();
  ASSERT_TRUE(stored.has_create_time());
  EXPECT_THAT(again.create_time(), SameMessage(stored.create_time()));
  EXPECT_THAT(server_->CreateMarket(Creating("m", RandomMarket(2))),
              FailsWith(Code::kAlreadyExists, "markets/m"));
}

TEST_F(ServiceTest, BadInputIsNamedAndStoresNothing) {
  v1::Market market = market_;
  market.mutable_applicants(3)->add_preferences("nowhere");
  EXPECT_THAT(server_->CreateMarket(Creating("bad", market)),
              FailsWith(Code::kInvalidArgument, "nowhere"));
  for (const std::string& id : {std::string(), std::string("a/b"), std::string("-a"),
                                std::string(64, 'a'), std::string("a\0b", 3)}) {
    EXPECT_THAT(server_->CreateMarket(Creating(id, market_)),
                FailsWith(Code::kInvalidArgument, "market_id"));
  }
  EXPECT_THAT(server_->CreateMarket(Text{"market_id: 'none'"}),
              FailsWith(Code::kInvalidArgument, "market"));
  EXPECT_THAT(server_->Solve(Text{"market: 'markets/m' nu: 2 matching_id: 'x'"}),
              FailsWith(Code::kInvalidArgument, "nu"));
  EXPECT_THAT(server_->Solve(Text{"inline_market {} matching_id: 'x'"}),
              FailsWith(Code::kInvalidArgument, "stored market"));
  EXPECT_THAT(server_->Solve({}), FailsWith(Code::kInvalidArgument, "inline_market"));
  EXPECT_THAT(server_->GetMarket(Named("m")), FailsWith(Code::kInvalidArgument, "markets/{"));
  EXPECT_THAT(server_->DeleteMatching(Named("markets/m")),
              FailsWith(Code::kInvalidArgument, "matchings/{"));
  EXPECT_THAT(server_->Rematch(Text{"market: 'markets/n' matching: 'markets/m/matchings/x'"}),
              FailsWith(Code::kInvalidArgument, "belongs to markets/m"));
  EXPECT_THAT(server_->ListMarkets(Text{"page_token: 'x'"}),
              FailsWith(Code::kInvalidArgument, "page_token"));
  EXPECT_THAT(server_->ListMarkets(Text{"page_size: -1"}),
              FailsWith(Code::kInvalidArgument, "page_size"));
  EXPECT_THAT(server_->ListMarkets().value(), testing::SizeIs(1));
  EXPECT_THAT(server_->ListMatchings(Text{"parent: 'markets/m'"}).value(), testing::IsEmpty());
}

TEST_F(ServiceTest, APreparedMarketComputesNoOptimumAgain) {
  const double prepared = Optima();
  EXPECT_GE(prepared, 8);
  ASSERT_OK(server_->Solve(Solving("m", "first")));
  ASSERT_OK(server_->Solve(Text{"market: 'markets/m' nu: 0.1"}));
  ASSERT_OK(server_->Solve(
      Text{"market: 'markets/m' leave_model {single {programs {key: 'p1' value: 0.5}}}"}));
  v1::RematchRequest rematch = Rematching("markets/m/matchings/first", "a1");
  rematch.set_policy(v1::REMATCH_POLICY_REOPTIMIZE);
  ASSERT_OK(server_->Rematch(rematch));
  ASSERT_OK(server_->CreateMarket(Creating("twin", market_)));
  EXPECT_EQ(Optima(), prepared);
  EXPECT_EQ(server_.metrics().preparation_seconds.Collect().histogram.sample_count, 1);
}

TEST_F(ServiceTest, AnInlineMarketComputesOnlyWhatItNeedsAndIsNotKept) {
  v1::SolveRequest request = Text{"leave_model {single {applicants {key: 'a1' value: 0.5}}}"};
  *request.mutable_inline_market() = RandomMarket(2);
  const double before = Optima();
  const double cached = server_.metrics().cache_bytes.Value();
  ASSERT_GT(cached, 0);
  ASSERT_OK(server_->Solve(request));
  EXPECT_THAT(Optima() - before, testing::AllOf(testing::Ge(1), testing::Le(2)));
  EXPECT_EQ(server_.metrics().cache_bytes.Value(), cached);
}

TEST_F(ServiceTest, RoundsFormATrailAndRememberTheirLeavers) {
  ASSERT_OK(server_->Solve(Solving("m", "r0")));
  v1::RematchRequest first = Rematching("markets/m/matchings/r0", "a1", "r1");
  first.set_changes_only(true);
  const v1::Matching changes = server_->Rematch(first).value();
  EXPECT_TRUE(changes.partial());
  EXPECT_THAT(changes.assignments(), testing::IsEmpty());

  const v1::Matching second = server_->Rematch(Rematching(changes.name(), "a2", "r2")).value();
  EXPECT_THAT(second.departures().applicants(), testing::ElementsAre("a1", "a2"));
  EXPECT_THAT(second.assignments(), testing::SizeIs(6));
  EXPECT_EQ(second.parent_matching(), "markets/m/matchings/r1");

  const v1::Matching saved = server_->GetMatching(Named(changes.name())).value();
  EXPECT_FALSE(saved.partial());
  EXPECT_THAT(saved.assignments(), testing::SizeIs(7));
  ASSERT_OK(server_->DeleteMatching(Named(changes.name())));
  EXPECT_THAT(server_->GetMatching(Named(second.name())).value(), SameMessage(second));

  const auto listed = server_->ListMatchings(Text{"parent: 'markets/m' page_size: 1"}).value();
  ASSERT_THAT(listed, testing::SizeIs(2));
  EXPECT_TRUE(listed[1].partial());
  EXPECT_THAT(listed[1].assignments(), testing::IsEmpty());
  EXPECT_EQ(listed[1].statistics().placed_count(), 6);
  EXPECT_THAT(listed[1].statistics(), SameMessage(second.statistics()));
}

TEST_F(ServiceTest, SavingAgainNeedsTheSameAssignmentsInAnyOrder) {
  const v1::Matching solved = server_->Solve(Solving("m", "x")).value();
  EXPECT_THAT(server_->Solve(Solving("m", "x")).value(), SameMessage(solved));
  v1::CreateMatchingRequest request = Text{"parent: 'markets/m' matching_id: 'x'"};
  *request.mutable_matching() = solved;
  request.mutable_matching()->mutable_assignments()->SwapElements(0, 5);
  EXPECT_OK(server_->CreateMatching(request));
  request.mutable_matching()->mutable_assignments()->RemoveLast();
  EXPECT_THAT(server_->CreateMatching(request), FailsWith(Code::kAlreadyExists, "matchings/x"));
  EXPECT_THAT(server_->GetMatching(Named(solved.name())).value(), SameMessage(solved));
}

TEST_F(ServiceTest, EverySaveAnswersWithWhatIsStored) {
  v1::SolveRequest solve = Solving("m", "x");
  solve.set_goal(v1::GOAL_APPLICANT_OPTIMAL);
  solve.set_nu(0.3);
  const v1::Matching first = server_->Solve(solve).value();
  EXPECT_EQ(first.score().nu(), 0.3);
  solve.set_nu(0.6);
  EXPECT_THAT(server_->Solve(solve).value(), SameMessage(first));
  v1::CreateMatchingRequest create = Text{"parent: 'markets/m' matching_id: 'x'"};
  *create.mutable_matching() = first;
  EXPECT_THAT(server_->CreateMatching(create).value(), SameMessage(first));

  v1::RematchRequest rematch = Rematching(first.name(), "a1", "y");
  rematch.set_policy(v1::REMATCH_POLICY_RELAXED);
  rematch.set_move_penalty(1e6);
  const v1::Matching repaired = server_->Rematch(rematch).value();
  rematch.clear_move_penalty();
  EXPECT_THAT(server_->Rematch(rematch).value(), SameMessage(repaired));
}

TEST_F(ServiceTest, ARepairThatWasSavedByAnotherCallStillListsItsChanges) {
  v1::RematchRequest rematch = Text{"market: 'markets/m' departures {programs: 'p1'}"};
  *rematch.mutable_inline_matching() = server_->Solve(Solving("m")).value();
  const v1::Matching repaired = server_->Rematch(rematch).value();
  ASSERT_GT(repaired.move_count(), 0);
  v1::CreateMatchingRequest create = Text{"parent: 'markets/m' matching_id: 'x'"};
  *create.mutable_matching() = repaired;
  ASSERT_OK(server_->CreateMatching(create));

  rematch.set_matching_id("x");
  const v1::Matching again = server_->Rematch(rematch).value();
  EXPECT_EQ(again.move_count(), repaired.move_count());
  EXPECT_EQ(again.changes_size(), repaired.changes_size());
}

TEST_F(ServiceTest, TheAnalysesTakeASavedMatching) {
  const v1::Matching solved = server_->Solve(Solving("m", "x")).value();
  ASSERT_THAT(solved.assignments(), testing::SizeIs(8));
  ASSERT_GE(solved.score().objective(), 8);
  const Text saved = {"matching: 'markets/m/matchings/x'"};
  EXPECT_NEAR(server_->Evaluate(saved).value().score().objective(), solved.score().objective(),
              1e-9);
  EXPECT_THAT(server_->AssessRisk(saved).value().programs(), testing::SizeIs(8));
  EXPECT_EQ(server_->Explain(Text{saved.text + " applicant: 'a0'"}).value().program(),
            solved.assignments(0).program());
  EXPECT_THAT(server_->TraceFrontier(Text{"market: 'markets/m'"}).value().segments(),
              testing::Not(testing::IsEmpty()));
}

TEST(ConcurrentCallsTest, ShareOnePreparation) {
  const support::TempDir folder;
  const v1::Market market = RandomMarket(3, 30);
  ASSERT_OK(InProcessServer(folder / "db")->CreateMarket(Creating("m", market)));

  const InProcessServer restarted(folder / "db", {.threads = 2, .concurrent_solves = 4});
  std::vector<absl::StatusOr<v1::Matching>> results(8);
  InParallel(8, [&](int i) { results[i] = restarted->Solve(Solving("m", "x")); });
  ASSERT_THAT(results[0].value().assignments(), testing::SizeIs(30));
  for (const auto& result : results) EXPECT_THAT(result.value(), SameMessage(results[0].value()));
  EXPECT_EQ(restarted.metrics().preparation_seconds.Collect().histogram.sample_count, 1);
}

TEST(EmbeddedServerTest, TakesWhatAServerWouldRefuse) {
  const auto embedded = EmbeddedServer::Start().value();
  const auto client = client::Client::FromChannel(embedded->channel()).value();
  v1::SolveRequest request;
  request.mutable_inline_market()->add_applicants()->set_id(std::string(5 << 20, 'a'));
  EXPECT_EQ(client.Solve(request).value().unplaced(0).size(), 5 << 20);
}

}  // namespace

}  // namespace steadymatch::server
