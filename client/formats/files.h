// Whole files in and out.

#ifndef STEADYMATCH_CLIENT_FORMATS_FILES_H_
#define STEADYMATCH_CLIENT_FORMATS_FILES_H_

#include <functional>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "absl/status/statusor.h"

namespace steadymatch::formats {

// The bytes of a file or a pipe; "-" is standard input.
absl::StatusOr<std::string> ReadFile(const std::string& path);

using FileReader = std::function<absl::StatusOr<std::string>(const std::string& path)>;

// Afterwards `path` holds all of `content`, or is as it was. A replaced file keeps its permissions,
// and a symbolic link is followed. Devices and pipes are written directly; "-" is standard output.
absl::Status WriteFileAtomically(const std::string& path, std::string_view content);

// A path for a message: control characters are replaced, and "-" is "standard input".
std::string DisplayPath(std::string_view path);

// Whether `path` ends in `extension`, such as ".json", in any letter case.
bool HasExtension(std::string_view path, std::string_view extension);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_FILES_H_
