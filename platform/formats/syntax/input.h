// From a path to bytes, and from bytes to text. Every reader's input comes through here.
#ifndef RINGSMITH_PLATFORM_FORMATS_SYNTAX_INPUT_H_
#define RINGSMITH_PLATFORM_FORMATS_SYNTAX_INPUT_H_

#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "platform/formats/syntax/diagnostics.h"

namespace ringsmith::formats {

// What messages call the input at `path`.
std::string InputName(const std::string& path);

// "-" is standard input. Stops reading once the input passes kMaxInputBytes.
absl::StatusOr<std::string> ReadBytes(const std::string& path);

bool IsKnownEncoding(const std::string& encoding);

// Returns UTF-8 with "\n" line ends, or logs a fault. A byte-order mark decides the encoding, then
// `encoding` unless it is empty, then an XML declaration, then the bytes themselves.
std::string DecodeText(std::string_view bytes, const std::string& encoding, Diagnostics& log);

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_SYNTAX_INPUT_H_
