# libFuzzer adds what it finds to the first folder, so that one is in the build.
foreach(reader files sheets)
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/${reader})
endforeach()
steadymatch_fuzzer(files_fuzzer SOURCES files_fuzzer.cc DEPS steadymatch_formats
  ARGS -max_len=1024 ${CMAKE_CURRENT_BINARY_DIR}/files ${CMAKE_CURRENT_SOURCE_DIR}/seeds/files)
steadymatch_fuzzer(sheets_fuzzer SOURCES sheets_fuzzer.cc ../formats/forms.cc
  DEPS steadymatch_engine steadymatch_formats
  ARGS -max_len=1024 ${CMAKE_CURRENT_BINARY_DIR}/sheets ${CMAKE_CURRENT_SOURCE_DIR}/seeds/sheets)

steadymatch_fuzzer(request_fuzzer SOURCES request_fuzzer.cc DEPS steadymatch_server
  ARGS -len_control=0 -max_len=400)
