#include "agent/ctl/input_output.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "agent/ctl/display/json.h"
#include "agent/ctl/display/wording.h"
#include "agent/ctl/terminal.h"
#include "platform/formats/ring_reader.h"
#include "platform/formats/writer.h"
#include "platform/system/whole_file.h"

namespace ringsmith::ctl {

bool HasSuffix(const std::string& path, std::string_view suffix) {
  return absl::AsciiStrToLower(path).ends_with(suffix);
}

absl::StatusOr<ReadResult> ReadInput(const Arguments& arguments) {
  absl::StatusOr<ReadResult> input = ReadTopologyFile(arguments.input_path, arguments.read);
  if (!input.ok()) return input;
  Note(absl::StrCat("format: ", input->format, "; weights: ", input->weight_source,
                    "; lengths: ", input->length_source));
  for (const std::string& warning : input->warnings) Warn(warning);
  return input;
}

absl::StatusOr<std::vector<GivenRing>> ReadGivenRings(const Arguments& arguments) {
  std::vector<std::string> warnings;
  auto rings = ReadRingsFile(arguments.rings_path, arguments.read, &warnings);
  for (const std::string& warning : warnings) Warn(warning);
  return rings;
}

absl::Status PrintCsv(const Topology& topology) {
  for (const std::string& omission : TopologyCsvOmissions(topology)) Warn(omission);
  return Print(TopologyToCsv(topology));
}

absl::Status WriteOutput(const std::string& path, std::string_view bytes, mode_t mode) {
  return path == "-" ? Print(bytes) : WriteWholeFile(path, bytes, mode);
}

absl::Status DeliverOutput(const Arguments& arguments, std::string_view bytes, mode_t mode) {
  const std::string& path = arguments.output_path;
  absl::Status status = WriteOutput(path, bytes, mode);
  if (!status.ok() || path == "-") return status;
  return Print(arguments.json
                   ? WrittenFileJson(path, bytes.size())
                   : absl::StrCat("Wrote ", Printable(path), " (", bytes.size(), " bytes)\n"));
}

}  // namespace ringsmith::ctl
