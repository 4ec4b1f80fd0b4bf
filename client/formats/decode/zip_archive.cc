#include "steadymatch/client/formats/decode/zip_archive.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/faults.h"

namespace steadymatch::formats {

ZipArchive::ZipArchive(std::string_view bytes, std::string source) : source_(std::move(source)) {
  zip_source_t* buffer = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (buffer == nullptr) return;
  archive_.reset(zip_open_from_source(buffer, ZIP_RDONLY, nullptr));
  if (!is_open()) zip_source_free(buffer);
}

bool ZipArchive::Has(const std::string& name) const {
  return zip_name_locate(archive_.get(), name.c_str(), ZIP_FL_NOCASE) >= 0;
}

absl::Status ZipArchive::Read(const std::string& name, XmlPart& part) {
  const auto damaged = [&] {
    return InvalidField(source_, "the workbook is damaged: cannot read its part " + Quoted(name));
  };
  zip_stat_t info{};
  if (zip_stat(archive_.get(), name.c_str(), ZIP_FL_NOCASE, &info) != 0) return damaged();
  if (info.size > budget_) {
    return InvalidField(source_,
                        absl::StrCat("the workbook unpacks to more than ", kMaxUnpackedSize >> 20,
                                     " MiB; save the sheet as CSV"));
  }
  budget_ -= info.size;
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
      zip_fopen_index(archive_.get(), info.index, 0), zip_fclose);
  if (file == nullptr) return damaged();
  // The stated size may be false. Reading past it also makes libzip verify the checksum.
  constexpr size_t kChunk = 1 << 18;
  zip_int64_t count = 0;
  do {
    const size_t size = part.text.size();
    part.text.resize(size + kChunk);
    count = zip_fread(file.get(), &part.text[size], kChunk);
    if (count < 0 || size + count > info.size) return damaged();
    part.text.resize(size + count);
  } while (count > 0);
  if (!part.document.load_buffer_inplace(part.text.data(), part.text.size(),
                                         pugi::parse_default | pugi::parse_ws_pcdata_single)) {
    return damaged();
  }
  return absl::OkStatus();
}

}  // namespace steadymatch::formats
