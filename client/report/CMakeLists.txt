# The template is compiled in, so that the command needs no file beside it.
file(READ page.mustache page)
file(CONFIGURE OUTPUT report_page.inc CONTENT "R\"mustache(@page@)mustache\"\n" @ONLY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page.mustache)

steadymatch_library(report
  SOURCES assumptions.cc charts.cc enum_words.cc findings.cc frontier_charts.cc phrases.cc
          plan_chart.cc plan_phrases.cc report.cc rule_tables.cc
  DEPS steadymatch_messages absl::str_format absl::strings)
target_include_directories(steadymatch_report PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
steadymatch_compile_quickly(steadymatch_report)
