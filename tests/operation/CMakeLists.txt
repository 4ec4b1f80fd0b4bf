find_program(STEADYMATCH_PYTHON python3 HINTS /usr/bin REQUIRED)
foreach(name database_test failover_test listener_test memory_test secrets_test)
  add_test(NAME ${name} COMMAND ${STEADYMATCH_PYTHON} -B -m unittest ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 ENVIRONMENT
    "BUILD_DIR=${PROJECT_BINARY_DIR};PYTHONPATH=${PROJECT_SOURCE_DIR}/client/python:../shipping")
endforeach()
# The sanitizers have allocators of their own. It is the longest test, and so starts first.
set_tests_properties(memory_test PROPERTIES LABELS release_only COST 100)
