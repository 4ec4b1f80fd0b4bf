// The store's contract, on both databases.

#include "steadymatch/server/store/store.h"

#include <sys/stat.h>

#include <atomic>
#include <csignal>

#include "absl/cleanup/cleanup.h"
#include "steadymatch/core/base/reason.h"
#include "steadymatch/server/store/schema.h"
#include "steadymatch/tests/server/databases.h"
#include "steadymatch/tests/server/helpers.h"

namespace steadymatch::server {
namespace {

class StoreTest : public DatabaseTest {
 protected:
  Record Put(const RecordName& name, const std::string& body, const std::string& parent = "") {
    return store_.Insert({name, parent, "head of " + name.id}, body, patient).value();
  }

  std::vector<std::string> Ids(const RecordName& after, int limit) {
    const std::vector<Record> records = store_.List(after, limit, patient).value();
    std::vector<std::string> ids(records.size());
    std::ranges::transform(records, ids.begin(), [](const Record& item) { return item.name.id; });
    return ids;
  }

  const RecordName name_ = {"shelf", "one"};
  Store store_{BackendAt(database_)};
};

TEST_P(StoreTest, KeepsAnyBytesOfAnySize) {
  for (const int size : {0, 1, 4 << 20, (9 << 20) + 1}) {
    std::string body(size, '\0');
    for (int i = 0; i < size; i += 97) body[i] = static_cast<char>(i / 7);
    const RecordName name = {"it's; --", std::to_string(size)};
    ASSERT_OK(store_.Insert({.name = name, .head = body.substr(0, 300)}, body, patient));

    Store reopened(BackendAt(database_));
    const Record record = reopened.Find(name, patient).value();
    EXPECT_EQ(record.head, body.substr(0, 300));
    EXPECT_TRUE(reopened.ReadBody(record, patient).value() == body) << size;
  }
}

TEST_P(StoreTest, ListsOneCollectionInByteOrder) {
  for (const char* id : {"b", "a.1", "B", "a-2", "a"}) Put({"shelf", id}, "");
  Put({"other", "c"}, "");
  EXPECT_THAT(Ids({"shelf", ""}, 9), testing::ElementsAre("B", "a", "a-2", "a.1", "b"));
  EXPECT_THAT(Ids({"shelf", "a"}, 2), testing::ElementsAre("a-2", "a.1"));
}

TEST_P(StoreTest, OneOfManyWritersWinsAndAllLearnWhich) {
  ASSERT_OK(store_.Check(patient));
  std::vector<absl::StatusOr<Record>> results(8);
  InParallel(8, [&](int i) {
    results[i] =
        store_.Insert({.name = name_, .head = std::to_string(i)}, std::to_string(i), patient);
  });
  const Record winner = store_.Find(name_, patient).value();
  for (const auto& result : results) EXPECT_EQ(result.value().version, winner.version);
  EXPECT_EQ(store_.ReadBody(winner, patient).value(), winner.head);
}

TEST_P(StoreTest, ARecreatedRecordIsNotTheOldOne) {
  const Record old = Put(name_, "same");
  ASSERT_OK(store_.Delete(name_, false, patient));
  EXPECT_THAT(store_.Delete(name_, false, patient), FailsWith(Code::kNotFound, "shelf/one"));
  Put(name_, "same");
  EXPECT_THAT(store_.ReadBody(old, patient), FailsWith(Code::kNotFound, "shelf/one"));
  EXPECT_THAT(store_.Insert({{"notes", "late"}, old.version}, "", patient),
              FailsWith(Code::kAborted, ""));
}

TEST_P(StoreTest, NothingIsCommittedForACallerWhoLeavesAtAnyMoment) {
  Put(name_, "body");
  const RecordName other = {"shelf", "other"};
  const auto until_it_succeeds = [&](const auto& write) {
    const std::vector<std::string> before = Ids({"shelf", ""}, 9);
    int polls_allowed = 0;
    for (;; ++polls_allowed) {
      // The caller is found gone by one of the polls that come before each statement.
      int polls = 0;
      Work leaving(
          1, [&] { return polls++ == polls_allowed ? absl::CancelledError() : absl::OkStatus(); });
      if (write(leaving).ok()) return polls_allowed;
      if (Ids({"shelf", ""}, 9) != before) {
        EXPECT_TRUE(OnPostgres()) << "only there can a caller leave during the commit itself";
        return polls_allowed;
      }
    }
  };
  EXPECT_GE(until_it_succeeds([&](Work& work) { return store_.Insert({other}, "body", work); }), 5);
  EXPECT_GE(until_it_succeeds([&](Work& work) { return store_.Delete(name_, true, work); }), 7);
  EXPECT_THAT(Ids({"shelf", ""}, 9), testing::ElementsAre("other"));
}

TEST_P(StoreTest, ARecordIsDeletedWhateverTimeItsVersionHolds) {
  for (const std::string version :
       {"without a time", "from a clock that ran ahead-9000000000000000"}) {
    Put(name_, "");
    RunSql(database_, {"UPDATE steadymatch_records SET version = $1", {version}});
    EXPECT_OK(store_.Delete(name_, false, patient));
    EXPECT_THAT(Ids({"shelf", ""}, 1), testing::IsEmpty());
  }
}

TEST_P(StoreTest, DependentsGoOnlyWhenAsked) {
  Put({"notes", "first"}, "text", Put(name_, "text").version);
  EXPECT_THAT(store_.Delete(name_, false, patient), FailsWith(Code::kFailedPrecondition, "force"));
  EXPECT_OK(store_.Find(name_, patient));
  EXPECT_OK(store_.Delete(name_, true, patient));
  EXPECT_THAT(RunSql(database_, {"SELECT id FROM steadymatch_records UNION ALL "
                                 "SELECT version FROM steadymatch_chunks"}),
              testing::IsEmpty());
}

TEST_P(StoreTest, ForcedDeletionOutrunsNewDependents) {
  const Record parent = Put(name_, "");
  std::atomic<int> added = 0;
  InParallel(4, [&](int thread) {
    if (thread == 0) {
      EXPECT_TRUE(support::Eventually([&] { return added > 10; }));
      EXPECT_THAT(Ids({"notes", ""}, 1), testing::SizeIs(1));
      EXPECT_OK(store_.Delete(name_, true, patient));
      return;
    }
    for (int number = 0; number < 2000; number = ++added) {
      const RecordName name = {"notes", std::to_string(4 * number + thread)};
      if (!store_.Insert({name, parent.version}, "", patient).ok()) break;
    }
  });
  EXPECT_THAT(Ids({"notes", ""}, 1), testing::IsEmpty());
}

TEST_P(StoreTest, DamageAnywhereIsDataLossAndCanBeDeleted) {
  for (const char* damage :
       {"UPDATE steadymatch_records SET head = checksum",
        "UPDATE steadymatch_records SET body_size = 999999999999",
        "UPDATE steadymatch_records SET body_checksum = checksum",
        "UPDATE steadymatch_records SET checksum = body_checksum",
        "UPDATE steadymatch_chunks SET data = 'bodY'", "UPDATE steadymatch_chunks SET data = 'bo'",
        "UPDATE steadymatch_chunks SET data = ''", "DELETE FROM steadymatch_chunks"}) {
    Put(name_, "body");
    RunSql(database_, {damage});
    const absl::StatusOr<Record> record = store_.Find(name_, patient);
    EXPECT_THAT(record.ok() ? store_.ReadBody(*record, patient).status() : record.status(),
                FailsWith(Code::kDataLoss, "shelf/one"))
        << damage;
    EXPECT_OK(store_.Delete(name_, false, patient));
  }
}

TEST_P(StoreTest, ANewerFormatIsRefusedUntouched) {
  RunSql(database_, {"CREATE TABLE steadymatch_format (format INTEGER)"});
  const std::string newer = std::to_string(kLatestStoreFormat + 1);
  RunSql(database_, {"INSERT INTO steadymatch_format VALUES (" + newer + ")"});
  const std::string file = support::ContentOf(database_);
  EXPECT_THAT(store_.Check(patient), FailsWith(Code::kFailedPrecondition, "format " + newer));
  EXPECT_THAT(store_.Insert({name_}, "", patient),
              FailsWith(Code::kFailedPrecondition, "newer release"));
  EXPECT_TRUE(support::ContentOf(database_) == file);
  EXPECT_EQ(file.empty(), OnPostgres());
  EXPECT_EQ(RunSql(database_, {"SELECT CAST(format AS TEXT) FROM steadymatch_format"}),
            Rows{{newer}});
  EXPECT_EQ(RunSql(database_, {BackendAt(database_).dialect.list_tables}),
            Rows{{"steadymatch_format"}});
}

TEST_P(StoreTest, TheFormatRisesOnlyWithARecordThatNeedsIt) {
  const auto format = [&] {
    return RunSql(database_, {"SELECT CAST(format AS TEXT) FROM steadymatch_format"});
  };
  ASSERT_OK(store_.Insert({name_}, "", patient));
  EXPECT_FALSE(store_.Insert({name_}, "", patient, /*format=*/2)->is_new);
  EXPECT_EQ(format(), Rows{{"1"}});
  ASSERT_OK(store_.Insert({{"shelf", "two"}}, "", patient, /*format=*/2));
  ASSERT_OK(store_.Insert({{"shelf", "three"}}, "", patient));
  EXPECT_EQ(format(), Rows{{"2"}});
  EXPECT_OK(store_.Check(patient));
}

TEST_P(StoreTest, ManyCanSetUpOneDatabaseAtOnce) {
  InParallel(4, [&](int) {
    const absl::Status status = Store(BackendAt(database_)).Check(patient);
    // SQLite does not wait for the lock that it needs to change its journal.
    EXPECT_TRUE(status.ok() || (!OnPostgres() && absl::IsUnavailable(status))) << status;
  });
  EXPECT_OK(store_.Check(patient));
}

TEST_P(StoreTest, ALockThatIsHeldTooLongIsUnavailable) {
  Store impatient(BackendAt(database_, {.timeout_seconds = 1}));
  ASSERT_OK(impatient.Check(patient));
  auto holder = BackendAt(database_).connect().value();
  ASSERT_OK(holder->Execute({OnPostgres() ? "BEGIN" : "BEGIN IMMEDIATE"}));
  if (OnPostgres()) {
    ASSERT_OK(holder->Execute({"LOCK steadymatch_chunks"}));
  }
  EXPECT_THAT(impatient.Insert({name_}, "body", patient), FailsWith(Code::kUnavailable, ""));
  holder = nullptr;
  EXPECT_THAT(store_.Find(name_, patient), FailsWith(Code::kNotFound, ""));
  EXPECT_TRUE(support::Eventually([&] { return impatient.Insert({name_}, "body", patient).ok(); }));
}

ON_EACH_DATABASE(StoreTest);

TEST(SqliteTest, TheFileIsPrivateAndDurable) {
  const support::TempDir folder;
  const std::string file = folder / "new.db";
  ASSERT_OK(Store(SqliteBackend(file)).Check(patient));
  struct stat facts = {};
  ASSERT_EQ(stat(file.c_str(), &facts), 0);
  EXPECT_EQ(facts.st_mode & 0777, 0600);
  EXPECT_EQ(RunSql(file, {"PRAGMA journal_mode"}), Rows{{"wal"}});
  EXPECT_EQ(RunSql(file, {"PRAGMA synchronous"}), Rows{{"2"}});
}

TEST(SqliteTest, AnotherKindOfFileIsLeftAlone) {
  const support::TempDir folder;
  const std::string text(5000, 'x');
  const std::string file = folder.Write("market.json", text);
  EXPECT_THAT(Store(SqliteBackend(file)).Check(patient),
              FailsWith(Code::kDataLoss, "not a database"));
  EXPECT_EQ(support::ContentOf(file), text);
}

TEST(PostgresTest, AFrozenServerTimesOut) {
  const auto connection =
      BackendAt(support::Postgres::Shared().NewDatabase(), {.timeout_seconds = 1})
          .connect()
          .value();
  const pid_t backend =
      std::stoi(connection->Execute({"SELECT pg_backend_pid()::text"}).value()[0][0]);
  ASSERT_EQ(kill(backend, SIGSTOP), 0);
  const absl::Cleanup thaw = [backend] { kill(backend, SIGCONT); };
  EXPECT_THAT(connection->Execute({"SELECT ''"}), FailsWith(Code::kUnavailable, "did not answer"));
  EXPECT_FALSE(connection->Reset());
}

TEST(PostgresTest, ConnectionsThatDiedInThePoolAreReplacedUnnoticed) {
  const std::string database = support::Postgres::Shared().NewDatabase();
  Store store(BackendAt(database));
  ASSERT_OK(store.Check(patient));
  EXPECT_EQ(RunSql(database, {"SELECT pg_terminate_backend(pid, 60000)::text FROM pg_stat_activity"
                              " WHERE datname = current_database() AND pid <> pg_backend_pid()"}),
            Rows{{"true"}});
  EXPECT_OK(store.Insert({{"shelf", "one"}}, "body", patient));
}

TEST(PostgresTest, CommitsAreSynchronousAndAFullDiskIsNamed) {
  const std::string database = support::Postgres::Shared().NewDatabase();
  const auto connection =
      BackendAt(database + "?options=-csynchronous_commit%3Doff").connect().value();
  EXPECT_EQ(connection->Execute({"SHOW synchronous_commit"}).value(), Rows{{"on"}});
  EXPECT_EQ(ReasonOf(connection->Execute({"DO $$ BEGIN RAISE disk_full; END $$"}).status()),
            "DISK_FULL");
}

TEST(PostgresTest, NoPieceOfAPasswordIsShown) {
  for (const char* url :
       {"postgresql://u:secret@127.0.0.1/db", "postgres://127.0.0.1?password=secret",
        "postgresql://u:x@secret@127.0.0.1/db", "postgresql://u:secret/x@[::1]/db",
        "postgresql://u:secret%zz@127.0.0.1", "postgresql://u:secret@[::1"}) {
    const absl::StatusOr<Backend> backend = PostgresBackend(url);
    EXPECT_THAT(
        backend.ok() ? backend->description : backend.status().ToString(),
        testing::AllOf(testing::ContainsRegex("database 127.0.0.1/|not a valid PostgreSQL URL"),
                       testing::Not(testing::HasSubstr("secret"))));
  }
}

}  // namespace

}  // namespace steadymatch::server
