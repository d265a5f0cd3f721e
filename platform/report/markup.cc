#include "platform/report/markup.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "platform/formats/syntax/unicode.h"

namespace ringsmith::report {

std::string Escape(std::string_view text) {
  // XML allows neither control characters nor U+FFFE and U+FFFF, even as references.
  return absl::StrReplaceAll(Printable(text), {{"&", "&amp;"},
                                               {"<", "&lt;"},
                                               {">", "&gt;"},
                                               {"\"", "&quot;"},
                                               {"'", "&#39;"},
                                               {"\xEF\xBF\xBE", "\uFFFD"},
                                               {"\xEF\xBF\xBF", "\uFFFD"}});
}

std::string Amount(double value) {
  if (value == 0) return "0";
  const double size = std::abs(value);
  if (!std::isfinite(value) || size < 1e-4) return absl::StrFormat("%.3g", value);
  const int decimals = std::max(0, 5 - static_cast<int>(std::floor(std::log10(size))));
  std::string text = absl::StrFormat("%.*f", decimals, size);
  if (decimals > 0) text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  for (std::size_t at = std::min(text.find('.'), text.size()); at > 3;) text.insert(at -= 3, ",");
  return value < 0 ? "−" + text : text;
}

double TextWidth(std::string_view text) {
  constexpr std::int32_t kFirstWideCharacter = 0x1100;
  double width = 0;
  while (!text.empty()) {
    const std::int32_t code = TakeCharacter(text);
    if (code >= kFirstWideCharacter) {
      width += 1.05;
    } else {
      width += code >= 0 && code < 0x80 && absl::ascii_isupper(code) ? 0.74 : 0.59;
    }
  }
  return width;
}

std::string Shorten(std::string_view text, std::size_t characters) {
  std::vector<std::size_t> starts;
  for (std::string_view rest = text; !rest.empty(); TakeCharacter(rest)) {
    starts.push_back(text.size() - rest.size());
  }
  if (starts.size() <= characters) return std::string(text);
  // Device names often differ only at their end.
  const std::size_t tail = characters / 2;
  return std::string(text.substr(0, starts[characters - tail - 1])) + "…" +
         std::string(text.substr(starts[starts.size() - tail]));
}

}  // namespace ringsmith::report
