// Files for tests. Everything in tests/support throws when it fails, which fails the test.

#ifndef STEADYMATCH_TESTS_SUPPORT_FILES_H_
#define STEADYMATCH_TESTS_SUPPORT_FILES_H_

#include <string>

namespace steadymatch::support {

// A fresh folder that is removed with all its content.
class TempDir {
 public:
  TempDir();
  TempDir(const TempDir&) = delete;
  TempDir& operator=(const TempDir&) = delete;
  ~TempDir();

  const std::string& path() const { return path_; }
  std::string operator/(const std::string& name) const { return path_ + "/" + name; }

  // Returns the file's path.
  std::string Write(const std::string& name, const std::string& content) const;

 private:
  std::string path_;
};

// Empty if there is no such file.
std::string ContentOf(const std::string& path);

}  // namespace steadymatch::support

#endif  // STEADYMATCH_TESTS_SUPPORT_FILES_H_
