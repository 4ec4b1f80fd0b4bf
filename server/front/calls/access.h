// Who may call, and what they may do.

#ifndef STEADYMATCH_SERVER_FRONT_CALLS_ACCESS_H_
#define STEADYMATCH_SERVER_FRONT_CALLS_ACCESS_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace steadymatch::server {

// What the keys file calls a role.
enum class Privilege {
  kReader,  // May read and compute.
  kWriter,  // May also store and delete.
};

struct Caller {
  std::string name;  // For the log; empty where callers are not told apart.
  Privilege privilege = Privilege::kWriter;

  absl::Status Require(Privilege needed) const;
};

// What a call shows of who makes it.
struct Credentials {
  std::string authorization;  // The metadata of that name.
  bool has_certificate = false;
  std::string certificate_name;
};

class Access {
 public:
  // Lets everyone do everything.
  Access() = default;

  // From now on a caller needs one of these keys. Each line is `reader KEY [NAME]`,
  // `writer KEY [NAME]`, empty or a # comment. An error names the line but does not quote it.
  absl::Status RequireKeys(const std::string& keys_file_text);
  void RequireCertificate() { needs_certificate_ = true; }

  bool open() const { return keys_.empty() && !needs_certificate_; }

  // UNAUTHENTICATED if anything that is required is missing or wrong.
  absl::StatusOr<Caller> Identify(const Credentials& credentials) const;

 private:
  struct Key {
    std::string digest;
    Caller holder;
  };

  std::vector<Key> keys_;
  bool needs_certificate_ = false;
};

// Whether only this machine can reach a gRPC listening address.
bool IsLoopback(const std::string& address);

// Refuses to serve beyond this machine to callers that nobody has checked.
absl::Status CheckExposure(const std::string& address, const Access& access,
                           bool behind_auth_proxy);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_FRONT_CALLS_ACCESS_H_
