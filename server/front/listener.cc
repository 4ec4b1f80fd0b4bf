#include "steadymatch/server/front/listener.h"

#include <thread>
#include <utility>

#include "grpc/grpc.h"
#include "grpcpp/resource_quota.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/base/stopwatch.h"

namespace steadymatch::server {
namespace {

// Of the process's descriptors. The last eighth is left for the database and the files.
constexpr double kDescriptorsForCalls = 6.0 / 8;
constexpr double kDescriptorsForHealth = 1.0 / 8;

// To refuse calls with. Without a thread, gRPC refuses them itself, unlogged.
constexpr int kSpareThreads = 1024;

void ConfigureTransport(grpc::ServerBuilder& builder) {
  // gRPC takes in a whole message before it applies its own limit, and then says
  // RESOURCE_EXHAUSTED, which invites a retry. The gate applies ours.
  builder.SetMaxReceiveMessageSize(-1);
  builder.AddChannelArgument(GRPC_ARG_ENABLE_PER_MESSAGE_DECOMPRESSION, 0);  // See WireMessage.
  // A connection that says nothing takes the place of a client's.
  builder.AddChannelArgument(GRPC_ARG_SERVER_HANDSHAKE_TIMEOUT_MS, 20'000);
  // By default, a client that pings during a long call is thrown out.
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 5'000);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
  // Finds the clients that have vanished, so that their calls stop.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, 120'000);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 60'000);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  // Clients look for new replicas only when a connection ends. Running calls are not affected.
  builder.AddChannelArgument(GRPC_ARG_MAX_CONNECTION_AGE_MS, 300'000);
}

}  // namespace

Listener::Listener(const Options& options, const Readiness& readiness, Metrics& metrics)
    : gate_(options.gate), health_(readiness, options.connections, options.log, metrics) {}

absl::StatusOr<std::unique_ptr<Listener>> Listener::Start(const Options& options,
                                                          Readiness& readiness, Metrics& metrics) {
  std::unique_ptr<Listener> listener(new Listener(options, readiness, metrics));
  const bool serves_calls = options.gate != nullptr;
  std::unique_ptr<ListeningSockets> sockets;
  if (!options.address.empty()) {
    ASSIGN_OR_RETURN(sockets, ListeningSockets::Open(options.address));
  }

  grpc::ServerBuilder builder;
  ConfigureTransport(builder);
  builder.RegisterService(&listener->health_);
  // The gate's threads, where there are any, are the ones that read from the network.
  listener->health_queue_ = builder.AddCompletionQueue(/*is_frequently_polled=*/!serves_calls);
  if (serves_calls) {
    builder.RegisterService(options.gate);
    grpc::ResourceQuota quota;
    quota.SetMaxThreads(options.gate->most_open_calls() + kSpareThreads);
    builder.SetResourceQuota(quota);
  }
  if (sockets != nullptr) {
    listener->inlet_ = builder.experimental().AddExternalConnectionAcceptor(
        grpc::ServerBuilder::experimental_type::ExternalConnectionType::FROM_FD,
        options.credentials);
  }
  listener->server_ = builder.BuildAndStart();
  if (listener->server_ == nullptr) return absl::InternalError("gRPC did not start");
  listener->health_.Start(*listener->health_queue_);
  listener->running_ = true;
  if (sockets == nullptr) return listener;

  listener->address_ = sockets->address();
  const auto hand_over = [inlet = listener->inlet_.get()](int descriptor) {
    grpc::experimental::ExternalConnectionAcceptor::NewConnectionParameters connection;
    connection.fd = descriptor;
    inlet->HandleNewConnection(&connection);
  };
  listener->acceptor_.emplace(
      std::move(sockets),
      Acceptor::Options{
          .max_connections = options.max_connections,
          .share_of_descriptors = serves_calls ? kDescriptorsForCalls : kDescriptorsForHealth,
          .hand_over = hand_over,
          .on_loss =
              [&readiness](const absl::Status& cause) {
                readiness.Set(Readiness::kListening, cause);
              },
          .log = options.log},
      options.connections, metrics);
  return listener;
}

std::shared_ptr<grpc::Channel> Listener::InProcessChannel() {
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  return server_->InProcessChannel(arguments);
}

void Listener::Shutdown(std::chrono::milliseconds grace) {
  if (!std::exchange(running_, false)) return;
  acceptor_.reset();
  {
    std::jthread closer;
    if (grace.count() > 0) {
      closer = std::jthread([this](const std::stop_token& ended) { CloseOnceIdle(ended); });
    }
    server_->Shutdown(std::chrono::system_clock::now() + grace);
  }
  health_.Stop();
}

// Left alone, gRPC waits for every client to acknowledge the shutdown, which an idle one is slow to
// do, and for those that watch our health, which never end.
void Listener::CloseOnceIdle(const std::stop_token& ended) {
  constexpr double kSecondsForLastAnswersToArrive = 0.3;
  for (Stopwatch idle; !ended.stop_requested();) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
    if (gate_ != nullptr && gate_->open_calls() > 0) idle = Stopwatch();
    if (idle.seconds() > kSecondsForLastAnswersToArrive) {
      grpc_server_cancel_all_calls(server_->c_server());
      return;
    }
  }
}

}  // namespace steadymatch::server
