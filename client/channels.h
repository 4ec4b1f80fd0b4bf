// Turns an address into gRPC channels. Internal to the client library.

#ifndef STEADYMATCH_CLIENT_CHANNELS_H_
#define STEADYMATCH_CLIENT_CHANNELS_H_

#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "steadymatch/client/options.h"

namespace grpc {
class Channel;
}  // namespace grpc

namespace steadymatch::client {

// Whether traffic to one HOST:PORT or gRPC target is sure to stay on this machine.
bool IsLocalTarget(absl::string_view target);

// One channel for each entry of `address`. Refuses a key that would travel in clear.
absl::StatusOr<std::vector<std::shared_ptr<grpc::Channel>>> OpenChannels(
    const std::string& address, const ClientOptions& options);

}  // namespace steadymatch::client

#endif  // STEADYMATCH_CLIENT_CHANNELS_H_
