#include "platform/formats/syntax/scalars.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <initializer_list>

#include "platform/formats/syntax/unicode.h"

namespace ringsmith::formats {
namespace {

bool IsOneOf(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

}  // namespace

std::optional<double> ParseNumber(std::string_view text) {
  text = Trim(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) {
    return std::nullopt;
  }
  return value == 0 ? 0.0 : value;  // No negative zero.
}

std::string FormatNumber(double value) {
  char buffer[64];
  const double size = std::abs(value);
  const auto style = size == 0 || (size >= 1e-6 && size < 1e16) ? std::chars_format::fixed
                                                                : std::chars_format::general;
  return {buffer, std::to_chars(buffer, buffer + sizeof buffer, size == 0 ? 0 : value, style).ptr};
}

std::optional<bool> ParseBool(std::string_view text) {
  const std::string word = Fold(text);
  if (IsOneOf(word, {"true", "yes", "y"}) || ParseNumber(text) == 1) return true;
  if (IsOneOf(word, {"false", "no", "n"}) || ParseNumber(text) == 0) return false;
  return std::nullopt;
}

std::optional<bool> ParseDownState(std::string_view text) {
  const std::string word = Fold(text);
  if (IsOneOf(word, {"down", "inactive", "outofservice", "failed", "cut", "disabled", "offline",
                     "maintenance"}))
    return true;
  if (IsOneOf(word, {"up", "active", "inservice", "ok", "enabled", "connected", "operational"}))
    return false;
  return std::nullopt;
}

std::optional<double> KilometresPer(std::string_view unit) {
  const std::string word = Fold(unit);
  if (IsOneOf(word, {"km", "kms", "kilometres", "kilometers"})) return 1;
  if (IsOneOf(word, {"m", "metres", "meters"})) return 0.001;
  if (IsOneOf(word, {"cm", "centimetres", "centimeters"})) return 0.00001;
  if (IsOneOf(word, {"ft", "feet"})) return 0.0003048;
  if (IsOneOf(word, {"in", "inches"})) return 0.0000254;
  if (IsOneOf(word, {"mi", "mile", "miles"})) return 1.609344;
  return std::nullopt;
}

double RoundToMillionths(double value) {
  return std::abs(value) < 1e9 ? std::round(value * 1e6) / 1e6 : value;
}

}  // namespace ringsmith::formats
