#include "steadymatch/server/service/metrics.h"

namespace steadymatch::server {
namespace {

template <typename Builder>
auto& AddFamily(Builder builder, prometheus::Registry& registry, const std::string& name,
                const std::string& help) {
  return builder.Name("steadymatch_" + name).Help(help).Register(registry);
}

const prometheus::Histogram::BucketBoundaries& SecondsBuckets() {
  static const prometheus::Histogram::BucketBoundaries buckets = {
      0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300};
  return buckets;
}

prometheus::Counter& AddCounter(prometheus::Registry& registry, const char* name,
                                const char* help) {
  return AddFamily(prometheus::BuildCounter(), registry, name, help).Add({});
}

prometheus::Gauge& AddGauge(prometheus::Registry& registry, const char* name, const char* help) {
  return AddFamily(prometheus::BuildGauge(), registry, name, help).Add({});
}

prometheus::Histogram& AddHistogram(prometheus::Registry& registry, const char* name,
                                    const char* help) {
  return AddFamily(prometheus::BuildHistogram(), registry, name, help).Add({}, SecondsBuckets());
}

}  // namespace

Metrics::Metrics()
    : registry(std::make_shared<prometheus::Registry>()),
      calls(AddFamily(prometheus::BuildCounter(), *registry, "calls_total", "Finished calls.")),
      call_seconds(AddFamily(prometheus::BuildHistogram(), *registry, "call_seconds",
                             "Time from a call's arrival to its answer.")),
      cache_hits(AddCounter(*registry, "cache_hits_total",
                            "Markets and matchings that were found in the cache.")),
      cache_misses(AddCounter(*registry, "cache_misses_total",
                              "Markets and matchings that had to be loaded.")),
      cache_evictions(AddCounter(*registry, "cache_evictions_total",
                                 "Markets and matchings dropped for lack of room.")),
      cache_bytes(AddGauge(*registry, "cache_bytes", "Memory that the cache holds.")),
      preparation_seconds(AddHistogram(*registry, "preparation_seconds",
                                       "Time to validate and prepare a stored market.")),
      computed_optima(AddCounter(*registry, "computed_optima_total", "Scenario optima computed.")),
      solves{AddGauge(*registry, "running_solves", "Computing calls that are running."),
             AddGauge(*registry, "queued_solves", "Computing calls that wait for their turn."),
             AddHistogram(*registry, "queue_seconds", "Time spent in the queue.")},
      responses{AddGauge(*registry, "response_bytes", "Memory set aside for large responses."),
                AddGauge(*registry, "queued_responses", "Large responses that wait for memory."),
                AddHistogram(*registry, "response_queue_seconds", "Time spent waiting for it.")},
      connections(AddGauge(*registry, "connections", "Open connections of clients.")),
      refused_connections(AddCounter(*registry, "refused_connections_total",
                                     "Connections closed because there were too many.")),
      tls_expiry(AddFamily(prometheus::BuildGauge(), *registry, "tls_expiry_timestamp_seconds",
                           "When the certificates in use expire, in Unix time.")),
      database_read_only(
          AddGauge(*registry, "database_read_only", "1 while the database refuses all writes.")),
      ready(AddGauge(*registry, "ready", "1 while the server reports itself ready.")) {}

void Metrics::CountCall(const std::string& method, absl::StatusCode code, double seconds) {
  calls.Add({{"method", method}, {"code", absl::StatusCodeToString(code)}}).Increment();
  call_seconds.Add({{"method", method}}, SecondsBuckets()).Observe(seconds);
}

}  // namespace steadymatch::server
