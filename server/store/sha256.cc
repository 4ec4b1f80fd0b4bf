#include "steadymatch/server/store/sha256.h"

#include <openssl/evp.h>
#include <openssl/sha.h>

#include <new>

namespace steadymatch::server {

Sha256::Sha256() : context_(EVP_MD_CTX_new(), EVP_MD_CTX_free) {
  if (context_ == nullptr || EVP_DigestInit_ex(context_.get(), EVP_sha256(), nullptr) != 1) {
    throw std::bad_alloc();
  }
}

Sha256& Sha256::AddNumber(uint64_t number) {
  for (; number >= 0x80; number >>= 7) pending_.push_back(static_cast<char>(number | 0x80));
  pending_.push_back(static_cast<char>(number));
  if (pending_.size() >= 8192) {
    Update(pending_);
    pending_.clear();
  }
  return *this;
}

Sha256& Sha256::AddString(absl::string_view bytes) {
  AddNumber(bytes.size());
  if (bytes.size() < 8192) {
    pending_.append(bytes.data(), bytes.size());
  } else {
    Update(pending_);
    pending_.clear();
    Update(bytes);
  }
  return *this;
}

std::string Sha256::Finish() {
  Update(pending_);
  std::string digest(SHA256_DIGEST_LENGTH, '\0');
  EVP_DigestFinal_ex(context_.get(), reinterpret_cast<unsigned char*>(digest.data()), nullptr);
  return digest;
}

void Sha256::Update(absl::string_view bytes) {
  EVP_DigestUpdate(context_.get(), bytes.data(), bytes.size());
}

}  // namespace steadymatch::server
