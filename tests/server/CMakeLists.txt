steadymatch_test(server_test
  SOURCES access_test.cc admission_test.cc cache_test.cc faults_test.cc fingerprint_test.cc
          load_test.cc resources_test.cc rules_service_test.cc service_test.cc store_test.cc
          stored_fields_test.cc wire_market_test.cc
  DEPS steadymatch_client steadymatch_postgres steadymatch_server steadymatch_test_support
  LABELS threads)
