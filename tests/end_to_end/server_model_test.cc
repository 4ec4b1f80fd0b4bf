// Seeded random calls against a model of the store that is two maps, with restarts in between.

#include <csignal>
#include <map>
#include <set>

#include "steadymatch/tests/end_to_end/server_helpers.h"
#include "steadymatch/tests/end_to_end/server_oracle.h"

namespace steadymatch::server {
namespace {

class ModelTest : public DatabaseTest {
 protected:
  struct Stored {
    const Oracle* oracle;
    std::map<std::string, v1::Matching> matchings;  // By name.
  };

  void Step() {
    id_ = Pick("m", 4);
    name_ = "markets/" + id_;
    const auto found = model_.find(name_);
    market_ = found == model_.end() ? nullptr : &found->second;
    matching_name_ = name_ + "/matchings/" + Pick("r", 3);
    const bool saved = market_ != nullptr && market_->matchings.contains(matching_name_);
    matching_ = saved ? &market_->matchings[matching_name_] : nullptr;

    constexpr std::array kSteps = {
        &ModelTest::CreateMarket,   &ModelTest::GetMarket,     &ModelTest::List,
        &ModelTest::DeleteMarket,   &ModelTest::CreateMarket,  &ModelTest::SolveAndSave,
        &ModelTest::RematchAndSave, &ModelTest::SolveAndSave,  &ModelTest::RematchAndSave,
        &ModelTest::GetMatching,    &ModelTest::DeleteMatching};
    step_ = random_() % kSteps.size();
    (this->*kSteps[step_])();
  }

  void Restart() {
    server_.Stop(random_() % 2 == 0 ? SIGTERM : SIGKILL);
    server_.Start();
    client_ = ClientOf(server_);
  }

  // A cache for about two of the markets.
  ServerProcess server_{{"--database", database_, "--cache-bytes", "20kB"}};
  std::set<Code> codes_seen_;
  std::set<size_t> steps_that_succeeded_;

 private:
  std::string Pick(const char* prefix, int count) {
    return prefix + std::to_string(random_() % count);
  }

  // Returns whether the call has succeeded, as it should.
  bool Expect(const absl::Status& status, Code code) {
    EXPECT_EQ(status.code(), code) << status;
    codes_seen_.insert(code);
    if (status.ok()) steps_that_succeeded_.insert(step_);
    return status.ok() && code == Code::kOk;
  }
  bool ExpectFound(const absl::Status& status, const void* modelled) {
    return Expect(status, modelled != nullptr ? Code::kOk : Code::kNotFound);
  }

  void CreateMarket() {
    const Oracle* oracle = &oracles_[random_() % oracles_.size()];
    const bool taken = model_.try_emplace(name_, oracle).first->second.oracle != oracle;
    Expect(client_.CreateMarket(Creating(id_, oracle->market())).status(),
           taken ? Code::kAlreadyExists : Code::kOk);
  }

  void GetMarket() {
    const auto market = client_.GetMarket(Named(name_));
    if (ExpectFound(market.status(), market_)) {
      EXPECT_THAT(Content(*market), SameMessage(market_->oracle->market()));
    }
  }

  void List() {
    const auto expect_names = [](const auto& listed, const auto& modelled) {
      EXPECT_TRUE(std::ranges::equal(listed, modelled, [](const auto& item, const auto& entry) {
        return item.name() == entry.first;
      }));
    };
    const std::string paging = Pick("page_size: ", 4);
    expect_names(client_.ListMarkets(Text{paging}).value(), model_);
    const auto matchings = client_.ListMatchings(Text{paging + " parent: '" + name_ + "'"});
    if (ExpectFound(matchings.status(), market_)) expect_names(*matchings, market_->matchings);
  }

  void DeleteMarket() {
    v1::DeleteMarketRequest request = Named(name_);
    request.set_force(random_() % 3 == 0);
    const absl::Status status = client_.DeleteMarket(request);
    if (market_ != nullptr && !market_->matchings.empty() && !request.force()) {
      Expect(status, Code::kFailedPrecondition);
    } else if (ExpectFound(status, market_)) {
      model_.erase(name_);
    }
  }

  void SolveAndSave() {
    const std::string id = Pick("r", 3);
    const auto result = client_.Solve(Solving(id_, id));
    if (market_ == nullptr) return void(Expect(result.status(), Code::kNotFound));
    ExpectSaved(result, id, market_->oracle->solution());
  }

  void RematchAndSave() {
    const std::string leaver = Pick("a", 8);
    const v1::RematchRequest request = Rematching(matching_name_, leaver, Pick("r", 3));
    const auto result = client_.Rematch(request);
    if (matching_ == nullptr) return void(Expect(result.status(), Code::kNotFound));
    ExpectSaved(result, request.matching_id(), market_->oracle->Repair(*matching_, request));
  }

  void ExpectSaved(const absl::StatusOr<v1::Matching>& result, const std::string& id,
                   const v1::Matching& right) {
    const auto kept = market_->matchings.try_emplace(name_ + "/matchings/" + id, right).first;
    const bool same = Essence(kept->second) == Essence(right);
    if (Expect(result.status(), same ? Code::kOk : Code::kAlreadyExists)) {
      EXPECT_THAT(Content(*result), SameMessage(kept->second));
    }
  }

  void GetMatching() {
    const auto matching = client_.GetMatching(Named(matching_name_));
    if (ExpectFound(matching.status(), matching_)) {
      EXPECT_THAT(Content(*matching), SameMessage(*matching_));
    }
  }

  void DeleteMatching() {
    if (ExpectFound(client_.DeleteMatching(Named(matching_name_)), matching_)) {
      market_->matchings.erase(matching_name_);
    }
  }

  const std::array<Oracle, 4> oracles_ = {Oracle(1), Oracle(2), Oracle(3), Oracle(4)};
  std::mt19937 random_{1};
  Client client_ = ClientOf(server_);
  std::map<std::string, Stored> model_;  // By name.

  // What this step is about, and what the model holds for it.
  size_t step_ = 0;
  std::string id_;
  std::string name_;
  std::string matching_name_;
  Stored* market_ = nullptr;
  const v1::Matching* matching_ = nullptr;
};

TEST_P(ModelTest, TheServerAgreesWithTheModel) {
  const int steps = Soaking() ? 10'000 : 500;
  double evictions = 0;
  for (int step = 1; step <= steps; ++step) {
    Step();
    ASSERT_FALSE(HasFailure()) << "at step " << step;
    if (step % 125 == 0) {
      evictions += server_.Metric("steadymatch_cache_evictions_total");
      Restart();
    }
  }
  EXPECT_GT(evictions, 0);
  EXPECT_THAT(steps_that_succeeded_, testing::SizeIs(11));
  EXPECT_THAT(codes_seen_,
              testing::UnorderedElementsAre(Code::kOk, Code::kNotFound, Code::kAlreadyExists,
                                            Code::kFailedPrecondition));
}

ON_EACH_DATABASE(ModelTest);

}  // namespace

}  // namespace steadymatch::server
