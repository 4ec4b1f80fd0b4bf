steadymatch_library(client
  SOURCES attempt.cc channels.cc client.cc later_fields.cc transport.cc
  DEPS steadymatch_messages gRPC::grpc++ absl::cord absl::status absl::statusor absl::str_format
       absl::strings absl::time)

if(STEADYMATCH_PROGRAMS)
  add_subdirectory(formats)
  add_subdirectory(generate)
  add_subdirectory(report)
  add_subdirectory(cli)
endif()
