#include "steadymatch/server/service/cache.h"

#include <atomic>
#include <future>

#include "steadymatch/tests/server/helpers.h"
#include "steadymatch/tests/support/process.h"

namespace steadymatch::server {
namespace {

struct Weight : Cache::Item {
  explicit Weight(size_t initial) : bytes(initial) {}
  size_t MemoryBytes() const override { return bytes; }

  size_t bytes;
};

class CacheTest : public testing::Test {
 protected:
  std::shared_ptr<Weight> Add(const std::string& key, size_t bytes) {
    auto item = std::make_shared<Weight>(bytes);
    Work work;
    EXPECT_OK(cache_.FindOrBuild(key, work, [&] { return Cache::Value(item); }));
    return item;
  }

  static bool Waits(const Work& work) {
    return support::Eventually([&] { return work.progress().stage.starts_with("Waiting"); });
  }

  Metrics metrics_;
  Cache cache_{100'000, metrics_};
};

TEST_F(CacheTest, DropsTheLeastRecentlyUsed) {
  for (const char* key : {"a", "b", "c"}) Add(key, 30'000);
  cache_.Find("a");
  Add("d", 30'000);
  EXPECT_EQ(cache_.Find("b"), nullptr);
  for (const char* key : {"a", "c", "d"}) EXPECT_NE(cache_.Find(key), nullptr) << key;
  EXPECT_NEAR(metrics_.cache_bytes.Value(), 95'000, 5'000);
}

TEST_F(CacheTest, WhatCannotFitEvictsNothingElse) {
  Add("small", 10);
  Add("huge", 200'000);
  EXPECT_EQ(cache_.Find("huge"), nullptr);
  EXPECT_NE(cache_.Find("small"), nullptr);
}

TEST_F(CacheTest, GrowthCounts) {
  Add("old", 40'000);
  Add("growing", 40'000)->bytes = 80'000;
  cache_.Remeasure("growing");
  EXPECT_EQ(cache_.Find("old"), nullptr);
  EXPECT_NE(cache_.Find("growing"), nullptr);
}

TEST_F(CacheTest, WaitersShareOneBuildEvenIfItCannotBeKeptOrOneOfThemGivesUp) {
  std::atomic<bool> give_up = false;
  Work builder;
  Work patient;
  Work impatient(1, [&] { return give_up ? absl::CancelledError("") : absl::OkStatus(); });
  const auto wait = [&](Work* work) {
    return cache_.FindOrBuild("key", *work, [] { return absl::InternalError("built twice"); });
  };
  std::future<absl::StatusOr<Cache::Value>> shared;
  const auto built = cache_.FindOrBuild("key", builder, [&] {
    shared = std::async(std::launch::async, wait, &patient);
    auto abandoned = std::async(std::launch::async, wait, &impatient);
    EXPECT_TRUE(Waits(patient) && Waits(impatient));
    give_up = true;
    EXPECT_THAT(abandoned.get(), FailsWith(Code::kCancelled, ""));
    return Cache::Value(std::make_shared<Weight>(200'000));
  });
  EXPECT_EQ(shared.get().value(), built.value());
}

TEST_F(CacheTest, AWaiterTakesOverFromABuilderThatFails) {
  for (const bool throws : {false, true}) {
    const std::string key = throws ? "thrown" : "cancelled";
    Work builder;
    Work waiter;
    std::future<absl::StatusOr<Cache::Value>> taken_over;
    const auto fail = [&]() -> absl::StatusOr<Cache::Value> {
      taken_over = std::async(std::launch::async, [&] {
        return cache_.FindOrBuild(key, waiter,
                                  [] { return Cache::Value(std::make_shared<Weight>(1)); });
      });
      EXPECT_TRUE(Waits(waiter));
      if (throws) throw std::bad_alloc();
      return absl::CancelledError("");
    };
    if (throws) {
      EXPECT_THROW(cache_.FindOrBuild(key, builder, fail).IgnoreError(), std::bad_alloc);
    } else {
      EXPECT_THAT(cache_.FindOrBuild(key, builder, fail), FailsWith(Code::kCancelled, ""));
    }
    EXPECT_OK(taken_over.get());
  }
}

}  // namespace

}  // namespace steadymatch::server
