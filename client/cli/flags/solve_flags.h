// The flags that say which matching to look for.

#ifndef STEADYMATCH_CLIENT_CLI_FLAGS_SOLVE_FLAGS_H_
#define STEADYMATCH_CLIENT_CLI_FLAGS_SOLVE_FLAGS_H_

#include <CLI/CLI.hpp>
#include <optional>

#include "steadymatch/v1/matching_service.pb.h"

namespace steadymatch::cli {

class SolveFlags {
 public:
  // They cannot be given together with `excluded`.
  void AddTo(CLI::App& app, CLI::Option* excluded = nullptr);

  v1::SolveRequest ToRequest() const;

 private:
  std::optional<double> nu_;
  std::optional<v1::Goal> goal_;
  std::optional<double> overbook_risk_;
  bool relaxed_ = false;
  bool nearest_optimum_ = false;
};

}  // namespace steadymatch::cli

#endif  // STEADYMATCH_CLIENT_CLI_FLAGS_SOLVE_FLAGS_H_
