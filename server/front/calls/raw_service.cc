#include "steadymatch/server/front/calls/raw_service.h"

#include "absl/strings/str_cat.h"
#include "grpcpp/impl/rpc_service_method.h"
#include "grpcpp/support/method_handler.h"

namespace steadymatch::server {
namespace {

template <typename Stream>
class CountedHandler : public grpc::internal::MethodHandler {
 public:
  CountedHandler(const std::function<grpc::Status(grpc::ServerContext*, Stream*)>& serve,
                 std::atomic<int>& open_calls)
      : handler_(serve), open_calls_(open_calls) {}

  void RunHandler(const HandlerParameter& call) override {
    ++open_calls_;
    handler_.RunHandler(call);
    --open_calls_;
  }

 private:
  grpc::internal::TemplatedBidiStreamingHandler<Stream, /*WriteNeeded=*/false> handler_;
  std::atomic<int>& open_calls_;
};

}  // namespace

void RawService::AddSyncMethod(
    const std::string& service, const std::string& method,
    const std::function<grpc::Status(grpc::ServerContext*, Stream*)>& handler) {
  AddMethod(new grpc::internal::RpcServiceMethod(KeepPath(service, method),
                                                 grpc::internal::RpcMethod::BIDI_STREAMING,
                                                 new CountedHandler<Stream>(handler, open_calls_)));
}

void RawService::AddAsyncMethod(const std::string& service, const std::string& method) {
  AddMethod(new grpc::internal::RpcServiceMethod(
      KeepPath(service, method), grpc::internal::RpcMethod::BIDI_STREAMING, nullptr));
  MarkMethodAsync(static_cast<int>(paths_.size()) - 1);
}

const char* RawService::KeepPath(const std::string& service, const std::string& method) {
  return paths_.emplace_back(absl::StrCat("/", service, "/", method)).c_str();
}

}  // namespace steadymatch::server
