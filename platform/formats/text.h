// Helpers for UTF-8 text. All of them accept any bytes.
#ifndef RINGSMITH_PLATFORM_FORMATS_TEXT_H_
#define RINGSMITH_PLATFORM_FORMATS_TEXT_H_

#include <cstddef>
#include <cstdint>
#include <optional>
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

// A finite number as programs write it, such as "12", "-0.5" or "1e3".
std::optional<double> ParseNumber(std::string_view text);
// The shortest text that ParseNumber reads back exactly.
std::string FormatNumber(double value);
// "true", "yes" or "1", and their opposites, in any letter case.
std::optional<bool> ParseBool(std::string_view text);
// Whether a word such as "up", "INACTIVE" or "outOfService" says that a link is down.
std::optional<bool> ParseDownState(std::string_view text);
// The kilometres in one "km", "m", "mile" and so on.
std::optional<double> KilometresPer(std::string_view unit);

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_TEXT_H_
