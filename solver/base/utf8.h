// Reads UTF-8. Every function accepts any bytes.
#ifndef RINGSMITH_SOLVER_BASE_UTF8_H_
#define RINGSMITH_SOLVER_BASE_UTF8_H_

#include <cstdint>
#include <string_view>

namespace ringsmith {

inline constexpr std::int32_t kNotUtf8 = -1;

// Removes the first character of `text`, which must not be empty, and returns its code point. A
// byte that starts no valid character is removed alone and gives kNotUtf8.
std::int32_t TakeCharacter(std::string_view& text);

bool IsUtf8(std::string_view text);

// Unicode's category Cc.
constexpr bool IsControl(std::int32_t code) {
  return (code >= 0 && code < 0x20) || (code >= 0x7F && code <= 0x9F);
}

}  // namespace ringsmith

#endif  // RINGSMITH_SOLVER_BASE_UTF8_H_
