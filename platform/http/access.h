// How to reach a server, as plain values.
#ifndef RINGSMITH_PLATFORM_HTTP_ACCESS_H_
#define RINGSMITH_PLATFORM_HTTP_ACCESS_H_

#include <string>

namespace ringsmith::http {

// How a token is asked for. Each is a POST of a form.
enum class LoginStyle {
  kUsername,  // With the fields `username` and `password`.
  kUser,      // With `user` and `password`.
  kOauth,     // OAuth 2's client credentials, with the account as a Basic login.
};

// Each field is the ringctl flag that messages name; empty means "not given".
struct Access {
  std::string token_file{};
  // The account: a Basic login, or with `login_url` the way to a token.
  std::string netrc_file{};
  std::string login_url{};  // May be relative to the server's.
  LoginStyle login_style = LoginStyle::kUsername;
  std::string ca_file{};
  bool allow_http = false;  // Beyond this machine.
};

}  // namespace ringsmith::http

#endif  // RINGSMITH_PLATFORM_HTTP_ACCESS_H_
