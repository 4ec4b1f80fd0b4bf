cmake_minimum_required(VERSION 3.25)
project(steadymatch VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Stable matchings that withstand withdrawals")

option(STEADYMATCH_PROGRAMS "Build the server and the command" ${PROJECT_IS_TOP_LEVEL})
option(STEADYMATCH_INSTALL "Add the install rules and the Debian packages" ${PROJECT_IS_TOP_LEVEL})
option(STEADYMATCH_TESTS "Build the tests, which need the programs" ${PROJECT_IS_TOP_LEVEL})
option(STEADYMATCH_BENCHMARKS "Build the benchmarks" OFF)
option(STEADYMATCH_FUZZERS "Build the libFuzzer targets (needs Clang)" OFF)
option(STEADYMATCH_UNITY "Compile each target's sources together, which is several times faster" ON)
option(STEADYMATCH_WERROR "Treat warnings as errors" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(Protobuf REQUIRED)
find_package(absl CONFIG REQUIRED)
find_package(gRPC CONFIG REQUIRED)
list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
find_package(CaDiCaL REQUIRED)

include(cmake/targets.cmake)

add_subdirectory(proto)
add_subdirectory(core)
if(STEADYMATCH_PROGRAMS)
  add_subdirectory(server)
endif()
add_subdirectory(client)

include(cmake/public_targets.cmake)
if(STEADYMATCH_INSTALL)
  include(cmake/install.cmake)
endif()

if(STEADYMATCH_TESTS AND STEADYMATCH_PROGRAMS)
  enable_testing()
  add_subdirectory(tests)
endif()
