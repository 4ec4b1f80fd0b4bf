// SHA-256, for lotteries, checksums, fingerprints and keys.

#ifndef STEADYMATCH_CORE_BASE_SHA256_H_
#define STEADYMATCH_CORE_BASE_SHA256_H_

#include <openssl/types.h>

#include <cstdint>
#include <memory>
#include <string>

#include "absl/strings/string_view.h"

namespace steadymatch {

// Stored checksums and published lotteries depend on how each kind of input is encoded.
class Sha256 {
 public:
  Sha256();

  // As they are.
  Sha256& AddBytes(absl::string_view bytes);
  // As a base-128 varint.
  Sha256& AddNumber(uint64_t number);
  // Its length and then its bytes, so that no two sequences of strings hash alike.
  Sha256& AddString(absl::string_view text) { return AddNumber(text.size()).AddBytes(text); }

  // Returns the 32 bytes of the digest, and starts afresh.
  std::string Finish();

 private:
  void Begin();
  void Flush();

  std::unique_ptr<EVP_MD_CTX, void (*)(EVP_MD_CTX*)> context_;
  std::string pending_;  // A call into OpenSSL for each short string would cost more than hashing.
};

inline std::string Digest(absl::string_view text) { return Sha256().AddString(text).Finish(); }

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_BASE_SHA256_H_
