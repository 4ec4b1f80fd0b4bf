find_package(prometheus-cpp CONFIG REQUIRED)

steadymatch_library(service
  SOURCES cache.cc fingerprint.cc limits.cc market_catalog.cc matching_catalog.cc metrics.cc names.cc
          records.cc running_calls.cc service.cc
  DEPS steadymatch_engine steadymatch_records steadymatch_store prometheus-cpp::core)
