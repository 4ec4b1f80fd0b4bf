find_package(CLI11 CONFIG REQUIRED)
find_package(prometheus-cpp CONFIG REQUIRED)

steadymatch_executable(steadymatch-server
  SOURCES flags.cc main.cc secret_files.cc setup.cc
  DEPS steadymatch_postgres steadymatch_server CLI11::CLI11 prometheus-cpp::pull)
target_compile_definitions(steadymatch-server PRIVATE STEADYMATCH_VERSION="${PROJECT_VERSION}")
steadymatch_compile_quickly(steadymatch-server)
steadymatch_use_jemalloc(steadymatch-server)
