// A real gRPC server on loopback whose answers a test dictates.

#ifndef STEADYMATCH_TESTS_CLIENT_SCRIPTED_SERVER_H_
#define STEADYMATCH_TESTS_CLIENT_SCRIPTED_SERVER_H_

#include <grpcpp/grpcpp.h>
#include <grpcpp/health_check_service_interface.h>

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "steadymatch/client/later_fields.h"
#include "steadymatch/v1/matching_service.grpc.pb.h"

namespace steadymatch::client {

class ScriptedServer : public v1::MatchingService::Service {
 public:
  // Answers a Solve or a DeleteMarket. `call` counts them from 0.
  using Script = std::function<grpc::Status(int call, grpc::ServerContext& context)>;

  static constexpr int kMarketCount = 5;

  // Fails with each of `failures` in turn, and then succeeds.
  static Script FailWith(std::vector<grpc::Status> failures) {
    return [failures = std::move(failures)](int call, grpc::ServerContext&) {
      return call < std::ssize(failures) ? failures[call] : grpc::Status::OK;
    };
  }

  static std::string Metadata(const grpc::ServerContext& context, const char* key) {
    const auto entry = context.client_metadata().find(key);
    if (entry == context.client_metadata().end()) return "";
    return {entry->second.data(), entry->second.size()};
  }

  explicit ScriptedServer(Script script = FailWith({}), const std::string& address = "127.0.0.1:0")
      : script_(std::move(script)) {
    grpc::EnableDefaultHealthCheckService(true);
    server_ = grpc::ServerBuilder()
                  .AddListeningPort(address, grpc::InsecureServerCredentials(), &port_)
                  .SetMaxReceiveMessageSize(-1)
                  .RegisterService(this)
                  .BuildAndStart();
  }
  ~ScriptedServer() override { server_->Shutdown(); }

  std::string address() const { return "127.0.0.1:" + std::to_string(port_); }
  grpc::Server& server() { return *server_; }
  int calls() const { return calls_; }
  int progress_calls() const { return progress_calls_; }
  // Whether the answers to GetProgress say so. By default they do not, as in release 0.1.
  void set_checks_fields(bool checks_fields) { checks_fields_ = checks_fields; }

  // Echoes the request's market as the matching's name.
  grpc::Status Solve(grpc::ServerContext* context, const v1::SolveRequest* request,
                     v1::Matching* matching) override {
    {
      const std::lock_guard lock(mutex_);
      request_id_ = Metadata(*context, "x-request-id");
    }
    matching->set_name(request->market());
    return script_(calls_++, *context);
  }

  grpc::Status DeleteMarket(grpc::ServerContext* context, const v1::DeleteMarketRequest*,
                            google::protobuf::Empty*) override {
    return script_(calls_++, *context);
  }

  // Markets named "0", "1", ..., two to a page.
  grpc::Status ListMarkets(grpc::ServerContext*, const v1::ListMarketsRequest* request,
                           v1::ListMarketsResponse* page) override {
    int next = request->page_token().empty() ? 0 : std::stoi(request->page_token());
    while (next < kMarketCount && page->markets_size() < 2) {
      page->add_markets()->set_name(std::to_string(next++));
    }
    if (next < kMarketCount) page->set_next_page_token(std::to_string(next));
    return grpc::Status::OK;
  }

  grpc::Status GetProgress(grpc::ServerContext* context, const v1::GetProgressRequest* request,
                           v1::Progress* progress) override {
    ++progress_calls_;
    if (checks_fields_) context->AddTrailingMetadata(kChecksFieldsKey, "1");
    const std::lock_guard lock(mutex_);
    if (request_id_.empty() || request->request_id() != request_id_) {
      return {grpc::NOT_FOUND, "no such call"};
    }
    progress->set_stage("thinking");
    return grpc::Status::OK;
  }

 private:
  Script script_;
  std::atomic<int> calls_ = 0;
  std::atomic<int> progress_calls_ = 0;
  std::atomic<bool> checks_fields_ = false;
  std::mutex mutex_;
  std::string request_id_;
  int port_ = 0;
  std::unique_ptr<grpc::Server> server_;
};

}  // namespace steadymatch::client

#endif  // STEADYMATCH_TESTS_CLIENT_SCRIPTED_SERVER_H_
