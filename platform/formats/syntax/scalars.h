// Numbers, truth values, link states and units, as files spell them.
#ifndef RINGSMITH_PLATFORM_FORMATS_SYNTAX_SCALARS_H_
#define RINGSMITH_PLATFORM_FORMATS_SYNTAX_SCALARS_H_

#include <optional>
#include <string>
#include <string_view>

namespace ringsmith::formats {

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
// Keeps a sum or a product of a few decimals as short as they are.
double RoundToMillionths(double value);

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_SYNTAX_SCALARS_H_
