// Trims, composes and compares UTF-8 text. Every function accepts any bytes.
#ifndef RINGSMITH_PLATFORM_FORMATS_SYNTAX_UNICODE_H_
#define RINGSMITH_PLATFORM_FORMATS_SYNTAX_UNICODE_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "solver/base/quoting.h"
#include "solver/base/utf8.h"

namespace ringsmith::formats {

void AppendCharacter(std::int32_t code, std::string& text);
bool IsLetter(std::int32_t code);

// Without the spaces, of any kind, at either end.
std::string_view Trim(std::string_view text);
// Trimmed and in Unicode's composed form (NFC), so that names which look alike are alike.
std::string CleanName(std::string_view text);
// Only the letters and digits, in lower case: "Length_KM" and "length (km)" give "lengthkm".
std::string Fold(std::string_view text);
// Whether `word` is among `words`, which are separated by spaces.
bool HasWord(std::string_view words, std::string_view word);

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_SYNTAX_UNICODE_H_
