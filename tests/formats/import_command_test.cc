// The spreadsheet flags, through the command itself.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "absl/strings/str_split.h"
#include "steadymatch/client/formats/files.h"
#include "steadymatch/client/formats/market_file.h"
#include "steadymatch/tests/support/process.h"

namespace steadymatch::formats {
namespace {

TEST(ImportCommandTest, PassesItsFlagsOnAndWritesNothingAfterAFault) {
  const support::TempDir folder;
  ASSERT_TRUE(
      WriteFileAtomically(folder / "a", "Student,x,y,z,Mark\nann,5,3,0,7\nbob,4,9,0,8\n").ok());
  ASSERT_TRUE(WriteFileAtomically(folder / "l", "Student,Probability\nann,5%\n").ok());
  support::Arguments command = {std::string(STEADYMATCH_BUILD_DIR) + "/steadymatch",
                                "import",
                                "--applicants",
                                folder / "a",
                                "--leave-probabilities",
                                folder / "l",
                                "--output",
                                folder / "market"};
  support::Process doubtful(command);
  EXPECT_EQ(doubtful.Wait(), 1);
  EXPECT_THAT(doubtful.output(), testing::HasSubstr("row 2, column D: does 0 mean"));
  EXPECT_FALSE(ReadFile(folder / "market").ok());

  const std::vector<std::string> flags = absl::StrSplit(
      "--unacceptable 0 --values ranks --applicant-values scores --applicant-columns x,y,z "
      "--merit-column Mark --default-capacity 2 --leavers independent --lottery-seed 7",
      ' ');
  command.insert(command.end(), flags.begin(), flags.end());
  EXPECT_THAT(support::OutputOf(command),
              testing::HasSubstr("3 programs with 6 seats, and 4 listed pairs"));
  v1::Market market;
  ASSERT_EQ(ReadMarketFile(folder / "market", market), absl::OkStatus());
  EXPECT_THAT(market.applicants(0).preferences(), testing::ElementsAre("x", "y"));
  EXPECT_THAT(market.programs(0).preferences(), testing::ElementsAre("bob", "ann"));
  EXPECT_EQ(market.leave_model().independent().applicants().at("ann"), 0.05);
  EXPECT_EQ(market.lottery_seed(), 7);
}

}  // namespace
}  // namespace steadymatch::formats
