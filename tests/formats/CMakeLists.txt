steadymatch_test(formats_test
  SOURCES any_headings_test.cc couples_test.cc evidence_test.cc exports_test.cc files_test.cc forms.cc forms_test.cc
          handout_test.cc import_command_test.cc import_faults_test.cc import_support.cc
          json_test.cc layouts_test.cc matching_file_test.cc round_trip_test.cc
          rule_columns_test.cc xlsx_test.cc
  DEPS steadymatch_formats steadymatch_test_support)
add_dependencies(formats_test steadymatch)
