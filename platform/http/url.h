// An HTTP or HTTPS address, as libcurl parses it.
#ifndef RINGSMITH_PLATFORM_HTTP_URL_H_
#define RINGSMITH_PLATFORM_HTTP_URL_H_

#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace ringsmith::http {

// Each part is still percent-encoded.
struct Url {
  std::string scheme{};
  std::string host{};  // In lower case; an IPv6 address keeps its brackets.
  std::string port{};  // Empty for the scheme's own.
  std::string path{};
  std::string query{};

  std::string Authority() const;  // "host:port"
  std::string Origin() const;     // "https://host:port"
  std::string Text() const;
  // For messages. It leaves out the query, where people put tokens.
  std::string Shown() const;

  // Whether it is HTTPS, or stays on this machine.
  bool IsConfidential() const;
  bool HasParameter(std::string_view name) const;
  // With `name=value` in place of any value that it has.
  Url WithParameter(const std::string& name, const std::string& value) const;
};

// `text` may be relative to `base`, if there is one. Other schemes are refused, and so is a user or
// a password. No error repeats `text`.
absl::StatusOr<Url> ParseUrl(const std::string& text, const Url* base = nullptr);

std::string PercentEncoded(std::string_view text);

}  // namespace ringsmith::http

#endif  // RINGSMITH_PLATFORM_HTTP_URL_H_
