// What the connections to one PostgreSQL URL know of its hosts between them.
//
// It takes a whole timeout to learn that a host has fallen silent. The first connection to learn it
// says so here. All others then give up at once, and new ones try that host last.

#ifndef STEADYMATCH_SERVER_STORE_POSTGRES_HOSTS_H_
#define STEADYMATCH_SERVER_STORE_POSTGRES_HOSTS_H_

#include <libpq-fe.h>

#include <atomic>
#include <cstdint>
#include <map>
#include <mutex>
#include <string>

namespace steadymatch::server {

// By libpq's keywords.
using PostgresSettings = std::map<std::string, std::string>;

// Frees `options`, which may be null.
PostgresSettings TakeSettings(PQconninfoOption* options);

// libpq's settings of these names, which are parallel lists. Empty ones leave the choice to the
// URL.
struct HostOrder {
  std::string host;
  std::string hostaddr;
  std::string port;
};

// Thread-safe.
class PostgresHosts {
 public:
  // What a connection keeps of the moment when it was opened.
  struct Arrival {
    int64_t losses = 0;
    HostOrder own_host_last;
  };

  // For the next connection.
  HostOrder order() const;

  // From now on, the host of this open connection is tried first.
  Arrival NoteArrival(PGconn* connection);
  void NoteLossOfHost(const Arrival& arrival);
  bool WasHostLostSince(const Arrival& arrival) const { return losses_ != arrival.losses; }

 private:
  mutable std::mutex mutex_;
  HostOrder order_;
  std::atomic<int64_t> losses_ = 0;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_STORE_POSTGRES_HOSTS_H_
