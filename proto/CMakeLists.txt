# Declares steadymatch_NAME from PROTOS, which are paths under ROOT. With GRPC the library holds the
# service stubs, not the messages.
function(steadymatch_proto_library name)
  cmake_parse_arguments(ARG "GRPC" "ROOT" "PROTOS;DEPS" ${ARGN})
  set(suffix pb)
  set(generator --cpp_out=${STEADYMATCH_INCLUDE_DIR})
  if(ARG_GRPC)
    set(suffix grpc.pb)
    set(generator --grpc_out=${STEADYMATCH_INCLUDE_DIR}
                  --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin>)
  endif()
  foreach(proto ${ARG_PROTOS})
    string(REGEX REPLACE "proto$" ${suffix} stem ${STEADYMATCH_INCLUDE_DIR}/${proto})
    list(APPEND generated ${stem}.cc ${stem}.h)
  endforeach()
  list(TRANSFORM ARG_PROTOS PREPEND ${ARG_ROOT}/)
  add_custom_command(OUTPUT ${generated} DEPENDS ${ARG_PROTOS}
    COMMAND protobuf::protoc ${generator} -I ${ARG_ROOT} -I ${PROJECT_SOURCE_DIR}/proto
            -I ${Protobuf_INCLUDE_DIRS} ${ARG_PROTOS})
  add_custom_target(${name}_sources DEPENDS ${generated})
  add_dependencies(generated_sources ${name}_sources)

  add_library(steadymatch_${name} STATIC ${generated})
  add_dependencies(steadymatch_${name} ${name}_sources)
  target_link_libraries(steadymatch_${name} PUBLIC protobuf::libprotobuf ${ARG_DEPS})
  target_include_directories(steadymatch_${name} PUBLIC
                             $<BUILD_INTERFACE:${STEADYMATCH_INCLUDE_DIR}>)
  target_compile_features(steadymatch_${name} PUBLIC cxx_std_20)
  set_target_properties(steadymatch_${name} PROPERTIES
                        POSITION_INDEPENDENT_CODE ON EXPORT_COMPILE_COMMANDS OFF)
endfunction()

add_custom_target(generated_sources)

steadymatch_proto_library(messages ROOT ${CMAKE_CURRENT_SOURCE_DIR} PROTOS
  steadymatch/v1/analysis.proto
  steadymatch/v1/leave_model.proto
  steadymatch/v1/market.proto
  steadymatch/v1/matching.proto
  steadymatch/v1/matching_service.proto
  steadymatch/v1/rule_report.proto
  steadymatch/v1/search.proto
  steadymatch/v1/seasons.proto
  steadymatch/v1/waiting_list.proto
  steadymatch/v1/warning.proto)

steadymatch_proto_library(stubs GRPC ROOT ${CMAKE_CURRENT_SOURCE_DIR}
  PROTOS steadymatch/v1/matching_service.proto
  DEPS steadymatch_messages gRPC::grpc++)
# Only tests and benchmarks use the stubs.
set_target_properties(steadymatch_stubs PROPERTIES EXCLUDE_FROM_ALL ON)
