#include "steadymatch/tests/support/server_process.h"

#include <filesystem>
#include <stdexcept>
#include <utility>

namespace steadymatch::support {
namespace {

double NumberAfter(const std::string& text, const std::string& label) {
  const size_t position = text.find(label);
  return position == std::string::npos ? 0 : std::stod(text.substr(position + label.size(), 40));
}

}  // namespace

std::string ServerBinary() { return STEADYMATCH_BUILD_DIR "/steadymatch-server"; }

ServerProcess::ServerProcess(const Arguments& flags, Arguments environment, Arguments launcher)
    : command_(std::move(launcher)), environment_(std::move(environment)) {
  command_.push_back(ServerBinary());
  command_.insert(command_.end(), flags.begin(), flags.end());
  // Last, because flags and earlier entries win.
  environment_.insert(environment_.end(), {"STEADYMATCH_LISTEN=" + port_.address(),
                                           "STEADYMATCH_DATABASE=" + database(),
                                           "STEADYMATCH_METRICS_LISTEN=127.0.0.1:0",
                                           "STEADYMATCH_ADDRESS_FILE=" + folder_ / "address"});
  Start();
}

int ServerProcess::Stop(int signal) {
  process_->Signal(signal);
  return process_->Wait();
}

void ServerProcess::Start() {
  const std::string file = folder_ / "address";
  std::filesystem::remove(file);
  process_.emplace(command_, environment_);
  Eventually([&] { return std::filesystem::exists(file) || !process_->running(); });
  const std::string line = ContentOf(file);
  if (line.empty()) throw std::runtime_error("the server did not start: " + log());
  address_ = line.substr(0, line.find('\n'));
}

double ServerProcess::Metric(const std::string& series) const {
  const std::string page =
      HttpGet(static_cast<int>(NumberAfter(log(), "metrics on 127.0.0.1:")), "/metrics");
  if (page.find("# TYPE") == std::string::npos) throw std::runtime_error("no metrics: " + page);
  return NumberAfter(page, "\n" + series + " ");
}

int64_t ServerProcess::MemoryBytes(const std::string& field) const {
  const std::string status = ContentOf("/proc/" + std::to_string(process_->pid()) + "/status");
  return static_cast<int64_t>(NumberAfter(status, "\n" + field + ":")) * 1024;
}

}  // namespace steadymatch::support
