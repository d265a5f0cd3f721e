#include "platform/formats/syntax/diagnostics.h"

#include <algorithm>

#include "absl/strings/str_cat.h"

namespace ringsmith::formats {
namespace {

constexpr std::size_t kMaxFaults = 1000;
constexpr std::size_t kMaxWarnings = 20;
constexpr std::size_t kMaxSheetBytes = 100;
constexpr std::size_t kMaxMessageBytes = 2000;

}  // namespace

Diagnostics::Diagnostics(std::string_view file_name)
    : file_name_(Printable(file_name, kMaxMessageBytes)) {}

bool Diagnostics::full() const { return faults_.size() >= kMaxFaults; }

void Diagnostics::Fault(int line, std::string_view text) {
  if (!full()) faults_.emplace_back(line, Message(line, text));
}

void Diagnostics::Warn(int line, std::string_view text) {
  if (warnings_.size() < kMaxWarnings) {
    warnings_.push_back(Message(line, text));
  } else {
    ++warnings_left_out_;
  }
}

std::string Diagnostics::Place(int line) const {
  if (line == kWholeFile) return file_name_;
  return absl::StrCat(file_name_, ":", sheet_, sheet_.empty() ? "" : ":", line);
}

void Diagnostics::EnterSheet(std::string_view name) { sheet_ = Printable(name, kMaxSheetBytes); }

std::string Diagnostics::Message(int line, std::string_view text) const {
  return absl::StrCat(Place(line), ": ", Printable(text, kMaxMessageBytes));
}

absl::Status Diagnostics::status() const {
  if (!failed()) return absl::OkStatus();
  auto faults = faults_;
  std::stable_sort(faults.begin(), faults.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  faults.erase(std::unique(faults.begin(), faults.end()), faults.end());
  std::string message;
  for (const auto& [line, text] : faults) {
    absl::StrAppend(&message, message.empty() ? "" : "\n", text);
  }
  if (full()) absl::StrAppend(&message, "\n", file_name_, ": stopped at ", kMaxFaults, " faults");
  return absl::InvalidArgumentError(message);
}

std::vector<std::string> Diagnostics::warnings() const {
  std::vector<std::string> warnings = warnings_;
  if (warnings_left_out_ > 0) {
    warnings.push_back(Message(kWholeFile, "and " + Count(warnings_left_out_, "more warning")));
  }
  return warnings;
}

}  // namespace ringsmith::formats
