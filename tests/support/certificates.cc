#include "steadymatch/tests/support/certificates.h"

#include "steadymatch/tests/support/process.h"

namespace steadymatch::support {

Certificates::Certificates() {
  for (const std::string name : {"ca", "server", "client"}) {
    Arguments command = {"openssl", "req", "-x509", "-newkey", "ec", "-noenc", "-days", "2"};
    command.insert(command.end(),
                   {"-pkeyopt", "ec_paramgen_curve:P-256", "-subj", "/CN=" + name, "-keyout",
                    folder_ / (name + ".key"), "-out", folder_ / (name + ".pem")});
    if (name != "ca") {
      command.insert(command.end(), {"-CA", ca(), "-CAkey", folder_ / "ca.key", "-addext",
                                     "basicConstraints=CA:FALSE"});
    }
    if (name == "server") {
      command.insert(command.end(), {"-addext", "subjectAltName=DNS:localhost,IP:127.0.0.1"});
    }
    OutputOf(command);
  }
}

}  // namespace steadymatch::support
