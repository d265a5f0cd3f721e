#include "tests/platform/formats/fuzz/promises.h"

#include "absl/strings/str_split.h"
#include "platform/formats/reader.h"
#include "platform/formats/ring_reader.h"
#include "platform/formats/syntax/unicode.h"
#include "platform/formats/writer.h"

namespace ringsmith {
namespace {

ReadOptions TakeOptions(std::string_view& input) {
  if (input.empty() || static_cast<unsigned char>(input.back()) < 0x80) return {};
  const auto bits = static_cast<unsigned char>(input.back());
  input.remove_suffix(1);
  std::vector<std::string> formats = FormatNames();
  formats.resize(32);
  return {.format = formats[bits % 32],
          .decimal_mark = bits % 32 == 30 ? "comma" : "",
          .header = bits % 32 == 31 ? "source,target,length_km" : "",
          .weight_attribute = (bits & 0x20) != 0 ? "peak.west" : "",
          .pair_directions = (bits & 0x40) != 0};
}

std::string BadMessage(const std::vector<std::string>& messages) {
  for (const std::string& message : messages) {
    if (!message.starts_with("f:")) return "a message does not name the file: " + message;
    if (message != Printable(message, message.size())) return "a message is not printable";
  }
  return "";
}

}  // namespace

std::string BrokenPromise(std::string_view input) {
  const ReadOptions options = TakeOptions(input);
  if (const auto rings = ReadRings(input, "f", options); !rings.ok()) {
    std::string bad = BadMessage(absl::StrSplit(rings.status().message(), '\n'));
    if (!bad.empty()) return bad;
  }
  const absl::StatusOr<ReadResult> result = ReadTopology(input, "f", options);
  if (!result.ok()) return BadMessage(absl::StrSplit(result.status().message(), '\n'));
  if (!TopologyFaults(result->topology).empty()) return "the topology is not valid";
  const absl::StatusOr<ReadResult> again = ReadTopology(TopologyToCsv(result->topology), "f");
  if (!again.ok()) return "its CSV is refused: " + again.status().ToString();
  if (again->topology.links != result->topology.links) return "its CSV gives other links";
  return BadMessage(result->warnings);
}

}  // namespace ringsmith
