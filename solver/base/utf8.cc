#include "solver/base/utf8.h"

#include <cstddef>

namespace ringsmith {

// Written out, so that the solver as a library needs nothing but Abseil and lp_solve.
std::int32_t TakeCharacter(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  text.remove_prefix(1);
  if (lead < 0x80) return lead;
  const std::size_t tail = lead >= 0xF0 ? 3 : (lead >= 0xE0 ? 2 : 1);
  if (lead < 0xC0 || lead > 0xF4 || text.size() < tail) return kNotUtf8;
  std::int32_t code = lead & (0x3F >> tail);
  for (const unsigned char next : text.substr(0, tail)) {
    if ((next & 0xC0) != 0x80) return kNotUtf8;
    code = code << 6 | (next & 0x3F);
  }
  constexpr std::int32_t kSmallestWithTail[] = {0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  if (code < kSmallestWithTail[tail] || code > 0x10FFFF || surrogate) return kNotUtf8;
  text.remove_prefix(tail);
  return code;
}

bool IsUtf8(std::string_view text) {
  while (!text.empty()) {
    if (TakeCharacter(text) == kNotUtf8) return false;
  }
  return true;
}

}  // namespace ringsmith
