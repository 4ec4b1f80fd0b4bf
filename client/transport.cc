#include "steadymatch/client/transport.h"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <random>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "absl/time/clock.h"
#include "steadymatch/client/later_fields.h"

namespace steadymatch::client {
namespace {

constexpr absl::Duration kFirstBackoff = absl::Milliseconds(50);
constexpr absl::Duration kLongestBackoff = absl::Seconds(2);

// Any other RESOURCE_EXHAUSTED is a limit, which the same request would meet again.
bool IsWorthRetrying(const absl::Status& status) {
  const bool overloaded = absl::StartsWith(status.message(), "overloaded") ||
                          status.message() == "Server Threadpool Exhausted";  // From gRPC itself.
  return absl::IsUnavailable(status) || (absl::IsResourceExhausted(status) && overloaded);
}

// gRPC tells only by its wording that a request never left. A wording that is not known here counts
// as sent, which is the safe mistake.
bool WasNeverSent(const absl::Status& status) {
  constexpr const char* kWordings[] = {"connections to all backends failing", "failed to connect",
                                       "DNS resolution failed", "empty address list"};
  return absl::IsUnavailable(status) && std::ranges::any_of(kWordings, [&](const char* wording) {
           return absl::StartsWith(status.message(), wording);
         });
}

// Whether a request that sets `later_field` may be sent to be stored.
absl::Status CheckServerKnows(const std::string& later_field, const Attempt& attempt,
                              const CallOptions& call) {
  const Answer answer = ProbeServer(attempt, call);
  if (answer.server_checks_fields) return absl::OkStatus();
  if (absl::IsNotFound(answer.status)) return IgnoredFieldError(later_field, /*has_stored=*/false);
  // An old server that was busy or away just now might take the request itself.
  return IsWorthRetrying(answer.status) ? answer.status : absl::OkStatus();
}

// Keeps clients that failed together from returning together.
absl::Duration WithJitter(absl::Duration backoff) {
  std::random_device device;
  return backoff * std::uniform_real_distribution(0.5, 1.0)(device);
}

void SleepUnlessStopped(absl::Duration duration, const std::stop_token& stop) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any().wait_for(lock, stop, absl::ToChronoNanoseconds(duration),
                                         [] { return false; });
}

}  // namespace

Transport::Transport(std::string address, std::vector<std::shared_ptr<grpc::Channel>> channels,
                     ClientOptions options)
    : address_(std::move(address)),
      channels_(std::move(channels)),
      options_(std::move(options)),
      checks_fields_(channels_.size()),
      // Short-lived clients would otherwise all call the first replica.
      next_channel_(std::random_device()()) {}

absl::Status Transport::Call(CallKind kind, const std::string& path,
                             const google::protobuf::Message& request,
                             google::protobuf::Message& response, const CallOptions& call) {
  const size_t size = request.ByteSizeLong();
  if (std::cmp_greater(size, options_.max_message_bytes)) {
    return absl::ResourceExhaustedError(
        absl::StrCat("the request has ", size, " bytes, and the client's max_message_bytes is ",
                     options_.max_message_bytes));
  }
  const grpc::ByteBuffer bytes = Serialized(request, size);
  Attempt attempt{.deadline = absl::Now() + call.timeout.value_or(options_.timeout),
                  .key = kind == CallKind::kProbe ? "" : options_.key,
                  .key_needs_secure_channel = address_.empty() && !options_.allow_cleartext_key};
  const size_t first_channel = next_channel_++;
  std::optional<absl::Time> first_failure;
  absl::Duration backoff = kFirstBackoff;
  bool maybe_carried_out = false;
  const std::optional<std::string> later_field_to_store =
      Stores(request) ? FindLaterField(request) : std::nullopt;

  for (size_t tries = 1; !call.stop.stop_requested(); ++tries) {
    const size_t turn = (first_channel + tries) % channels_.size();
    attempt.channel = channels_[turn];
    Answer answer;
    if (later_field_to_store && !checks_fields_[turn]) {
      answer.status = CheckServerKnows(*later_field_to_store, attempt, call);
    }
    if (answer.status.ok()) answer = RunAttempt(attempt, path, bytes, response, call);
    const auto& [status, server_checks_fields] = answer;
    if (kind != CallKind::kProbe) checks_fields_[turn] = server_checks_fields;
    // Behind one address, another replica may have answered than the one that was asked first.
    if ((status.ok() || absl::IsInvalidArgument(status)) && !server_checks_fields) {
      if (const std::optional<std::string> field = FindLaterField(request)) {
        return IgnoredFieldError(*field, status.ok() && Stores(request));
      }
    }
    const bool sent = !WasNeverSent(status);
    if (sent) reached_server_ = true;
    if (kind == CallKind::kDelete && maybe_carried_out && absl::IsNotFound(status)) {
      return absl::OkStatus();
    }
    if (!IsWorthRetrying(status)) return status;
    maybe_carried_out |= sent;
    if (!first_failure) first_failure = absl::Now();
    if (tries % channels_.size() != 0) continue;

    const absl::Duration pause = WithJitter(backoff);
    if (absl::Now() + pause >= std::min(attempt.deadline, *first_failure + RetryWindow(kind))) {
      return sent ? status : Unreachable(status);
    }
    SleepUnlessStopped(pause, call.stop);
    backoff = std::min(2 * backoff, kLongestBackoff);
  }
  return absl::CancelledError("the call was cancelled");
}

absl::Duration Transport::RetryWindow(CallKind kind) const {
  if (kind == CallKind::kProbe) return absl::ZeroDuration();
  return reached_server_ ? options_.retry_window
                         : std::min(options_.retry_window, options_.connect_window);
}

absl::Status Transport::Unreachable(const absl::Status& cause) const {
  absl::string_view reason = cause.message();
  constexpr absl::string_view kLead = "last error: ";
  if (const size_t lead = reason.find(kLead); lead != absl::string_view::npos) {
    reason.remove_prefix(lead + kLead.size());
  }
  absl::ConsumePrefix(&reason, "UNKNOWN: ");
  return absl::UnavailableError(absl::StrCat(
      "cannot reach the server", address_.empty() ? "" : " at ", address_, " (", reason, ")"));
}

}  // namespace steadymatch::client
