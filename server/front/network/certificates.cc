#include "steadymatch/server/front/network/certificates.h"

#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/ssl.h>

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "absl/cleanup/cleanup.h"

namespace steadymatch::server {
namespace {

using Certificate = std::unique_ptr<X509, decltype(&X509_free)>;

std::unique_ptr<BIO, decltype(&BIO_free)> ReaderOf(const std::string& text) {
  return {BIO_new_mem_buf(text.data(), static_cast<int>(text.size())), BIO_free};
}

// Otherwise OpenSSL would ask on the terminal.
int NoPassphrase(char* /*buffer*/, int /*size*/, int /*writing*/, void* /*context*/) { return 0; }

// None if one is damaged or cut short.
std::vector<Certificate> CertificatesIn(const std::string& pem) {
  const auto reader = ReaderOf(pem);
  std::vector<Certificate> certificates;
  while (X509* next = PEM_read_bio_X509_AUX(reader.get(), nullptr, NoPassphrase, nullptr)) {
    certificates.emplace_back(next, X509_free);
  }
  if (ERR_GET_REASON(ERR_peek_last_error()) != PEM_R_NO_START_LINE) certificates.clear();
  return certificates;
}

absl::Time TimeOf(const ASN1_TIME* time) {
  std::tm parts = {};
  ASN1_TIME_to_tm(time, &parts);
  return absl::FromTM(parts, absl::UTCTimeZone());
}

std::vector<Validity> ValiditiesOf(const std::vector<Certificate>& certificates) {
  std::vector<Validity> validities;
  validities.reserve(certificates.size());
  for (const Certificate& certificate : certificates) {
    validities.push_back({TimeOf(X509_get0_notBefore(certificate.get())),
                          TimeOf(X509_get0_notAfter(certificate.get()))});
  }
  return validities;
}

}  // namespace

absl::StatusOr<TlsValidity> InspectTls(const ServerTlsOptions& tls) {
  const absl::Cleanup clear_errors = ERR_clear_error;
  const std::unique_ptr<SSL_CTX, decltype(&SSL_CTX_free)> trial(SSL_CTX_new(TLS_server_method()),
                                                                SSL_CTX_free);
  const std::vector<Certificate> chain = CertificatesIn(tls.certificate_chain);
  if (chain.empty() || SSL_CTX_use_certificate(trial.get(), chain[0].get()) != 1) {
    return absl::InvalidArgumentError("--tls-cert: the file holds no usable PEM certificate");
  }
  const std::unique_ptr<EVP_PKEY, decltype(&EVP_PKEY_free)> key(
      PEM_read_bio_PrivateKey(ReaderOf(tls.private_key).get(), nullptr, NoPassphrase, nullptr),
      EVP_PKEY_free);
  if (key == nullptr || X509_check_private_key(chain[0].get(), key.get()) != 1) {
    return absl::InvalidArgumentError(
        "--tls-key: the file is not the unencrypted PEM key of --tls-cert");
  }
  const std::vector<Validity> of_chain = ValiditiesOf(chain);
  TlsValidity validity = {of_chain[0], std::ranges::min(of_chain, {}, &Validity::end)};
  if (tls.client_authorities.empty()) return validity;

  const std::vector<Validity> of_authorities = ValiditiesOf(CertificatesIn(tls.client_authorities));
  if (of_authorities.empty()) {
    return absl::InvalidArgumentError("--tls-client-ca: the file holds no PEM certificate");
  }
  validity.client_authorities = std::ranges::max(of_authorities, {}, &Validity::end);
  return validity;
}

}  // namespace steadymatch::server
