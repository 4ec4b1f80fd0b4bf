// A made-up certificate authority, with certificates for a server and a client.

#ifndef STEADYMATCH_TESTS_SUPPORT_CERTIFICATES_H_
#define STEADYMATCH_TESTS_SUPPORT_CERTIFICATES_H_

#include <string>

#include "steadymatch/tests/support/files.h"

namespace steadymatch::support {

// The methods give paths of PEM files.
class Certificates {
 public:
  Certificates();

  std::string ca() const { return folder_ / "ca.pem"; }
  // For localhost and 127.0.0.1.
  std::string server_cert() const { return folder_ / "server.pem"; }
  std::string server_key() const { return folder_ / "server.key"; }
  // With the common name "client".
  std::string client_cert() const { return folder_ / "client.pem"; }
  std::string client_key() const { return folder_ / "client.key"; }

 private:
  TempDir folder_;
};

}  // namespace steadymatch::support

#endif  // STEADYMATCH_TESTS_SUPPORT_CERTIFICATES_H_
