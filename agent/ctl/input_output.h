// The files that commands read and write. The path "-" is standard input or output.
#ifndef RINGSMITH_AGENT_CTL_INPUT_OUTPUT_H_
#define RINGSMITH_AGENT_CTL_INPUT_OUTPUT_H_

#include <sys/types.h>

#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "agent/ctl/arguments.h"
#include "platform/formats/reader.h"
#include "solver/adopt.h"

namespace ringsmith::ctl {

// In either case of letters; `suffix` is in lower case.
bool HasSuffix(const std::string& path, std::string_view suffix);

// Reads the command's FILE, and tells on standard error how it was understood.
absl::StatusOr<ReadResult> ReadInput(const Arguments& arguments);

// Reads the file that --rings names.
absl::StatusOr<std::vector<GivenRing>> ReadGivenRings(const Arguments& arguments);

// Prints the native table, and warns of what it cannot hold.
absl::Status PrintCsv(const Topology& topology);

// A regular file is replaced whole or not at all. It gets no permission beyond `mode`, the umask
// and what it had.
absl::Status WriteOutput(const std::string& path, std::string_view bytes, mode_t mode = 0666);

// Writes the command's output file, then says so on standard output unless that is the file.
absl::Status DeliverOutput(const Arguments& arguments, std::string_view bytes, mode_t mode = 0666);

}  // namespace ringsmith::ctl

#endif  // RINGSMITH_AGENT_CTL_INPUT_OUTPUT_H_
