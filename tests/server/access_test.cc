#include "steadymatch/server/front/calls/access.h"

#include "steadymatch/tests/server/helpers.h"

namespace steadymatch::server {
namespace {

TEST(AccessTest, AKeyGivesItsRoleAndNothingLikeItDoes) {
  Access access;
  ASSERT_OK(access.RequireKeys(
      "# staff\r\nreader 0123456789abcdef portal\r\n\n\twriter  fedcba9876543210"));
  const Caller reader = access.Identify({"Bearer 0123456789abcdef"}).value();
  EXPECT_EQ(reader.name, "portal");
  EXPECT_THAT(reader.Require(Privilege::kWriter), FailsWith(Code::kPermissionDenied, "writer"));
  EXPECT_OK(access.Identify({"bearer fedcba9876543210"})->Require(Privilege::kWriter));
  for (const char* wrong :
       {"", "Bearer", "Bearer ", "0123456789abcdef", "Bearer 0123456789abcde",
        "Bearer 0123456789abcdef0", "Basic 0123456789abcdef", "Bearer portal"}) {
    EXPECT_THAT(access.Identify({wrong}), FailsWith(Code::kUnauthenticated, "key")) << wrong;
  }
}

TEST(AccessTest, AFaultyKeysFileIsRefusedWithoutBeingQuoted) {
  for (const char* line : {"secret-secret-secret", "admin secret-secret-secret", "reader secret",
                           "reader secret-secret-secret two names", "writer first-secret-of-two"}) {
    const absl::Status status =
        Access().RequireKeys(std::string("reader first-secret-of-two\n") + line);
    EXPECT_THAT(status, FailsWith(Code::kInvalidArgument, "line 2"));
    EXPECT_THAT(status.ToString(), testing::Not(testing::HasSubstr("secret")));
  }
  EXPECT_THAT(Access().RequireKeys("# none yet\n"), FailsWith(Code::kInvalidArgument, "no key"));
}

TEST(AccessTest, OnlyLoopbackMayGoWithoutAuthentication) {
  for (const char* local : {"127.0.0.1:1", "127.8.9.1:0", "localhost:1", "[::1]:1", "unix:/x"}) {
    EXPECT_OK(CheckExposure(local, Access(), false)) << local;
  }
  Access guarded;
  guarded.RequireCertificate();
  for (const char* exposed : {"0.0.0.0:1", "[::]:1", ":1", "192.0.2.1:1", "127.example:1",
                              "localhost.example:1", "127.0.0.1.example:1", "dns:///localhost:1"}) {
    EXPECT_THAT(CheckExposure(exposed, Access(), false),
                FailsWith(Code::kFailedPrecondition, "--behind-auth-proxy"));
    EXPECT_OK(CheckExposure(exposed, Access(), true));
    EXPECT_OK(CheckExposure(exposed, guarded, false));
  }
}

}  // namespace

}  // namespace steadymatch::server
