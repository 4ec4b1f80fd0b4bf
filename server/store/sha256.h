// SHA-256, for checksums, fingerprints and keys.

#ifndef STEADYMATCH_SERVER_STORE_SHA256_H_
#define STEADYMATCH_SERVER_STORE_SHA256_H_

#include <openssl/types.h>

#include <cstdint>
#include <memory>
#include <string>

#include "absl/strings/string_view.h"

namespace steadymatch::server {

// Hashes a sequence of numbers and strings. Stored checksums depend on the encoding: a number is a
// base-128 varint, and a string is its length followed by its bytes.
class Sha256 {
 public:
  Sha256();

  Sha256& AddNumber(uint64_t number);
  Sha256& AddString(absl::string_view bytes);

  // The 32 bytes of the digest. Nothing can be added afterwards.
  std::string Finish();

 private:
  void Update(absl::string_view bytes);

  std::unique_ptr<EVP_MD_CTX, void (*)(EVP_MD_CTX*)> context_;
  std::string pending_;  // A call into OpenSSL for each short string would cost more than hashing.
};

inline std::string Digest(absl::string_view bytes) { return Sha256().AddString(bytes).Finish(); }

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_STORE_SHA256_H_
