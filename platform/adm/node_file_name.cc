#include "platform/adm/node_file_name.h"

#include <openssl/sha.h>

#include <array>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"

namespace ringsmith {

std::string NodeFileName(const std::string& node) {
  constexpr std::size_t kMaxStem = 200;  // File systems allow 255 bytes.
  std::string stem;
  for (const unsigned char c : node) {
    if (absl::ascii_isalnum(c) || c == '_' || ((c == '.' || c == '-') && !stem.empty())) {
      stem += static_cast<char>(c);
    } else {
      absl::StrAppendFormat(&stem, "%%%02X", c);
    }
  }
  if (stem.size() > kMaxStem || stem.empty()) {
    std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
    SHA256(reinterpret_cast<const unsigned char*>(node.data()), node.size(), digest.data());
    stem = stem.substr(0, kMaxStem / 2) + '~';
    for (const unsigned char byte : digest) absl::StrAppendFormat(&stem, "%02x", byte);
  }
  return stem + ".json";
}

}  // namespace ringsmith
