find_package(simdjson CONFIG REQUIRED)
pkg_check_modules(FORMAT_LIBRARIES REQUIRED IMPORTED_TARGET GLOBAL
                  icu-uc libzip pugixml uchardet yaml-cpp)
find_library(CSV_LIBRARY csv REQUIRED)

steadymatch_library(formats
  SOURCES agent_columns.cc agent_quantities.cc cell_guard.cc choice_columns.cc csv.cc dictionary.cc
          directory.cc document.cc encoding.cc files.cc glasgow.cc heading.cc id_column.cc import.cc
          input.cc join.cc json_document.cc json_reader.cc json_writer.cc list_text.cc lists.cc
          market_file.cc matching_reader.cc matching_writer.cc matrix_shape.cc numbers.cc place.cc
          quantities.cc quantity_file.cc reading.cc respell.cc sheet.cc spelling.cc table.cc
          table_lists.cc table_plan.cc text.cc tree.cc values.cc xlsx.cc zip_archive.cc
  DEPS steadymatch_messages steadymatch_base absl::cleanup absl::flat_hash_map absl::flat_hash_set
       simdjson::simdjson PkgConfig::FORMAT_LIBRARIES ${CSV_LIBRARY})
