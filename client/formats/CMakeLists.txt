find_package(simdjson CONFIG REQUIRED)
pkg_check_modules(FORMAT_LIBRARIES REQUIRED IMPORTED_TARGET GLOBAL
                  icu-uc libzip pugixml uchardet yaml-cpp)
find_library(CSV_LIBRARY csv REQUIRED)

steadymatch_library(formats
  SOURCES files.cc import.cc market_file.cc
          decode/csv.cc decode/document.cc decode/table.cc decode/tree.cc decode/xlsx.cc
          decode/zip_archive.cc
          detect/agent_columns.cc detect/choice_columns.cc detect/id_column.cc detect/lists.cc
          detect/matrix_shape.cc detect/reading.cc detect/sheet.cc detect/table_plan.cc
          detect/values.cc
          json/json_document.cc json/json_reader.cc json/json_writer.cc
          market/agent_quantities.cc market/dictionary.cc market/directory.cc market/glasgow.cc
          market/input.cc market/join.cc market/list_text.cc market/quantities.cc
          market/quantity_file.cc market/table_lists.cc
          results/cell_guard.cc results/leaver_column.cc results/mark_column.cc
          results/matching_reader.cc results/matching_writer.cc results/respell.cc
          results/waiting_list_file.cc
          text/encoding.cc text/heading.cc text/numbers.cc text/place.cc text/spelling.cc
          text/text.cc
  DEPS steadymatch_messages steadymatch_base absl::cleanup absl::flat_hash_map absl::flat_hash_set
       simdjson::simdjson PkgConfig::FORMAT_LIBRARIES ${CSV_LIBRARY})
