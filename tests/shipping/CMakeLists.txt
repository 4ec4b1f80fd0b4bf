find_program(STEADYMATCH_PYTHON python3 HINTS /usr/bin REQUIRED)
foreach(name deployment_test dev_test examples_test python_client_test python_local_test)
  add_test(NAME ${name} COMMAND ${STEADYMATCH_PYTHON} -B -m unittest ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES LABELS release_only TIMEOUT 600
    ENVIRONMENT "BUILD_DIR=${PROJECT_BINARY_DIR};PYTHONPATH=${PROJECT_SOURCE_DIR}/client/python")
endforeach()

steadymatch_test(solver_environment_test SOURCES solver_environment_test.cc DEPS steadymatch::core)

# Only so that the linter reads them: examples_test builds them against the installed package.
foreach(name solve_in_process solve_remotely)
  add_library(${name} OBJECT EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/examples/cpp/${name}.cc)
  target_link_libraries(${name} PRIVATE steadymatch::client steadymatch::core)
  steadymatch_configure(${name})
endforeach()
