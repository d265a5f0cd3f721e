#include "platform/http/secrets.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "platform/system/whole_file.h"
#include "solver/base/quoting.h"
#include "solver/base/status_macros.h"

namespace ringsmith::http {
namespace {

constexpr std::size_t kMaxFileBytes = 1 << 16;

// Without the mark that Windows puts first.
std::string_view Unmarked(std::string_view text) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  return text.substr(text.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0);
}

// Takes the next word off `text`; empty at its end. In double quotes, a backslash escapes.
std::string TakeWord(std::string_view& text) {
  while (!text.empty() && absl::ascii_isspace(text[0])) text.remove_prefix(1);
  const bool quoted = text.starts_with('"');
  std::string word;
  std::size_t at = quoted ? 1 : 0;
  for (; at < text.size() && (quoted ? text[at] != '"' : !absl::ascii_isspace(text[at])); ++at) {
    if (quoted && text[at] == '\\' && at + 1 < text.size()) ++at;
    word += text[at];
  }
  text.remove_prefix(std::min(text.size(), quoted ? at + 1 : at));
  return word;
}

}  // namespace

// libcurl reads netrc too, but only for Basic, and does not hand the entry out.
std::optional<Account> FindAccount(std::string_view netrc, const std::string& host) {
  std::optional<Account> own;
  std::optional<Account> fallback;
  Account other;
  Account* entry = &other;
  for (netrc = Unmarked(netrc); !netrc.empty();) {
    const std::string word = TakeWord(netrc);
    if (word.starts_with('#')) {
      netrc.remove_prefix(std::min(netrc.find('\n'), netrc.size()));
    } else if (word == "machine") {
      const std::string name = absl::AsciiStrToLower(TakeWord(netrc));
      entry =
          !own && (name == host || absl::StrCat("[", name, "]") == host) ? &own.emplace() : &other;
    } else if (word == "default") {
      entry = &fallback.emplace();
    } else if (word == "login") {
      entry->user = TakeWord(netrc);
    } else if (word == "password") {
      entry->password = TakeWord(netrc);
    } else if (word == "account") {
      TakeWord(netrc);
    }
  }
  return own ? own : fallback;
}

absl::StatusOr<Account> ReadAccount(const std::string& netrc_file, const std::string& host) {
  RINGSMITH_ASSIGN_OR_RETURN(const std::string text, ReadWholeFile(netrc_file, kMaxFileBytes));
  const std::optional<Account> account = FindAccount(text, host);
  if (account && !account->user.empty()) return *account;
  return absl::InvalidArgumentError(absl::StrCat(Printable(netrc_file), " has no login for ",
                                                 Quote(host), "; write, in UTF-8: machine ",
                                                 Printable(host), " login USER password PASSWORD"));
}

std::optional<std::string> TokenAuthorization(std::string_view token) {
  std::string line(Unmarked(token));
  absl::StripAsciiWhitespace(&line);
  const auto spaces = std::count(line.begin(), line.end(), ' ');
  if (line.empty() || spaces > 1 || !std::all_of(line.begin(), line.end(), absl::ascii_isprint)) {
    return std::nullopt;
  }
  return spaces == 0 ? "Bearer " + line : line;
}

absl::StatusOr<std::string> ReadTokenAuthorization(const std::string& token_file) {
  RINGSMITH_ASSIGN_OR_RETURN(const std::string text, ReadWholeFile(token_file, kMaxFileBytes));
  if (std::optional<std::string> value = TokenAuthorization(text)) return *std::move(value);
  return absl::InvalidArgumentError(absl::StrCat(
      Printable(token_file), " holds no token; write the token alone, as one line of ASCII"));
}

}  // namespace ringsmith::http
