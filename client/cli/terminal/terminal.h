// Results go to standard output; warnings, notes and progress to standard error.

#ifndef STEADYMATCH_CLIENT_CLI_TERMINAL_TERMINAL_H_
#define STEADYMATCH_CLIENT_CLI_TERMINAL_TERMINAL_H_

#include <functional>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "steadymatch/v1/matching_service.pb.h"

namespace steadymatch::cli {

// Writes a result as it is. Users' text in it must have been through Harmless(), or be JSON.
absl::Status Print(std::string_view text);

// These add the newline, and make each line harmless.
void Note(std::string_view message);
void Warn(std::string_view message);

// `text` with all that could steer a terminal spelt out: control characters, newlines too, changes
// of writing direction, and bytes that are not UTF-8.
std::string Harmless(std::string_view text);
bool IsUtf8(std::string_view text);
// The number of terminal columns that harmless text takes.
size_t DisplayWidth(std::string_view text);

// Shows progress on one line, which the next output erases. Null unless standard error is a
// terminal.
std::function<void(const v1::Progress&)> ProgressLine();

// Lets SIGINT and SIGTERM erase the progress line before they end the process. That closes the
// connection, which cancels the call on a server.
void HandleInterrupts();

// Runs `write`, and holds an interrupt back until it is done, so that no temporary file stays.
absl::Status Uninterrupted(const std::function<absl::Status()>& write);

}  // namespace steadymatch::cli

#endif  // STEADYMATCH_CLIENT_CLI_TERMINAL_TERMINAL_H_
