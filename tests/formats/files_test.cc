#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <sys/resource.h>

#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <string>

#include "steadymatch/client/formats/files.h"
#include "steadymatch/client/formats/import.h"
#include "steadymatch/client/formats/market_file.h"

namespace steadymatch::formats {
namespace {

namespace fs = std::filesystem;

class FilesTest : public testing::Test {
 protected:
  void SetUp() override { ASSERT_NE(mkdtemp(folder_.data()), nullptr); }
  void TearDown() override { fs::remove_all(folder_); }

  std::string Path(const char* name) const { return folder_ + "/" + name; }
  auto FileCount() const { return std::distance(fs::directory_iterator(folder_), {}); }

 private:
  std::string folder_ = testing::TempDir() + "formats-XXXXXX";
};

TEST_F(FilesTest, ReplacesThroughALinkAndKeepsPermissions) {
  ASSERT_TRUE(WriteFileAtomically(Path("file"), "old").ok());
  const fs::perms permissions = fs::perms::owner_all | fs::perms::group_read;
  fs::permissions(Path("file"), permissions);
  fs::create_symlink("file", Path("link"));
  ASSERT_TRUE(WriteFileAtomically(Path("link"), "new").ok());
  EXPECT_EQ(ReadFile(Path("file")).value_or(""), "new");
  EXPECT_EQ(fs::status(Path("file")).permissions(), permissions);
  EXPECT_EQ(FileCount(), 2);
}

TEST_F(FilesTest, AWriteThatFailsHalfwayLeavesTheOldFile) {
  ASSERT_TRUE(WriteFileAtomically(Path("file"), "old").ok());
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit small{10, usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  const absl::Status status = WriteFileAtomically(Path("file"), std::string(100, 'x'));
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);
  EXPECT_FALSE(status.ok());
  EXPECT_EQ(ReadFile(Path("file")).value_or(""), "old");
  EXPECT_EQ(FileCount(), 1);
}

TEST_F(FilesTest, ErrorsNameTheFile) {
  EXPECT_EQ(ReadFile(Path("none")).status(),
            absl::NotFoundError("cannot read " + Path("none") + ": No such file or directory"));
  EXPECT_FALSE(ReadFile(Path("")).ok());
  EXPECT_FALSE(WriteFileAtomically(Path("none/file"), "").ok());
  EXPECT_EQ(FileCount(), 0);
}

TEST_F(FilesTest, TheExampleSheetsMakeAMarketFile) {
  const std::string examples = STEADYMATCH_SOURCE_DIR "/examples/sheets/";
  v1::Market market;
  Account account;
  ASSERT_EQ(
      ImportMarket({{examples + "students.csv"}, {examples + "projects.csv"}}, market, account),
      absl::OkStatus());
  EXPECT_EQ(account.notes.back(),
            "read 8 applicants, 4 programs with 8 seats, and 22 listed pairs");
  EXPECT_THAT(account.warnings, testing::IsEmpty());
  ASSERT_TRUE(WriteFileAtomically(Path("market.json"), MarketToJson(market)).ok());
  v1::Market copy;
  ASSERT_EQ(ReadMarketFile(Path("market.json"), copy), absl::OkStatus());
  EXPECT_EQ(copy.DebugString(), market.DebugString());
}

}  // namespace
}  // namespace steadymatch::formats
