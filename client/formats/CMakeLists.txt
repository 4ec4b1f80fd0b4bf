find_package(simdjson CONFIG REQUIRED)
pkg_check_modules(FORMAT_LIBRARIES REQUIRED IMPORTED_TARGET GLOBAL
                  icu-uc libzip pugixml uchardet yaml-cpp)
find_library(CSV_LIBRARY csv REQUIRED)
# Not by pkg-config, which would add minizip's headers, whose zip.h hides libzip's.
find_library(XLSXWRITER_LIBRARY xlsxwriter REQUIRED)

steadymatch_library(formats
  SOURCES files.cc findings.cc import.cc market_file.cc refusal.cc remedy.cc
          decode/csv.cc decode/document.cc decode/number_format.cc decode/table.cc decode/tree.cc
          decode/unparted_lines.cc decode/xlsx.cc decode/zip_archive.cc
          detect/capacity_columns.cc detect/contest.cc detect/detect.cc detect/exports.cc
          detect/leftovers.cc detect/proposals.cc detect/repeated_answers.cc detect/rule_columns.cc
          detect/survey.cc detect/views.cc
          detect/layouts/grid_title.cc detect/layouts/list.cc detect/layouts/long.cc
          detect/layouts/matrix.cc detect/layouts/wide.cc
          json/json_document.cc json/json_reader.cc json/json_scalars.cc json/json_writer.cc
          lists/dictionary.cc lists/direction.cc lists/glasgow.cc lists/list_text.cc lists/lists.cc
          lists/other_columns.cc lists/pair_values.cc lists/preflib.cc lists/quantities.cc
          lists/rule_cells.cc lists/table_lists.cc lists/values.cc
          market/agent_quantities.cc market/directory.cc market/example_row.cc market/idle_flags.cc
          market/input.cc market/join.cc market/plausibility.cc market/quantity_file.cc
          market/rank_labels.cc market/remedy_trials.cc market/resolve_names.cc market/sides.cc
          market/unlisted.cc
          results/cell_guard.cc results/handout.cc results/leaver_column.cc results/mark_column.cc
          results/matching_reader.cc results/matching_writer.cc results/origins.cc
          results/respell.cc results/result_table.cc results/waiting_list_file.cc
          results/workbook_writer.cc
          rules/cap_lists.cc rules/couples.cc rules/groups.cc rules/partners.cc
          rules/program_rules.cc rules/shared_caps.cc
          sheet/agent_columns.cc sheet/header_row.cc sheet/id_column.cc sheet/sheet.cc
          text/encoding.cc text/heading.cc text/name_set.cc text/numbers.cc text/place.cc
          text/text.cc text/timestamp.cc
  DEPS steadymatch_messages steadymatch_base absl::cleanup absl::flat_hash_map absl::flat_hash_set
       absl::time simdjson::simdjson PkgConfig::FORMAT_LIBRARIES ${CSV_LIBRARY}
       ${XLSXWRITER_LIBRARY})
