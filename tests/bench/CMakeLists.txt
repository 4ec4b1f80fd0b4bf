find_package(benchmark CONFIG REQUIRED)

steadymatch_library(bench_frame SOURCES bench.cc
  DEPS benchmark::benchmark steadymatch_engine steadymatch_generate)

# Each group of benchmarks is a library of its own, so that the peers' headers stay apart.
function(steadymatch_benchmarks name)
  cmake_parse_arguments(ARG "" "" "SOURCES;DEPS" ${ARGN})
  add_library(${name} OBJECT ${ARG_SOURCES})
  target_link_libraries(${name} PUBLIC steadymatch_bench_frame ${ARG_DEPS})
  steadymatch_configure(${name})
  target_link_libraries(steadymatch-bench PRIVATE ${name})
endfunction()

steadymatch_executable(steadymatch-bench SOURCES main.cc DEPS steadymatch_bench_frame)

steadymatch_benchmarks(scenario_benchmarks SOURCES scenario_bench.cc search_bench.cc season_bench.cc)
steadymatch_benchmarks(waiting_benchmarks SOURCES waiting_growth_bench.cc)
steadymatch_benchmarks(rules_growth_benchmarks SOURCES rules_growth_bench.cc)
steadymatch_benchmarks(min_cut_benchmarks SOURCES min_cut_bench.cc)
# GCC warns of Boost.Graph's own iterators.
target_compile_options(min_cut_benchmarks PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)

steadymatch_benchmarks(service_benchmarks SOURCES service_bench.cc
  DEPS steadymatch_client steadymatch_formats steadymatch_test_support)
target_compile_definitions(service_benchmarks PRIVATE
  STEADYMATCH_COMMAND="$<TARGET_FILE:steadymatch>")
add_dependencies(steadymatch-bench steadymatch steadymatch-server)

steadymatch_benchmarks(relaxed_benchmarks SOURCES assignment_bench.cc relaxed_bench.cc)
target_compile_definitions(relaxed_benchmarks PRIVATE
  STEADYMATCH_SCIPY_SCRIPT="${CMAKE_CURRENT_SOURCE_DIR}/assignment_scipy.py")
steadymatch_benchmarks(formats_benchmarks SOURCES formats_bench.cc DEPS steadymatch_formats)
