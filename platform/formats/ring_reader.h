// Reads rings that are in service: a design as JSON or CSV, or a planner's table. docs/formats.md
// has the rules. Whether the routes fit a topology is for AdoptRings to say.
#ifndef RINGSMITH_PLATFORM_FORMATS_RING_READER_H_
#define RINGSMITH_PLATFORM_FORMATS_RING_READER_H_

#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "platform/formats/reader.h"
#include "solver/adopt.h"

namespace ringsmith {

// Of `options`, only `encoding` and `decimal_mark` apply. Fails as ReadTopology does. Appends to
// `warnings`, unless that is null.
absl::StatusOr<std::vector<GivenRing>> ReadRings(std::string_view bytes, std::string_view name,
                                                 const ReadOptions& options = {},
                                                 std::vector<std::string>* warnings = nullptr);

// Reads the file at `path`, or standard input if that is "-".
absl::StatusOr<std::vector<GivenRing>> ReadRingsFile(const std::string& path,
                                                     const ReadOptions& options = {},
                                                     std::vector<std::string>* warnings = nullptr);

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_FORMATS_RING_READER_H_
