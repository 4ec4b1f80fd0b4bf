find_package(prometheus-cpp CONFIG REQUIRED)

steadymatch_library(service
  SOURCES admission.cc cache.cc call_resources.cc fingerprint.cc limits.cc market_catalog.cc
          matching_catalog.cc metrics.cc names.cc records.cc running_calls.cc service.cc
          stored_fields.cc unknown_fields.cc wire_count.cc
  DEPS steadymatch_engine steadymatch_records steadymatch_store prometheus-cpp::core)
