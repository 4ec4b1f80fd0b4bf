// Early returns for absl::Status and absl::StatusOr. Include this in sources, not in public
// headers.

#ifndef STEADYMATCH_CORE_BASE_STATUS_MACROS_H_
#define STEADYMATCH_CORE_BASE_STATUS_MACROS_H_

#include <utility>

#include "absl/status/status.h"
#include "absl/status/statusor.h"

#define RETURN_IF_ERROR(expression)                                           \
  do {                                                                        \
    if (absl::Status returned_status = (expression); !returned_status.ok()) { \
      return returned_status;                                                 \
    }                                                                         \
  } while (false)

#define ASSIGN_OR_RETURN(target, expression) \
  STEADYMATCH_ASSIGN_OR_RETURN(STEADYMATCH_JOIN(status_or_, __LINE__), target, expression)

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are declarations.
#define STEADYMATCH_ASSIGN_OR_RETURN(result, target, expression) \
  auto result = (expression);                                    \
  if (!result.ok()) return std::move(result).status();           \
  target = *std::move(result)
// NOLINTEND(bugprone-macro-parentheses)

#define STEADYMATCH_JOIN(left, right) STEADYMATCH_JOIN_EXPANDED(left, right)
#define STEADYMATCH_JOIN_EXPANDED(left, right) left##right

#endif  // STEADYMATCH_CORE_BASE_STATUS_MACROS_H_
