// gRPC server reflection. gRPC's own plugin cannot be made to ask who is calling.

#ifndef STEADYMATCH_SERVER_FRONT_CALLS_REFLECTION_H_
#define STEADYMATCH_SERVER_FRONT_CALLS_REFLECTION_H_

#include <array>

#include "grpc/reflection/v1/reflection.pb.h"

namespace steadymatch::server {

// Their messages are the same on the wire.
inline constexpr std::array kReflectionServices = {"grpc.reflection.v1.ServerReflection",
                                                   "grpc.reflection.v1alpha.ServerReflection"};

grpc::reflection::v1::ServerReflectionResponse Reflect(
    const grpc::reflection::v1::ServerReflectionRequest& request);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_FRONT_CALLS_REFLECTION_H_
