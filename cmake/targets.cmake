# How the project's targets are declared. Each function takes SOURCES and DEPS.

# Headers are included as "steadymatch/core/...", in the tree as when installed.
set(STEADYMATCH_INCLUDE_DIR ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${STEADYMATCH_INCLUDE_DIR}/steadymatch)
foreach(folder core server client tests)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${STEADYMATCH_INCLUDE_DIR}/steadymatch/${folder}
       SYMBOLIC)
endforeach()

function(steadymatch_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${STEADYMATCH_INCLUDE_DIR}>)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wno-missing-field-initializers
    # Fused multiply-adds would make results differ between processors.
    -ffp-contract=off
    # The first misfires in unity builds, the second on std::string in GCC 12.
    $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage -Wno-restrict>
    # Clang warns of libstdc++ 12's own stable_sort.
    $<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>
    # From version 18 it names some templates otherwise than the GCC that built Debian's Abseil.
    $<$<AND:$<CXX_COMPILER_ID:Clang>,$<VERSION_GREATER_EQUAL:$<CXX_COMPILER_VERSION>,18>>:-fclang-abi-compat=17>
    $<$<BOOL:${STEADYMATCH_WERROR}>:-Werror>)
  set_target_properties(${target} PROPERTIES
    CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON
    UNITY_BUILD ${STEADYMATCH_UNITY} UNITY_BUILD_BATCH_SIZE 0)
endfunction()

# Declares the static library steadymatch_NAME.
function(steadymatch_library name)
  cmake_parse_arguments(ARG "" "" "SOURCES;DEPS" ${ARGN})
  add_library(steadymatch_${name} STATIC ${ARG_SOURCES})
  target_link_libraries(steadymatch_${name} PUBLIC ${ARG_DEPS})
  steadymatch_configure(steadymatch_${name})
endfunction()

# Declares a program at the top of the build folder.
function(steadymatch_executable name)
  cmake_parse_arguments(ARG "" "" "SOURCES;DEPS" ${ARGN})
  add_executable(${name} ${ARG_SOURCES})
  target_link_libraries(${name} PRIVATE ${ARG_DEPS})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  steadymatch_configure(${name})
endfunction()

# For code that is not hot but slow to optimise, such as CLI11's. Not -O0: the linker would give the
# hot libraries this target's copies of the templates that they share.
function(steadymatch_compile_quickly target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()

# In release builds only, since the sanitizers bring their own allocators.
function(steadymatch_use_jemalloc program)
  pkg_check_modules(jemalloc REQUIRED IMPORTED_TARGET jemalloc)
  target_sources(${program} PRIVATE ${PROJECT_SOURCE_DIR}/cmake/allocator.cc)
  target_link_libraries(${program} PRIVATE $<$<CONFIG:Release>:PkgConfig::jemalloc>)
endfunction()

# Spares code that no fuzzer reaches the coverage counters, which make it several times slower.
function(steadymatch_not_fuzzed target)
  target_compile_options(${target} PRIVATE
    $<$<BOOL:${STEADYMATCH_FUZZERS}>:-fno-sanitize=fuzzer-no-link>)
endfunction()

# Declares a GoogleTest program. Those with the label "threads" also run under ThreadSanitizer.
function(steadymatch_test name)
  cmake_parse_arguments(ARG "" "" "SOURCES;DEPS;LABELS" ${ARGN})
  steadymatch_executable(${name} SOURCES ${ARG_SOURCES} DEPS ${ARG_DEPS} GTest::gmock_main)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_compile_definitions(${name} PRIVATE
    STEADYMATCH_SOURCE_DIR="${PROJECT_SOURCE_DIR}" STEADYMATCH_BUILD_DIR="${PROJECT_BINARY_DIR}")
  # Tests spend their time in the libraries; optimising their own code only slows the build.
  target_compile_options(${name} PRIVATE -O0)
  steadymatch_not_fuzzed(${name})
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
  set_tests_properties(${name} PROPERTIES LABELS "${ARG_LABELS}" TIMEOUT 600)
  if("threads" IN_LIST ARG_LABELS)
    add_dependencies(thread_tests ${name})
  endif()
endfunction()

# Declares a libFuzzer program and a short seeded run of it, which gets ARGS. Builds without fuzzers
# only know the source, so that it is linted.
function(steadymatch_fuzzer name)
  cmake_parse_arguments(ARG "" "" "SOURCES;DEPS;ARGS" ${ARGN})
  if(STEADYMATCH_FUZZERS)
    steadymatch_executable(${name} SOURCES ${ARG_SOURCES} DEPS ${ARG_DEPS})
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/fuzz)
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
    add_test(NAME ${name} COMMAND ${name} -seed=1 -max_total_time=${STEADYMATCH_FUZZ_SECONDS}
                                    -print_funcs=0 ${ARG_ARGS})
    set_tests_properties(${name} PROPERTIES LABELS fuzz)
  else()
    add_library(${name} OBJECT EXCLUDE_FROM_ALL ${ARG_SOURCES})
    target_link_libraries(${name} PRIVATE ${ARG_DEPS})
    steadymatch_configure(${name})
  endif()
endfunction()
