// ringctl: plans files, and drives the ringd agent.

#include <exception>
#include <string>

#include "agent/ctl/grammar/command_line.h"
#include "agent/ctl/terminal.h"

namespace ringsmith::ctl {
namespace {

constexpr int kDone = 0;
constexpr int kFailed = 1;
constexpr int kWrongUsage = 2;

int Complain(absl::string_view message, int exit_status) {
  Note(std::string(message), "ringctl: ");
  return exit_status;
}

int Run(int argc, const char* const* argv) {
  const absl::StatusOr<Invocation> invocation = ParseCommandLine(argc, argv);
  if (!invocation.ok()) return Complain(invocation.status().message(), kWrongUsage);
  const absl::Status status = invocation->command == nullptr
                                  ? Print(invocation->text)
                                  : invocation->command(invocation->arguments);
  return status.ok() ? kDone : Complain(status.message(), kFailed);
}

}  // namespace
}  // namespace ringsmith::ctl

int main(int argc, char** argv) {
  try {
    return ringsmith::ctl::Run(argc, argv);
  } catch (const std::exception& error) {  // Such as running out of memory.
    return ringsmith::ctl::Complain(error.what(), ringsmith::ctl::kFailed);
  }
}
