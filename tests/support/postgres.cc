#include "steadymatch/tests/support/postgres.h"

#include <unistd.h>

#include <csignal>
#include <stdexcept>

namespace steadymatch::support {
namespace {

// PostgreSQL refuses to run as root.
Arguments Unprivileged(Arguments command) {
  if (geteuid() == 0) {
    command.insert(command.begin(), {"setpriv", "--reuid=postgres", "--regid=postgres",
                                     "--clear-groups", "--pdeathsig=QUIT", "env", "--chdir=/"});
  }
  return command;
}

}  // namespace

Postgres& Postgres::Shared() {
  static Postgres shared;
  return shared;
}

std::string Postgres::Tool(const std::string& name) {
  static const std::string folder = OutputOf({"pg_config", "--bindir"});
  return folder.substr(0, folder.find('\n')) + "/" + name;
}

Postgres::Postgres() {
  const std::string password = folder_.Write("password", kPassword);
  if (geteuid() == 0) OutputOf({"chown", "-R", "postgres", folder_.path()});
  OutputOf(
      Unprivileged({Tool("initdb"), "--pgdata", folder_ / "data", "--username=match", "--pwfile",
                    password, "--auth=md5", "--locale=C", "--encoding=UTF8", "--no-sync"}));
  Start();
}

Postgres::~Postgres() { Stop(); }

std::string Postgres::NewDatabase() {
  const std::string name = "test" + std::to_string(++databases_);
  OutputOf({Tool("psql"), "--no-psqlrc", UrlOf("postgres"), "-c", "CREATE DATABASE " + name});
  return UrlOf(name);
}

void Postgres::Stop() {
  process_->Signal(SIGQUIT);
  process_->Wait();
}

void Postgres::Start() {
  // No test cuts the power, so only those that measure need to wait for the disk.
  const bool measuring = getenv("STEADYMATCH_SOAK") != nullptr;
  process_.emplace(Unprivileged({Tool("postgres"), "-D", folder_ / "data", "-h", "127.0.0.1", "-p",
                                 std::to_string(port_.number()), "-k", "", "-c",
                                 measuring ? "fsync=on" : "fsync=off"}));
  const auto ready = [&] {
    return process_->output().find("ready to accept connections") != std::string::npos;
  };
  Eventually([&] { return ready() || !process_->running(); });
  if (!ready()) throw std::runtime_error("PostgreSQL did not start: " + process_->output());
}

std::string Postgres::UrlOf(const std::string& database) const {
  return std::string("postgresql://match:") + kPassword + "@" + port_.address() + "/" + database;
}

}  // namespace steadymatch::support
