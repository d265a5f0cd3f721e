// Early returns for absl::Status, which this release of Abseil does not provide.
#ifndef RINGSMITH_SOLVER_BASE_STATUS_MACROS_H_
#define RINGSMITH_SOLVER_BASE_STATUS_MACROS_H_

#include <utility>

#include "absl/status/status.h"

#define RINGSMITH_RETURN_IF_ERROR(...)                                                \
  do {                                                                                \
    if (absl::Status to_return_ = (__VA_ARGS__); !to_return_.ok()) return to_return_; \
  } while (false)

// `target` is a variable or a declaration. Expands to several statements, so it needs braces.
#define RINGSMITH_ASSIGN_OR_RETURN(target, ...) \
  RINGSMITH_ASSIGN_VIA(RINGSMITH_JOIN(result_, __LINE__), target, __VA_ARGS__)

// NOLINTBEGIN(bugprone-macro-parentheses): a declaration cannot stand in parentheses.
#define RINGSMITH_ASSIGN_VIA(result, target, ...) \
  auto result = (__VA_ARGS__);                    \
  if (!result.ok()) return result.status();       \
  target = *std::move(result)
// NOLINTEND(bugprone-macro-parentheses)
#define RINGSMITH_JOIN(a, b) RINGSMITH_JOIN_EXPANDED(a, b)
#define RINGSMITH_JOIN_EXPANDED(a, b) a##b

#endif  // RINGSMITH_SOLVER_BASE_STATUS_MACROS_H_
