#include "steadymatch/server/log.h"

#include <algorithm>
#include <array>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "spdlog/logger.h"
#include "spdlog/sinks/stdout_sinks.h"

namespace steadymatch::server {
namespace {

// The inside of a JSON string, in ASCII. Bytes beyond it need not be UTF-8, so each stands alone.
std::string EscapedForLog(const std::string& text) {
  std::string escaped;
  for (const char byte : text) {
    if (byte == '"' || byte == '\\') escaped += '\\';
    if (absl::ascii_isprint(byte)) {
      escaped += byte;
    } else {
      absl::StrAppendFormat(&escaped, "\\u%04x", static_cast<unsigned char>(byte));
    }
  }
  return escaped;
}

}  // namespace

Log::Log(LogLevel least, LogFormat format)
    : logger_(std::make_shared<spdlog::logger>("steadymatch",
                                               std::make_shared<spdlog::sinks::stderr_sink_mt>())),
      least_(least),
      format_(format) {
  logger_->set_level(spdlog::level::debug);
  logger_->set_pattern(format == LogFormat::kJson
                           ? R"({"time":"%Y-%m-%dT%H:%M:%S.%eZ","level":"%l",%v})"
                           : "%Y-%m-%dT%H:%M:%S.%eZ %l %v",
                       spdlog::pattern_time_type::utc);
}

void Log::Write(LogLevel level, const std::string& message, const Fields& fields) const {
  if (!Wants(level)) return;
  const bool json = format_ == LogFormat::kJson;
  std::string line = EscapedForLog(message);
  if (json) line = absl::StrCat(R"("message":")", line, "\"");
  for (const auto& [name, value] : fields) {
    std::string shown;
    if (const auto* text = std::get_if<std::string>(&value)) {
      if (text->empty()) continue;
      shown = EscapedForLog(*text);
      if (json || shown.find_first_of(" =\\") != std::string::npos) {
        shown = absl::StrCat("\"", shown, "\"");
      }
    } else {
      shown = absl::StrFormat("%.12g", std::get<double>(value));
    }
    absl::StrAppend(&line, json ? ",\"" : " ", name, json ? "\":" : "=", shown);
  }
  constexpr std::array kLevels = {spdlog::level::debug, spdlog::level::info, spdlog::level::warn,
                                  spdlog::level::err};
  logger_->log(kLevels[static_cast<int>(level)], spdlog::string_view_t(line));
}

}  // namespace steadymatch::server
