#include "steadymatch/client/formats/files.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <random>
#include <system_error>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::formats {
namespace {

// Protobuf's limit on a message. It also lets tables use 32-bit offsets.
constexpr size_t kMaxFileSize = (size_t{1} << 31) - 1;

absl::Status FileError(const char* action, const std::string& path, int error = errno) {
  return {absl::ErrnoToStatusCode(error),
          absl::StrCat("cannot ", action, " ", DisplayPath(path), ": ",
                       std::generic_category().message(error))};
}

absl::Status WriteAll(int file, std::string_view content, const std::string& path) {
  while (!content.empty()) {
    const ssize_t count = write(file, content.data(), content.size());
    if (count < 0 && errno != EINTR) return FileError("write", path);
    if (count > 0) content.remove_prefix(count);
  }
  return absl::OkStatus();
}

absl::Status WriteInPlace(const std::string& path, std::string_view content) {
  const int file = open(path.c_str(), O_WRONLY | O_CLOEXEC);
  if (file < 0) return FileError("write", path);
  const absl::Cleanup closer = [file] { close(file); };
  return WriteAll(file, content, path);
}

// Makes a rename durable. Some file systems cannot, and the file is whole either way.
void SyncFolder(const std::filesystem::path& folder) {
  const int file = open(folder.empty() ? "." : folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (file < 0) return;
  fsync(file);
  close(file);
}

}  // namespace

absl::StatusOr<std::string> ReadFile(const std::string& path) {
  const int file = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return FileError("read", path);
  const absl::Cleanup closer = [file] { close(file); };
  struct stat info{};
  if (fstat(file, &info) != 0) return FileError("read", path);
  if (static_cast<size_t>(info.st_size) > kMaxFileSize) return FileError("read", path, EFBIG);

  // The spare room shows the end of the file, and later takes the JSON parser's padding.
  std::string bytes(info.st_size + 4096, '\0');
  size_t size = 0;
  while (true) {
    if (size > kMaxFileSize) return FileError("read", path, EFBIG);
    if (size == bytes.size()) bytes.resize(std::min(2 * size, kMaxFileSize + 1));
    const ssize_t count = read(file, bytes.data() + size, bytes.size() - size);
    if (count == 0) break;
    if (count < 0 && errno != EINTR) return FileError("read", path);
    if (count > 0) size += count;
  }
  bytes.resize(size);
  return bytes;
}

absl::Status WriteFileAtomically(const std::string& path, std::string_view content) {
  if (path == "-") return WriteAll(STDOUT_FILENO, content, "standard output");
  struct stat old{};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) return WriteInPlace(path, content);
  // A rename would get round a file's write protection.
  if (exists && access(path.c_str(), W_OK) != 0) return FileError("write", path);

  std::error_code error;
  const std::filesystem::path target = std::filesystem::weakly_canonical(path, error);
  if (error) return FileError("write", path, error.value());
  std::random_device random;
  const std::filesystem::path draft =
      target.parent_path() /
      absl::StrCat(".steadymatch-", absl::Hex(random()), absl::Hex(random()));
  const int file =
      open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, exists ? 0600 : 0666);
  if (file < 0) return FileError("write", path);
  const absl::Cleanup closer = [file] { close(file); };
  absl::Cleanup remover = [&draft] { unlink(draft.c_str()); };

  RETURN_IF_ERROR(WriteAll(file, content, path));
  if ((exists && fchmod(file, old.st_mode & 0777) != 0) || fsync(file) != 0 ||
      rename(draft.c_str(), target.c_str()) != 0) {
    return FileError("write", path);
  }
  std::move(remover).Cancel();
  SyncFolder(target.parent_path());
  return absl::OkStatus();
}

std::string DisplayPath(std::string_view path) {
  if (path == "-") return "standard input";
  std::string shown(path);
  std::ranges::replace_if(shown, absl::ascii_iscntrl, '?');
  return shown;
}

bool HasExtension(std::string_view path, std::string_view extension) {
  return absl::AsciiStrToLower(std::string(path)).ends_with(extension);
}

}  // namespace steadymatch::formats
