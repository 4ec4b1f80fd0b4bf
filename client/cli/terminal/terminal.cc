#include "steadymatch/client/cli/terminal/terminal.h"

#include <unicode/uchar.h>
#include <unicode/utf8.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "steadymatch/client/report/phrases.h"

namespace steadymatch::cli {
namespace {

constexpr std::string_view kEraseLine = "\r\x1b[K";

std::atomic<bool> progress_is_shown = false;
std::atomic<bool> interrupts_are_held = false;
std::atomic<int> held_interrupt = 0;

// Safe in a signal handler. A failure here has nowhere to be reported.
void WriteToStandardError(std::string_view text) {
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, text.data(), text.size());
}

void EraseProgress() {
  if (progress_is_shown.exchange(false)) WriteToStandardError(kEraseLine);
}

void OnInterrupt(int signal) {
  held_interrupt = signal;
  if (interrupts_are_held) return;
  EraseProgress();
  // Dying of the signal itself tells a shell to stop its script too.
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

// Calls `visit` with each code point, which is negative where `text` is not UTF-8, and its bytes.
template <typename Visit>
void ForEachCodePoint(std::string_view text, Visit visit) {
  const auto* bytes = reinterpret_cast<const uint8_t*>(text.data());
  for (int64_t next = 0; next < std::ssize(text);) {
    const int64_t start = next;
    UChar32 code = 0;
    U8_NEXT(bytes, next, std::ssize(text), code);  // NOLINT: ICU's macro.
    visit(code, text.substr(start, next - start));
  }
}

}  // namespace

absl::Status Print(std::string_view text) {
  EraseProgress();
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0) {
    return absl::OkStatus();
  }
  return absl::UnavailableError(
      absl::StrCat("cannot write to standard output: ", std::strerror(errno)));
}

void Note(std::string_view message) {
  EraseProgress();
  std::string text;
  for (const absl::string_view line : absl::StrSplit(std::string(message), '\n')) {
    text += Harmless({line.data(), line.size()}) + '\n';
  }
  std::fputs(text.c_str(), stderr);
}

void Warn(std::string_view message) { Note("warning: " + std::string(message)); }

std::string Harmless(std::string_view text) {
  std::string harmless;
  ForEachCodePoint(text, [&](UChar32 code, std::string_view bytes) {
    if (code < 0) {
      for (const unsigned char byte : bytes) absl::StrAppendFormat(&harmless, "\\x%02x", byte);
    } else if (u_charType(code) == U_CONTROL_CHAR ||
               u_hasBinaryProperty(code, UCHAR_BIDI_CONTROL)) {
      absl::StrAppendFormat(&harmless, "\\u%04x", code);
    } else {
      harmless += bytes;
    }
  });
  return harmless;
}

bool IsUtf8(std::string_view text) {
  bool valid = true;
  ForEachCodePoint(text, [&](UChar32 code, std::string_view) { valid &= code >= 0; });
  return valid;
}

size_t DisplayWidth(std::string_view text) {
  size_t width = 0;
  ForEachCodePoint(text, [&](UChar32 code, std::string_view) {
    if (u_charType(code) == U_NON_SPACING_MARK) return;
    const int32_t kind = u_getIntPropertyValue(code, UCHAR_EAST_ASIAN_WIDTH);
    width += kind == U_EA_WIDE || kind == U_EA_FULLWIDTH ? 2 : 1;
  });
  return width;
}

std::function<void(const v1::Progress&)> ProgressLine() {
  const char* term = std::getenv("TERM");
  if (!isatty(STDERR_FILENO) || (term != nullptr && std::string_view(term) == "dumb")) {
    return nullptr;
  }
  return [](const v1::Progress& progress) {
    std::string line = std::string(kEraseLine) + Harmless(progress.stage()) + "...";
    if (progress.total() > 0) {
      absl::StrAppend(&line, " ", report::Count(progress.done()), " of ",
                      report::Count(progress.total()));
    }
    progress_is_shown = true;
    WriteToStandardError(line);
  };
}

void HandleInterrupts() {
  for (const int signal : {SIGINT, SIGTERM}) {
    // A shell has its background jobs ignore Ctrl-C.
    if (std::signal(signal, OnInterrupt) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

absl::Status Uninterrupted(const std::function<absl::Status()>& write) {
  interrupts_are_held = true;
  absl::Status status = write();
  interrupts_are_held = false;
  if (held_interrupt != 0) OnInterrupt(held_interrupt);
  return status;
}

}  // namespace steadymatch::cli
