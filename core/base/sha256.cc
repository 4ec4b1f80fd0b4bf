#include "steadymatch/core/base/sha256.h"

#include <openssl/evp.h>
#include <openssl/sha.h>

#include <new>

namespace steadymatch {
namespace {

constexpr size_t kMostPendingBytes = 8192;

}  // namespace

Sha256::Sha256() : context_(EVP_MD_CTX_new(), EVP_MD_CTX_free) { Begin(); }

Sha256& Sha256::AddBytes(absl::string_view bytes) {
  if (pending_.size() + bytes.size() < kMostPendingBytes) {
    pending_.append(bytes.data(), bytes.size());
  } else {
    Flush();
    EVP_DigestUpdate(context_.get(), bytes.data(), bytes.size());
  }
  return *this;
}

Sha256& Sha256::AddNumber(uint64_t number) {
  for (; number >= 0x80; number >>= 7) pending_.push_back(static_cast<char>(number | 0x80));
  pending_.push_back(static_cast<char>(number));
  if (pending_.size() >= kMostPendingBytes) Flush();
  return *this;
}

std::string Sha256::Finish() {
  Flush();
  std::string digest(SHA256_DIGEST_LENGTH, '\0');
  EVP_DigestFinal_ex(context_.get(), reinterpret_cast<unsigned char*>(digest.data()), nullptr);
  Begin();
  return digest;
}

void Sha256::Begin() {
  // Looking it up takes longer than hashing a lottery ticket.
  static const EVP_MD* const kAlgorithm = EVP_MD_fetch(nullptr, "SHA256", nullptr);
  if (context_ == nullptr || EVP_DigestInit_ex(context_.get(), kAlgorithm, nullptr) != 1) {
    throw std::bad_alloc();  // Nothing else can go wrong with a built-in digest.
  }
}

void Sha256::Flush() {
  EVP_DigestUpdate(context_.get(), pending_.data(), pending_.size());
  pending_.clear();
}

}  // namespace steadymatch
