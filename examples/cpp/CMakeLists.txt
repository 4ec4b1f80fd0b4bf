cmake_minimum_required(VERSION 3.25)
project(clearinghouse CXX)

if(STEADYMATCH_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(steadymatch GIT_REPOSITORY ${STEADYMATCH_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(steadymatch)
else()
  find_package(steadymatch 0.1 REQUIRED)
endif()

add_executable(solve_remotely solve_remotely.cc)
target_link_libraries(solve_remotely PRIVATE steadymatch::client)

add_executable(solve_in_process solve_in_process.cc)
target_link_libraries(solve_in_process PRIVATE steadymatch::core)
