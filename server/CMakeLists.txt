add_subdirectory(engine)
add_subdirectory(store)
add_subdirectory(service)

find_package(spdlog CONFIG REQUIRED)
find_package(ZLIB REQUIRED)
find_path(GOOGLE_RPC_PROTOS google/rpc/status.proto REQUIRED
          PATHS /usr/share/gocode/src/github.com/gogo/googleapis)

steadymatch_proto_library(error_details ROOT ${GOOGLE_RPC_PROTOS}
  PROTOS google/rpc/error_details.proto google/rpc/status.proto)
# Debian 13 has no package with these two.
steadymatch_proto_library(reflection ROOT ${CMAKE_CURRENT_SOURCE_DIR}/front/protocols
  PROTOS grpc/health/v1/health.proto grpc/reflection/v1/reflection.proto)

steadymatch_library(server
  SOURCES embedded.cc log.cc resources.cc server.cc front/listener.cc
          front/calls/access.cc front/calls/call_report.cc front/calls/errors.cc front/calls/gate.cc
          front/calls/methods.cc front/calls/raw_service.cc front/calls/reflection.cc
          front/calls/wire_message.cc
          front/health/health.cc front/health/readiness.cc
          front/network/acceptor.cc front/network/certificates.cc front/network/connections.cc
          front/network/listening_sockets.cc front/network/tls.cc
  DEPS steadymatch_error_details steadymatch_reflection steadymatch_service gRPC::grpc++
       absl::time spdlog::spdlog OpenSSL::SSL ZLIB::ZLIB)

add_subdirectory(main)
