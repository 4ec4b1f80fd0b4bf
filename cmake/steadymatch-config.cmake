# Read by find_package(steadymatch). Defines steadymatch::client and steadymatch::core.

include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_dependency(OpenSSL)
find_dependency(Protobuf)
find_dependency(absl CONFIG)
find_dependency(gRPC CONFIG)
list(APPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
find_dependency(CaDiCaL)

include(${CMAKE_CURRENT_LIST_DIR}/steadymatch-targets.cmake)
