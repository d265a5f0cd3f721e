#include "solver/base/quoting.h"

#include <algorithm>
#include <cstdint>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "solver/base/utf8.h"

namespace ringsmith {
namespace {

constexpr std::size_t kMaxQuotedBytes = 80;
constexpr std::size_t kMaxLineBytes = 400;
constexpr std::size_t kMaxListed = 12;

// False for what moves the cursor, starts an escape sequence or turns the direction of writing.
bool IsPrintable(std::int32_t code) {
  return code != kNotUtf8 && !IsControl(code) && !(code >= 0x2028 && code <= 0x202E) &&
         !(code >= 0x2066 && code <= 0x2069);
}

std::string Escape(std::int32_t code, unsigned char first_byte) {
  return code < 0x80 ? absl::StrFormat("\\x%02X", first_byte) : absl::StrFormat("\\u%04X", code);
}

// Copies the characters that `keep` accepts, and puts `replace(code, first byte)` for the others.
std::string Filter(std::string_view text, std::size_t max_bytes, auto keep, auto replace) {
  std::string shown;
  while (!text.empty() && shown.size() < max_bytes) {
    const std::string_view before = text;
    const std::int32_t code = TakeCharacter(text);
    if (keep(code)) {
      shown += before.substr(0, before.size() - text.size());
    } else {
      shown += replace(code, before.front());
    }
  }
  return text.empty() ? shown : shown + "...";
}

}  // namespace

std::string Printable(std::string_view text, std::size_t max_bytes) {
  return Filter(text, max_bytes, IsPrintable, Escape);
}

std::string Quote(std::string_view text) { return "'" + Printable(text, kMaxQuotedBytes) + "'"; }

std::string QuoteSome(const std::vector<std::string>& items) {
  std::string list;
  for (std::size_t i = 0; i < std::min(items.size(), kMaxListed); ++i) {
    absl::StrAppend(&list, i == 0 ? "" : ", ", Quote(items[i]));
  }
  if (items.size() > kMaxListed) {
    absl::StrAppend(&list, " and ", items.size() - kMaxListed, " more");
  }
  return list;
}

std::string ValidUtf8(std::string_view text) {
  const auto is_valid = [](std::int32_t code) { return code != kNotUtf8; };
  return Filter(text, std::string::npos, is_valid, Escape);
}

std::string OneLine(std::string_view text) {
  const auto blank_or_mark = [](std::int32_t, unsigned char first_byte) {
    return absl::ascii_isspace(first_byte) ? ' ' : '?';
  };
  std::string line = Filter(text, kMaxLineBytes, IsPrintable, blank_or_mark);
  absl::RemoveExtraAsciiWhitespace(&line);
  return line;
}

std::string Count(std::size_t count, std::string_view noun) {
  return absl::StrCat(count, " ", std::string(noun), count == 1 ? "" : "s");
}

}  // namespace ringsmith
