steadymatch_library(test_support
  SOURCES certificates.cc files.cc postgres.cc process.cc server_process.cc
  DEPS Threads::Threads)
target_compile_definitions(steadymatch_test_support PRIVATE
  STEADYMATCH_BUILD_DIR="${PROJECT_BINARY_DIR}")
steadymatch_compile_quickly(steadymatch_test_support)
