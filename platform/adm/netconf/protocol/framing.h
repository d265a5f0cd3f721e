// Where one NETCONF message ends and the next begins (RFC 6242, section 4).
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_PROTOCOL_FRAMING_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_PROTOCOL_FRAMING_H_

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace ringsmith::netconf {

inline constexpr std::size_t kMaxMessageBytes = 16 << 20;

enum class Framing { kEndMarker, kChunks };

std::string Frame(const std::string& message, Framing framing);

class MessageReader {
 public:
  explicit MessageReader(std::size_t most = kMaxMessageBytes) : most_(most) {}

  // Keeps little more than `most` bytes, however many come before the next call of Next.
  void Feed(std::string_view bytes);
  // The next message, if it is whole. An error is final, and completes "the device sent ...".
  absl::StatusOr<std::optional<std::string>> Next(Framing framing);

 private:
  bool ReadToMarker();
  absl::StatusOr<bool> ReadChunks();

  const std::size_t most_;
  std::string input_;
  std::size_t read_ = 0;  // So much of `input_` has been dealt with.
  std::string message_;
  std::size_t chunk_left_ = 0;
  bool overflowed_ = false;
};

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_PROTOCOL_FRAMING_H_
