#include "platform/formats/syntax/unicode.h"

#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <memory>

#include "absl/strings/ascii.h"
#include "solver/topology.h"

namespace ringsmith::formats {
namespace {

const utf8proc_uint8_t* Bytes(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

bool IsAscii(std::string_view text) {
  return std::all_of(text.begin(), text.end(), absl::ascii_isascii);
}

bool IsSpace(std::int32_t code) {
  if (code < 0x80) return code > 0 && absl::ascii_isspace(code);
  constexpr std::int32_t kZeroWidthSpace = 0x200B;
  constexpr std::int32_t kByteOrderMark = 0xFEFF;
  return code == kZeroWidthSpace || code == kByteOrderMark ||
         utf8proc_category(code) == UTF8PROC_CATEGORY_ZS;
}

// Composing takes quadratic time at worst, so text far too long for a name stays as it is.
std::string Compose(std::string_view text, int options) {
  if (IsAscii(text) || text.size() > 4 * kMaxNameBytes) return std::string(text);
  utf8proc_uint8_t* buffer = nullptr;
  const utf8proc_ssize_t size =
      utf8proc_map(Bytes(text), static_cast<utf8proc_ssize_t>(text.size()), &buffer,
                   static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE | options));
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(buffer, std::free);
  if (size < 0) return std::string(text);
  return {reinterpret_cast<const char*>(buffer), static_cast<std::size_t>(size)};
}

}  // namespace

void AppendCharacter(std::int32_t code, std::string& text) {
  utf8proc_uint8_t bytes[4];
  const utf8proc_ssize_t size = utf8proc_encode_char(code, bytes);
  text.append(reinterpret_cast<const char*>(bytes), size);
}

bool IsLetter(std::int32_t code) {
  const utf8proc_category_t category = utf8proc_category(code);
  return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO;
}

std::string_view Trim(std::string_view text) {
  const char* begin = nullptr;
  const char* end = nullptr;
  while (!text.empty()) {
    const char* start = text.data();
    if (IsSpace(TakeCharacter(text))) continue;
    if (begin == nullptr) begin = start;
    end = text.data();
  }
  return begin == nullptr ? text : std::string_view(begin, end - begin);
}

std::string CleanName(std::string_view text) { return Compose(Trim(text), 0); }

std::string Fold(std::string_view text) {
  const std::string composed = Compose(text, UTF8PROC_COMPAT | UTF8PROC_CASEFOLD);
  std::string folded;
  for (std::string_view rest = composed; !rest.empty();) {
    const std::int32_t code = TakeCharacter(rest);
    if (code == kNotUtf8) continue;
    if (code < 0x80) {
      if (absl::ascii_isalnum(code)) folded += absl::ascii_tolower(code);
    } else if (utf8proc_category(code) <= UTF8PROC_CATEGORY_NO) {  // Letters, marks and numbers.
      AppendCharacter(code, folded);
    }
  }
  return folded;
}

bool HasWord(std::string_view words, std::string_view word) {
  if (word.empty()) return false;
  for (auto at = words.find(word); at != std::string_view::npos; at = words.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' '))
      return true;
  }
  return false;
}

}  // namespace ringsmith::formats
