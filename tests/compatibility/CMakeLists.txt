steadymatch_executable(core_0_1 SOURCES core_0_1.cc DEPS steadymatch::core)
set_target_properties(core_0_1 PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
target_compile_options(core_0_1 PRIVATE -O0)
add_test(NAME released_core_test
         COMMAND bash -o pipefail -c "\"$0\" | diff -u \"$1\" -" $<TARGET_FILE:core_0_1>
                 ${CMAKE_CURRENT_SOURCE_DIR}/core_0_1.txt)
