#include "steadymatch/server/front/calls/reflection.h"

#include <algorithm>
#include <vector>

#include "absl/status/status.h"
#include "google/protobuf/descriptor.h"
#include "google/protobuf/descriptor.pb.h"
#include "grpc/health/v1/health.pb.h"
#include "steadymatch/v1/matching_service.pb.h"

namespace steadymatch::server {

grpc::reflection::v1::ServerReflectionResponse Reflect(
    const grpc::reflection::v1::ServerReflectionRequest& request) {
  grpc::reflection::v1::ServerReflectionResponse response;
  response.set_valid_host(request.host());
  *response.mutable_original_request() = request;
  const auto& pool = *google::protobuf::DescriptorPool::generated_pool();

  if (request.has_list_services()) {
    // Tools go on to ask about each service, so only those that can be described are listed.
    for (const auto* file : {v1::SolveRequest::descriptor()->file(),
                             grpc::health::v1::HealthCheckRequest::descriptor()->file(),
                             request.GetDescriptor()->file()}) {
      response.mutable_list_services_response()->add_service()->set_name(
          file->service(0)->full_name());
    }
    return response;
  }
  if (pool.FindMessageTypeByName(request.all_extension_numbers_of_type()) != nullptr) {
    response.mutable_all_extension_numbers_response()->set_base_type_name(
        request.all_extension_numbers_of_type());
    return response;
  }

  std::vector files = {request.has_file_by_filename()
                           ? pool.FindFileByName(request.file_by_filename())
                           : pool.FindFileContainingSymbol(request.file_containing_symbol())};
  if (files[0] == nullptr) {
    response.mutable_error_response()->set_error_code(
        static_cast<int>(absl::StatusCode::kNotFound));
    response.mutable_error_response()->set_error_message("no such file, symbol or extension");
    return response;
  }
  // The file, then all that it imports.
  for (size_t next = 0; next < files.size(); ++next) {
    const google::protobuf::FileDescriptor& file = *files[next];
    google::protobuf::FileDescriptorProto description;
    file.CopyTo(&description);
    file.CopyJsonNameTo(&description);
    response.mutable_file_descriptor_response()->add_file_descriptor_proto(
        description.SerializeAsString());
    for (int i = 0; i < file.dependency_count(); ++i) {
      if (std::ranges::count(files, file.dependency(i)) == 0) files.push_back(file.dependency(i));
    }
  }
  return response;
}

}  // namespace steadymatch::server
