// Reads from one origin, logged in.
#ifndef RINGSMITH_PLATFORM_HTTP_SESSION_H_
#define RINGSMITH_PLATFORM_HTTP_SESSION_H_

#include <optional>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "platform/http/access.h"
#include "platform/http/client.h"
#include "platform/http/url.h"

namespace ringsmith::http {

// InvalidArgument if `url` or the login URL is malformed, or is plain HTTP without leave. It
// touches neither files nor the network.
absl::Status CheckAddresses(const std::string& url, const Access& access);

// The password goes only to the login URL, if there is one, and all else only to the origin of
// `url`. No error holds a secret or the body of a reply. Not thread-safe.
class Session {
 public:
  // Also fails if a file of `access` is unusable. Sends nothing.
  static absl::StatusOr<Session> Open(const std::string& url, const Access& access);

  const Url& url() const { return url_; }

  // Follows redirects within the origin. If a login that has worked is refused, reads its file
  // again or asks for a new token, and tries once more. A status other than 200 is an error:
  // NotFound for 404, and Unimplemented where the server does not take such a request.
  absl::StatusOr<Response> Get(Url url, Budget& budget);

  // Whether `text` repeats the secret that is being sent, as a server's error page may.
  bool Reveals(std::string_view text) const;

 private:
  Session(Url url, std::optional<Url> login_url, Access access);

  absl::StatusOr<Response> GetLoggedIn(const Url& url, Budget& budget);
  absl::StatusOr<std::string> Authorize(Budget& budget);
  absl::StatusOr<std::string> RequestToken(Budget& budget);

  Url url_;
  std::optional<Url> login_url_;
  Access access_;
  Client client_;
  std::optional<std::string> authorization_;  // Kept until it is refused.
};

}  // namespace ringsmith::http

#endif  // RINGSMITH_PLATFORM_HTTP_SESSION_H_
