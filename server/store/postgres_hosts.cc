#include "steadymatch/server/store/postgres_hosts.h"

#include <algorithm>
#include <memory>
#include <vector>

#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"

namespace steadymatch::server {
namespace {

std::vector<std::string> EntriesOf(const std::string& list) { return absl::StrSplit(list, ','); }

// A list of one entry holds for every host, and an empty entry stands for libpq's default.
bool FitsEntry(const std::vector<std::string>& entries, size_t position, const char* value) {
  const std::string& entry = entries[position % entries.size()];
  return entry.empty() || entry == value;
}

size_t PositionOfHost(const PGconn* connection, const HostOrder& order) {
  const std::vector<std::string> hosts = EntriesOf(order.host);
  const std::vector<std::string> addresses = EntriesOf(order.hostaddr);
  const std::vector<std::string> ports = EntriesOf(order.port);
  for (size_t position = 0; position < std::max(hosts.size(), addresses.size()); ++position) {
    if (FitsEntry(hosts, position, PQhost(connection)) &&
        FitsEntry(addresses, position, PQhostaddr(connection)) &&
        FitsEntry(ports, position, PQport(connection))) {
      return position;
    }
  }
  return 0;
}

HostOrder BeginningAt(size_t position, HostOrder order) {
  for (std::string* list : {&order.host, &order.hostaddr, &order.port}) {
    std::vector<std::string> entries = EntriesOf(*list);
    std::ranges::rotate(entries, entries.begin() + position % entries.size());
    *list = absl::StrJoin(entries, ",");
  }
  return order;
}

}  // namespace

PostgresSettings TakeSettings(PQconninfoOption* options) {
  const std::unique_ptr<PQconninfoOption, decltype(&PQconninfoFree)> owned(options, PQconninfoFree);
  PostgresSettings settings;
  for (const auto* option = options; option != nullptr && option->keyword != nullptr; ++option) {
    if (option->val != nullptr) settings[option->keyword] = option->val;
  }
  return settings;
}

HostOrder PostgresHosts::order() const {
  const std::lock_guard lock(mutex_);
  return order_;
}

PostgresHosts::Arrival PostgresHosts::NoteArrival(PGconn* connection) {
  // Not from the URL, since hosts may also come from libpq's environment or a service file.
  PostgresSettings settings = TakeSettings(PQconninfo(connection));
  const HostOrder tried = {settings["host"], settings["hostaddr"], settings["port"]};
  const size_t position = PositionOfHost(connection, tried);
  const std::lock_guard lock(mutex_);
  order_ = BeginningAt(position, tried);
  return {losses_, BeginningAt(position + 1, tried)};
}

void PostgresHosts::NoteLossOfHost(const Arrival& arrival) {
  const std::lock_guard lock(mutex_);
  if (WasHostLostSince(arrival)) return;
  // Copied first, so that a lack of memory cannot leave lists that do not fit each other.
  order_ = HostOrder(arrival.own_host_last);
  ++losses_;
}

}  // namespace steadymatch::server
