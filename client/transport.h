// Spreads calls over replicas and retries them. Internal to the client library.

#ifndef STEADYMATCH_CLIENT_TRANSPORT_H_
#define STEADYMATCH_CLIENT_TRANSPORT_H_

#include <atomic>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "google/protobuf/message.h"
#include "steadymatch/client/attempt.h"
#include "steadymatch/client/options.h"

namespace steadymatch::client {

enum class CallKind {
  kOrdinary,
  // NOT_FOUND is success once an attempt may have been carried out.
  kDelete,
  // Tries each channel once, and without the key.
  kProbe,
};

// Thread-safe.
class Transport {
 public:
  // `address` is for messages, and is empty if the channel is the caller's.
  Transport(std::string address, std::vector<std::shared_ptr<grpc::Channel>> channels,
            ClientOptions options);

  absl::Status Call(CallKind kind, const std::string& path,
                    const google::protobuf::Message& request, google::protobuf::Message& response,
                    const CallOptions& call);

 private:
  absl::Duration RetryWindow(CallKind kind) const;
  absl::Status Unreachable(const absl::Status& cause) const;

  const std::string address_;
  const std::vector<std::shared_ptr<grpc::Channel>> channels_;
  const ClientOptions options_;
  // For each channel, whether its latest answer said that the server checks fields. A lost
  // connection says no such thing, so the next server is asked again.
  std::vector<std::atomic<bool>> checks_fields_;
  std::atomic<size_t> next_channel_;
  std::atomic<bool> reached_server_ = false;
};

}  // namespace steadymatch::client

#endif  // STEADYMATCH_CLIENT_TRANSPORT_H_
