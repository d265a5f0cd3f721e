// Gathers what is wrong with one input, so that a single pass reports all of it.
#ifndef RINGSMITH_PLATFORM_FORMATS_SYNTAX_DIAGNOSTICS_H_
#define RINGSMITH_PLATFORM_FORMATS_SYNTAX_DIAGNOSTICS_H_

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "solver/base/quoting.h"

namespace ringsmith::formats {

// Lines count from 1.
inline constexpr int kWholeFile = 0;

class Diagnostics {
 public:
  explicit Diagnostics(std::string_view file_name);

  void Fault(int line, std::string_view text);
  void Warn(int line, std::string_view text);

  // Later lines are rows of this sheet of a workbook.
  void EnterSheet(std::string_view name);

  // "FILE:LINE" or "FILE:SHEET:ROW", as messages begin.
  std::string Place(int line) const;

  bool failed() const { return !faults_.empty(); }
  // So many faults that reading on would help nobody.
  bool full() const;

  // OK, or InvalidArgument with the faults in line order.
  absl::Status status() const;
  std::vector<std::string> warnings() const;

 private:
  std::string Message(int line, std::string_view text) const;

  std::string file_name_;
  std::string sheet_;
  std::vector<std::pair<int, std::string>> faults_;
  std::vector<std::string> warnings_;
  std::size_t warnings_left_out_ = 0;
};

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_SYNTAX_DIAGNOSTICS_H_
