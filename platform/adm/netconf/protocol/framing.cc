#include "platform/adm/netconf/protocol/framing.h"

#include <algorithm>
#include <charconv>
#include <utility>

#include "absl/strings/str_cat.h"
#include "solver/base/status_macros.h"

namespace ringsmith::netconf {
namespace {

constexpr std::string_view kMarker = "]]>]]>";
constexpr std::size_t kLongestHeader = sizeof "#4294967295\r\n";

}  // namespace

std::string Frame(const std::string& message, Framing framing) {
  return framing == Framing::kChunks ? absl::StrCat("\n#", message.size(), "\n", message, "\n##\n")
                                     : message + std::string(kMarker);
}

void MessageReader::Feed(std::string_view bytes) {
  input_.erase(0, std::exchange(read_, 0));
  overflowed_ |= input_.size() > most_;
  if (!overflowed_) input_ += bytes;
}

absl::StatusOr<std::optional<std::string>> MessageReader::Next(Framing framing) {
  RINGSMITH_ASSIGN_OR_RETURN(const bool whole,
                             framing == Framing::kChunks ? ReadChunks() : ReadToMarker());
  overflowed_ |= message_.size() + chunk_left_ > most_;
  if (overflowed_) {
    return absl::InvalidArgumentError(absl::StrCat("a message of over ", most_ >> 20, " MiB"));
  }
  if (!whole) return std::nullopt;
  return std::exchange(message_, {});
}

bool MessageReader::ReadToMarker() {
  const std::string_view rest = std::string_view(input_).substr(read_);
  const std::size_t end = rest.find(kMarker);
  const bool whole = end != std::string_view::npos;
  // The last bytes may be the beginning of a marker.
  const std::size_t size = whole ? end : rest.size() - std::min(rest.size(), kMarker.size() - 1);
  message_ += rest.substr(0, size);
  read_ += whole ? size + kMarker.size() : size;
  return whole;
}

// Any white space may stand before a header: devices end their hello with a line break.
absl::StatusOr<bool> MessageReader::ReadChunks() {
  while (true) {
    const std::size_t size = std::min(chunk_left_, input_.size() - read_);
    message_.append(input_, read_, size);
    read_ += size;
    chunk_left_ -= size;
    if (chunk_left_ > 0) return false;

    read_ = std::min(input_.find_first_not_of(" \t\r\n", read_), input_.size());
    std::string_view header = std::string_view(input_).substr(read_, kLongestHeader);
    const std::size_t end = header.find('\n');
    if (end == std::string_view::npos && header.size() < kLongestHeader) return false;
    header = header.substr(0, std::min(end, header.find('\r')));
    std::uint32_t length = 0;
    const bool is_chunk =
        header.starts_with('#') &&
        std::from_chars(header.begin() + 1, header.end(), length).ptr == header.end() && length > 0;
    if (end == std::string_view::npos || (!is_chunk && header != "##")) {
      return absl::InvalidArgumentError("a message that is not framed in chunks, as it had agreed");
    }
    read_ += end + 1;
    if (!is_chunk) return true;
    chunk_left_ = length;
  }
}

}  // namespace ringsmith::netconf
