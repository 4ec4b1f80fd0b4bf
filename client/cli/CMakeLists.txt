find_package(CLI11 CONFIG REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)

steadymatch_library(cli
  SOURCES analysis_commands.cc analysis_summaries.cc flags.cc frontier_command.cc
          generate_command.cc health_command.cc import_command.cc leave_flags.cc
          market_flags.cc matching_summaries.cc open_market.cc output.cc rematch_command.cc
          report_command.cc run.cc service.cc sheet_flags.cc solve_command.cc solve_flags.cc
          store_commands.cc summary_parts.cc table.cc terminal.cc validate_command.cc
  DEPS steadymatch_base steadymatch_client steadymatch_formats steadymatch_generate
       steadymatch_report steadymatch_server CLI11::CLI11 ICU::uc)
target_compile_definitions(steadymatch_cli PRIVATE STEADYMATCH_VERSION="${PROJECT_VERSION}")
steadymatch_compile_quickly(steadymatch_cli)

steadymatch_executable(steadymatch SOURCES main.cc DEPS steadymatch_cli)
steadymatch_use_jemalloc(steadymatch)
steadymatch_not_fuzzed(steadymatch_cli)
