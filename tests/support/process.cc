#include "steadymatch/tests/support/process.h"

#include <fcntl.h>
#include <netinet/in.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <stdexcept>
#include <string_view>
#include <thread>

namespace steadymatch::support {
namespace {

std::vector<char*> PointersTo(const Arguments& words) {
  std::vector<char*> pointers;
  for (const std::string& word : words) pointers.push_back(const_cast<char*>(word.c_str()));
  return pointers;
}

sockaddr_in LoopbackAt(int port) {
  return {.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
}

}  // namespace

bool Eventually(const std::function<bool()>& condition) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(1);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  return true;
}

Process::Process(const Arguments& command, const Arguments& environment) {
  std::vector<char*> words = PointersTo(command);
  std::vector<char*> variables = PointersTo(environment);
  for (char** inherited = environ; *inherited != nullptr; ++inherited) {
    const std::string_view entry = *inherited;
    if (!entry.starts_with("STEADYMATCH_") && !entry.starts_with("PG")) {
      variables.push_back(*inherited);
    }
  }
  words.push_back(nullptr);
  variables.push_back(nullptr);
  const int output = open((folder_ / "output").c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
  pid_ = fork();
  if (pid_ == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    execvpe(words[0], words.data(), variables.data());
    _exit(127);
  }
  close(output);
  if (pid_ < 0) throw std::runtime_error("cannot start " + command[0]);
}

Process::~Process() {
  Signal(SIGKILL);
  Wait();
}

bool Process::running() {
  Reap(WNOHANG);
  return !exit_code_.has_value();
}

void Process::Signal(int signal) {
  if (running()) kill(pid_, signal);
}

int Process::Wait() {
  Reap(0);
  return exit_code_.value_or(-1);
}

void Process::Reap(int flags) {
  if (int status = 0; !exit_code_.has_value() && waitpid(pid_, &status, flags) == pid_) {
    exit_code_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  }
}

std::string OutputOf(const Arguments& command) {
  Process process(command);
  if (process.Wait() != 0) throw std::runtime_error(command[0] + " failed: " + process.output());
  return process.output();
}

ReservedPort::ReservedPort() : socket_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  // A server that sets SO_REUSEADDR too may share the port with a socket that does not listen.
  const int on = 1;
  sockaddr_in address = LoopbackAt(0);
  socklen_t size = sizeof(address);
  if (setsockopt(socket_, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on)) != 0 ||
      bind(socket_, reinterpret_cast<sockaddr*>(&address), size) != 0 ||
      getsockname(socket_, reinterpret_cast<sockaddr*>(&address), &size) != 0) {
    throw std::runtime_error("cannot reserve a port");
  }
  number_ = ntohs(address.sin_port);
}

ReservedPort::~ReservedPort() { close(socket_); }

std::string HttpGet(int port, const std::string& path) {
  const int connection = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
  const sockaddr_in address = LoopbackAt(port);
  const std::string request = "GET " + path + " HTTP/1.0\r\n\r\n";
  std::string response;
  if (connect(connection, reinterpret_cast<const sockaddr*>(&address), sizeof(address)) == 0 &&
      send(connection, request.data(), request.size(), MSG_NOSIGNAL) > 0) {
    std::array<char, 4096> buffer;
    for (ssize_t size = 0; (size = read(connection, buffer.data(), buffer.size())) > 0;) {
      response.append(buffer.data(), size);
    }
  }
  close(connection);
  return response;
}

}  // namespace steadymatch::support
