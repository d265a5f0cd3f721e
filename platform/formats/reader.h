// Reads a network from any of the supported file formats; docs/formats.md has the rules.
// Keeps no shared state, so calls may run concurrently.
#ifndef RINGSMITH_PLATFORM_FORMATS_READER_H_
#define RINGSMITH_PLATFORM_FORMATS_READER_H_

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "solver/topology.h"

namespace ringsmith {

inline constexpr std::size_t kMaxInputBytes = std::size_t{128} << 20;
inline constexpr int kMaxNesting = 100;  // Of JSON, XML and GML.

// Each field holds the text of the ringctl flag that messages name; empty means "not given".
struct ReadOptions {
  // --format: one of FormatNames(). By default the content decides.
  std::string format{};
  // --encoding: an iconv name such as "windows-1252", for a file that does not mark its own.
  std::string encoding{};
  // --decimal-mark: "point" or "comma", for tables whose numbers could be read either way.
  std::string decimal_mark{};
  // --column, repeatable: "FIELD=HEADING", such as "source=Von", for tables with unusual headings.
  std::vector<std::string> columns{};
  // --header: the fields of a table that has no header, such as "source,target,length_km".
  std::string header{};
  // --weights: "file", "demands" or "unit". By default the first of these that the input has.
  std::string weights{};
  // --weight-attribute: the column or link attribute that holds the weights.
  std::string weight_attribute{};
  // --length-attribute: the column or link attribute that holds the lengths, in km.
  std::string length_attribute{};
  // --demands: the path of a table of source, target and demand, routed to give the weights.
  std::string demands_path{};
  // --network: which network, topology, layer or sheet to take from a file that has several.
  std::string network{};
  // --pair-directions: a row or edge and its reverse are one link, in formats that do not say so.
  bool pair_directions = false;
};

// What the input is able to say about its links. Where a flag is false, the values in the topology
// are only defaults, and a resync should keep what it already knows about links with the same id.
// In a table or in our own JSON, a column that is present counts even if it is empty.
struct StatedFields {
  bool down = false;
  bool ports = false;
  bool weights = false;
  bool lengths = false;
  bool srlgs = false;
  bool locations = false;  // Of nodes.
};

// The ids of the links whose value in the topology does not come from the input.
struct UnstatedLinks {
  std::vector<std::string> down{};    // The input calls its state unknown. It is listed as up.
  std::vector<std::string> weight{};  // It is 1.
  std::vector<std::string> length{};  // It has none, or the great circle between its nodes.
};

struct ReadResult {
  Topology topology{};   // Has no TopologyFaults.
  std::string format{};  // One of FormatNames().
  // Phrases that complete "weights: ..." and "lengths: ...", such as "column 'Load'".
  std::string weight_source{};
  std::string length_source{};
  StatedFields stated{};
  UnstatedLinks unstated{};
  // The ids of the links that have one direction, in an input where others have both.
  std::vector<std::string> unpaired_links{};
  std::vector<std::string> warnings{};  // One sentence each, starting with the file's name.
};

// "csv", "json", "sndlib" and so on.
std::vector<std::string> FormatNames();

// InvalidArgument if the options are wrong whatever the input, which is a fault of usage.
absl::Status CheckReadOptions(const ReadOptions& options);

// `name` is what messages call the input. A bad input gives InvalidArgument, whose message has one
// line per fault, as "NAME:LINE: cause; remedy". Messages and warnings hold no control characters
// from the input.
absl::StatusOr<ReadResult> ReadTopology(std::string_view bytes, std::string_view name,
                                        const ReadOptions& options = {});

// Reads the file at `path`, or standard input if that is "-".
absl::StatusOr<ReadResult> ReadTopologyFile(const std::string& path,
                                            const ReadOptions& options = {});

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_FORMATS_READER_H_
