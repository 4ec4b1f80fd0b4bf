// What the server counts, for Prometheus. docs/operations.md lists the series.

#ifndef STEADYMATCH_SERVER_SERVICE_METRICS_H_
#define STEADYMATCH_SERVER_SERVICE_METRICS_H_

#include <memory>
#include <string>

#include "absl/status/status.h"
#include "prometheus/counter.h"
#include "prometheus/family.h"
#include "prometheus/gauge.h"
#include "prometheus/histogram.h"
#include "prometheus/registry.h"

namespace steadymatch::server {

// Of something that calls wait in line for.
struct QueueMetrics {
  prometheus::Gauge& held;
  prometheus::Gauge& queued;
  prometheus::Histogram& seconds;
};

// Thread-safe.
struct Metrics {
  Metrics();

  void CountCall(const std::string& method, absl::StatusCode code, double seconds);

  const std::shared_ptr<prometheus::Registry> registry;
  prometheus::Family<prometheus::Counter>& calls;
  prometheus::Family<prometheus::Histogram>& call_seconds;
  prometheus::Counter& cache_hits;
  prometheus::Counter& cache_misses;
  prometheus::Counter& cache_evictions;
  prometheus::Gauge& cache_bytes;
  prometheus::Histogram& preparation_seconds;
  prometheus::Counter& computed_optima;
  const QueueMetrics solves;
  const QueueMetrics responses;
  prometheus::Gauge& connections;
  prometheus::Counter& refused_connections;
  prometheus::Family<prometheus::Gauge>& tls_expiry;
  prometheus::Gauge& database_read_only;
  prometheus::Gauge& ready;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_SERVICE_METRICS_H_
