foreach(program core_0_1 core_0_2)
  steadymatch_executable(${program} SOURCES ${program}.cc DEPS steadymatch::core)
  set_target_properties(${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_compile_options(${program} PRIVATE -O0)
  add_test(NAME released_${program}_test
           COMMAND bash -o pipefail -c "\"$0\" | diff -u \"$1\" -" $<TARGET_FILE:${program}>
                   ${CMAKE_CURRENT_SOURCE_DIR}/${program}.txt)
endforeach()
