// The server's log: one line an event, on standard error.

#ifndef STEADYMATCH_SERVER_LOG_H_
#define STEADYMATCH_SERVER_LOG_H_

#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace spdlog {
class logger;
}  // namespace spdlog

namespace steadymatch::server {

enum class LogLevel { kDebug, kInfo, kWarning, kError };
enum class LogFormat { kText, kJson };

// Thread-safe, and cheap to copy.
class Log {
 public:
  using Fields = std::vector<std::pair<const char*, std::variant<std::string, double>>>;

  Log() = default;  // Writes nothing.
  Log(LogLevel least, LogFormat format);

  bool Wants(LogLevel level) const { return logger_ != nullptr && level >= least_; }

  // Control characters and quotes are escaped, so no text can forge a line. Empty fields are left
  // out.
  void Write(LogLevel level, const std::string& message, const Fields& fields = {}) const;

 private:
  std::shared_ptr<spdlog::logger> logger_;
  LogLevel least_ = LogLevel::kInfo;
  LogFormat format_ = LogFormat::kText;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_LOG_H_
