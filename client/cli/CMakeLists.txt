find_package(CLI11 CONFIG REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)

steadymatch_library(cli
  SOURCES run.cc
          calls/endpoint.cc calls/given_files.cc calls/local_market.cc calls/market_handle.cc
          commands/analysis_commands.cc commands/fit_command.cc commands/frontier_command.cc
          commands/generate_command.cc commands/health_command.cc commands/import_command.cc
          commands/plan_command.cc commands/rematch_command.cc commands/report_command.cc
          commands/solve_command.cc commands/store_commands.cc commands/validate_command.cc
          flags/flags.cc flags/help.cc flags/leave_flags.cc flags/market_flags.cc
          flags/sheet_flags.cc flags/solve_flags.cc
          output/analysis_summaries.cc output/matching_summaries.cc output/output.cc
          output/result_files.cc output/season_summaries.cc output/summary_parts.cc
          output/waiting_summaries.cc
          terminal/terminal.cc terminal/text_table.cc
  DEPS steadymatch_base steadymatch_client steadymatch_formats steadymatch_generate
       steadymatch_report steadymatch_server CLI11::CLI11 ICU::uc)
target_compile_definitions(steadymatch_cli PRIVATE STEADYMATCH_VERSION="${PROJECT_VERSION}")
steadymatch_compile_quickly(steadymatch_cli)

steadymatch_executable(steadymatch SOURCES main.cc DEPS steadymatch_cli)
steadymatch_use_jemalloc(steadymatch)
target_compile_definitions(steadymatch PRIVATE STEADYMATCH_SHORT_LIVED)
steadymatch_not_fuzzed(steadymatch_cli)
