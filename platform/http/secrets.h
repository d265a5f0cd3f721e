// Tokens and passwords, read from files. No error repeats any of a file's text.
#ifndef RINGSMITH_PLATFORM_HTTP_SECRETS_H_
#define RINGSMITH_PLATFORM_HTTP_SECRETS_H_

#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace ringsmith::http {

struct Account {
  std::string user{};
  std::string password{};

  bool operator==(const Account&) const = default;
};

// The entry for `host` in the text of a netrc file, or else its default.
std::optional<Account> FindAccount(std::string_view netrc, const std::string& host);
absl::StatusOr<Account> ReadAccount(const std::string& netrc_file, const std::string& host);

// The value of an Authorization header: "Bearer TOKEN", unless `token` names its own scheme, as
// "Token abc" does. Nothing if it is not one line of printable ASCII.
std::optional<std::string> TokenAuthorization(std::string_view token);
absl::StatusOr<std::string> ReadTokenAuthorization(const std::string& token_file);

}  // namespace ringsmith::http

#endif  // RINGSMITH_PLATFORM_HTTP_SECRETS_H_
