// The XML parts of a zip archive in memory, within a budget for what they unpack to.

#ifndef STEADYMATCH_CLIENT_FORMATS_DECODE_ZIP_ARCHIVE_H_
#define STEADYMATCH_CLIENT_FORMATS_DECODE_ZIP_ARCHIVE_H_

#include <zip.h>

#include <memory>
#include <pugixml.hpp>
#include <string>
#include <string_view>

#include "absl/status/status.h"

namespace steadymatch::formats {

// A national market's long table takes about a fifth of this.
constexpr size_t kMaxUnpackedSize = size_t{512} << 20;

struct XmlPart {
  std::string text;  // The document points into it.
  pugi::xml_document document;
};

class ZipArchive {
 public:
  // `bytes` must outlive the archive.
  ZipArchive(std::string_view bytes, std::string source);

  bool is_open() const { return archive_ != nullptr; }
  bool Has(const std::string& name) const;
  absl::Status Read(const std::string& name, XmlPart& part);

 private:
  std::string source_;
  std::unique_ptr<zip_t, decltype(&zip_discard)> archive_{nullptr, zip_discard};
  size_t budget_ = kMaxUnpackedSize;
};

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DECODE_ZIP_ARCHIVE_H_
