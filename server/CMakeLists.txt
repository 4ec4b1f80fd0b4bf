add_subdirectory(engine)
add_subdirectory(store)
add_subdirectory(service)

find_package(spdlog CONFIG REQUIRED)
find_package(ZLIB REQUIRED)
find_path(GOOGLE_RPC_PROTOS google/rpc/status.proto REQUIRED
          PATHS /usr/share/gocode/src/github.com/gogo/googleapis)
find_path(GRPC_PROTOS grpc/reflection/v1/reflection.proto REQUIRED PATHS /usr/share/grpc-proto)

steadymatch_proto_library(error_details ROOT ${GOOGLE_RPC_PROTOS}
  PROTOS google/rpc/error_details.proto google/rpc/status.proto)
steadymatch_proto_library(reflection ROOT ${GRPC_PROTOS}
  PROTOS grpc/health/v1/health.proto grpc/reflection/v1/reflection.proto)

steadymatch_library(server
  SOURCES embedded.cc log.cc resources.cc server.cc
          front/acceptor.cc front/access.cc front/call_report.cc front/certificates.cc
          front/connections.cc front/errors.cc front/gate.cc front/health.cc front/listener.cc
          front/listening_sockets.cc front/methods.cc front/raw_service.cc front/readiness.cc
          front/reflection.cc front/tls.cc front/wire_message.cc
  DEPS steadymatch_error_details steadymatch_reflection steadymatch_service gRPC::grpc++
       absl::time spdlog::spdlog OpenSSL::SSL ZLIB::ZLIB)

add_subdirectory(main)
