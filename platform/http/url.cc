#include "platform/http/url.h"

#include <arpa/inet.h>
#include <curl/curl.h>

#include <algorithm>
#include <memory>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "solver/base/quoting.h"

namespace ringsmith::http {
namespace {

using CurlText = std::unique_ptr<char, decltype(&curl_free)>;

std::string Part(CURLU* url, CURLUPart part, unsigned flags = 0) {
  char* text = nullptr;
  curl_url_get(url, part, &text, flags);
  const CurlText owner(text, curl_free);
  return text == nullptr ? "" : text;
}

std::vector<std::string> Parameters(const std::string& query) {
  return absl::StrSplit(query, '&', absl::SkipEmpty());
}

bool IsNamed(std::string_view parameter, std::string_view name) {
  return parameter.substr(0, parameter.find('=')) == name;
}

}  // namespace

std::string Url::Authority() const { return port.empty() ? host : absl::StrCat(host, ":", port); }

std::string Url::Origin() const { return absl::StrCat(scheme, "://", Authority()); }

std::string Url::Text() const {
  return absl::StrCat(Origin(), path, query.empty() ? "" : "?", query);
}

std::string Url::Shown() const { return Printable(Origin() + path); }

bool Url::IsConfidential() const {
  in_addr address{};
  if (inet_pton(AF_INET, host.c_str(), &address) == 1 &&
      ntohl(address.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET) {
    return true;
  }
  return scheme == "https" || host == "localhost" || host == "[::1]";
}

bool Url::HasParameter(std::string_view name) const {
  const std::vector<std::string> parameters = Parameters(query);
  return std::any_of(parameters.begin(), parameters.end(),
                     [&](const std::string& parameter) { return IsNamed(parameter, name); });
}

Url Url::WithParameter(const std::string& name, const std::string& value) const {
  std::vector<std::string> parameters = Parameters(query);
  std::erase_if(parameters, [&](const std::string& parameter) { return IsNamed(parameter, name); });
  parameters.push_back(absl::StrCat(name, "=", value));
  Url url = *this;
  url.query = absl::StrJoin(parameters, "&");
  return url;
}

absl::StatusOr<Url> ParseUrl(const std::string& text, const Url* base) {
  const std::unique_ptr<CURLU, decltype(&curl_url_cleanup)> parsed(curl_url(), curl_url_cleanup);
  if (base != nullptr) curl_url_set(parsed.get(), CURLUPART_URL, base->Text().c_str(), 0);
  const CURLUcode code = curl_url_set(parsed.get(), CURLUPART_URL, text.c_str(), 0);
  const Url url{.scheme = Part(parsed.get(), CURLUPART_SCHEME),
                .host = absl::AsciiStrToLower(Part(parsed.get(), CURLUPART_HOST)),
                .port = Part(parsed.get(), CURLUPART_PORT, CURLU_NO_DEFAULT_PORT),
                .path = Part(parsed.get(), CURLUPART_PATH),
                .query = Part(parsed.get(), CURLUPART_QUERY)};
  if (code != CURLUE_OK || (url.scheme != "http" && url.scheme != "https")) {
    return absl::InvalidArgumentError(
        "it is no HTTP or HTTPS address; write https://HOST:PORT/PATH, with %20 for a space");
  }
  if (!Part(parsed.get(), CURLUPART_USER).empty() ||
      !Part(parsed.get(), CURLUPART_PASSWORD).empty()) {
    return absl::InvalidArgumentError(
        "it holds a login, which others on this machine could see; put that in a --netrc-file");
  }
  return url;
}

std::string PercentEncoded(std::string_view text) {
  if (text.empty()) return "";
  const CurlText encoded(curl_easy_escape(nullptr, text.data(), static_cast<int>(text.size())),
                         curl_free);
  return encoded == nullptr ? "" : encoded.get();
}

}  // namespace ringsmith::http
