find_package(simdjson CONFIG REQUIRED)
pkg_check_modules(FORMAT_LIBRARIES REQUIRED IMPORTED_TARGET GLOBAL
                  icu-uc libzip pugixml uchardet yaml-cpp)
find_library(CSV_LIBRARY csv REQUIRED)

steadymatch_library(formats
  SOURCES agent_columns.cc cell_guard.cc csv.cc document.cc encoding.cc files.cc heading.cc
          json_document.cc json_reader.cc json_writer.cc market_file.cc matching_reader.cc
          matching_writer.cc numbers.cc place.cc quantities.cc sheet.cc spelling.cc table.cc text.cc
          xlsx.cc zip_archive.cc
  DEPS steadymatch_messages steadymatch_base absl::cleanup absl::flat_hash_map absl::flat_hash_set
       simdjson::simdjson PkgConfig::FORMAT_LIBRARIES ${CSV_LIBRARY})
