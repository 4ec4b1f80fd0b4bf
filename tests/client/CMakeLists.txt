steadymatch_test(client_test
  SOURCES client_test.cc later_fields_test.cc report_test.cc
  DEPS steadymatch_client steadymatch_report steadymatch_stubs
  LABELS threads)
