#include "platform/http/session.h"

#include <nlohmann/json.hpp>
#include <utility>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "platform/http/secrets.h"
#include "platform/system/whole_file.h"
#include "solver/base/quoting.h"
#include "solver/base/status_macros.h"

namespace ringsmith::http {
namespace {

constexpr int kMaxRedirects = 5;
constexpr std::size_t kMaxLoginReplyBytes = 1 << 20;

absl::StatusOr<Url> CheckedUrl(const char* what, const std::string& text, const Url* base,
                               const Access& access) {
  absl::StatusOr<Url> url = ParseUrl(text, base);
  if (!url.ok())
    return absl::InvalidArgumentError(absl::StrCat(what, ": ", url.status().message()));
  if (url->IsConfidential() || access.allow_http) return url;
  return absl::InvalidArgumentError(
      absl::StrCat(what, ": plain HTTP to ", Quote(url->host),
                   " can be read and forged on the way; use https, or accept that with "
                   "--allow-http"));
}

// NetBox answers 403 to a token that it does not know.
bool IsRefusal(int status) { return status == 401 || status == 403; }

absl::Status StatusError(const Url& url, int status) {
  const std::string what = absl::StrCat("HTTP status ", status, " from ", url.Shown());
  if (IsRefusal(status)) {
    return absl::UnauthenticatedError(
        what + "; check the login in --token-file or --netrc-file, and its rights");
  }
  if (status == 404) return absl::NotFoundError(what + "; check the path");
  if (status == 400 || status == 405 || status == 501) {
    return absl::UnimplementedError(what + "; check the URL against the server's manual");
  }
  return absl::UnavailableError(what + "; see the server's log");
}

std::string BasicAuthorization(const Account& account) {
  return "Basic " + absl::Base64Escape(absl::StrCat(account.user, ":", account.password));
}

}  // namespace

absl::Status CheckAddresses(const std::string& url, const Access& access) {
  RINGSMITH_ASSIGN_OR_RETURN(const Url base, CheckedUrl("URL", url, nullptr, access));
  if (access.login_url.empty()) return absl::OkStatus();
  return CheckedUrl("--login-url", access.login_url, &base, access).status();
}

Session::Session(Url url, std::optional<Url> login_url, Access access)
    : url_(std::move(url)),
      login_url_(std::move(login_url)),
      access_(std::move(access)),
      client_(access_.ca_file) {}

absl::StatusOr<Session> Session::Open(const std::string& url, const Access& access) {
  RINGSMITH_RETURN_IF_ERROR(CheckAddresses(url, access));
  const Url base = *ParseUrl(url);
  std::optional<Url> login_url;
  if (!access.login_url.empty()) login_url = *ParseUrl(access.login_url, &base);
  if (!access.ca_file.empty()) RINGSMITH_RETURN_IF_ERROR(ReadWholeFile(access.ca_file).status());
  Session session(base, login_url, access);
  if (login_url) {
    RINGSMITH_RETURN_IF_ERROR(ReadAccount(access.netrc_file, login_url->host).status());
  } else {
    Budget none;
    RINGSMITH_ASSIGN_OR_RETURN(session.authorization_, session.Authorize(none));
  }
  return session;
}

absl::StatusOr<Response> Session::Get(Url url, Budget& budget) {
  for (int redirects = 0; redirects <= kMaxRedirects; ++redirects) {
    if (url.Origin() != url_.Origin()) {
      return absl::FailedPreconditionError(
          absl::StrCat(url_.Shown(), " redirects to another origin, ", Printable(url.Origin()),
                       "; if you trust that, give its URL"));
    }
    RINGSMITH_ASSIGN_OR_RETURN(Response response, GetLoggedIn(url, budget));
    if (response.status == 200) return response;
    const absl::StatusOr<Url> next = ParseUrl(response.location);
    if (!next.ok() || Reveals(response.location)) return StatusError(url, response.status);
    url = *next;
  }
  return absl::FailedPreconditionError(url_.Shown() + " redirects without end; check the URL");
}

bool Session::Reveals(std::string_view text) const {
  if (!authorization_ || authorization_->empty()) return false;
  return text.find(authorization_->substr(authorization_->find(' ') + 1)) != std::string::npos;
}

absl::StatusOr<Response> Session::GetLoggedIn(const Url& url, Budget& budget) {
  const std::optional<std::string> old = authorization_;
  absl::StatusOr<Response> response;
  if (old) {
    response = client_.Send({.url = url, .authorization = *old}, budget);
    if (!response.ok() || !IsRefusal(response->status)) return response;
    authorization_.reset();
  }
  RINGSMITH_ASSIGN_OR_RETURN(authorization_, Authorize(budget));
  // The same wrong password again would only bring a lockout nearer.
  if (authorization_ == old && !login_url_) return response;
  return client_.Send({.url = url, .authorization = *authorization_}, budget);
}

absl::StatusOr<std::string> Session::Authorize(Budget& budget) {
  if (login_url_) return RequestToken(budget);
  if (!access_.token_file.empty()) return ReadTokenAuthorization(access_.token_file);
  if (access_.netrc_file.empty()) return "";
  RINGSMITH_ASSIGN_OR_RETURN(const Account account, ReadAccount(access_.netrc_file, url_.host));
  return BasicAuthorization(account);
}

absl::StatusOr<std::string> Session::RequestToken(Budget& budget) {
  RINGSMITH_ASSIGN_OR_RETURN(const Account account,
                             ReadAccount(access_.netrc_file, login_url_->host));
  Request request{.url = *login_url_};
  if (access_.login_style == LoginStyle::kOauth) {
    request.authorization = BasicAuthorization(account);
    request.form = "grant_type=client_credentials";
  } else {
    request.form =
        absl::StrCat(access_.login_style == LoginStyle::kUser ? "user=" : "username=",
                     PercentEncoded(account.user), "&password=", PercentEncoded(account.password));
  }
  Budget small{budget.time, kMaxLoginReplyBytes, budget.stop};
  RINGSMITH_ASSIGN_OR_RETURN(const Response response, client_.Send(request, small));
  budget.time = small.time;
  if (response.status != 200 && response.status != 201) {
    // Whatever the status, it says nothing of the page that was asked for.
    return absl::UnauthenticatedError(
        absl::StrCat("HTTP status ", response.status, " for the login at ", login_url_->Shown(),
                     "; check --login-url, --login-style and the account in --netrc-file"));
  }
  const auto reply = nlohmann::json::parse(response.body, nullptr, /*allow_exceptions=*/false);
  for (const char* name : {"access_token", "token"}) {
    const auto token = reply.find(name);
    if (token == reply.end() || !token->is_string()) continue;
    if (auto value = TokenAuthorization(token->get<std::string>())) return *std::move(value);
  }
  return absl::UnauthenticatedError(
      absl::StrCat("the login at ", login_url_->Shown(), " gave no 'token' or 'access_token'; ",
                   "check --login-url, --login-style and the account in --netrc-file"));
}

}  // namespace ringsmith::http
