find_program(STEADYMATCH_PYTHON python3 HINTS /usr/bin REQUIRED)
foreach(name cli_input_test cli_local_test cli_lottery_test cli_own_terms_test cli_report_test
             cli_rounds_test cli_rules_test cli_season_test cli_server_test cli_sheets_test
             cli_truth_test)
  add_test(NAME ${name} COMMAND ${STEADYMATCH_PYTHON} -B -m unittest ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT BUILD_DIR=${PROJECT_BINARY_DIR} TIMEOUT 600)
endforeach()
set_tests_properties(cli_report_test PROPERTIES LABELS release_only)

steadymatch_test(server_process_test
  SOURCES server_access_test.cc server_durability_test.cc server_model_test.cc
          server_operation_test.cc server_replicas_test.cc server_traffic_test.cc
  DEPS steadymatch_client steadymatch_postgres steadymatch_server steadymatch_test_support)
add_dependencies(server_process_test steadymatch-server)
