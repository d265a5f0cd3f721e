// Single HTTP requests, through libcurl. Certificates are always checked. It follows no redirect
// and uses no proxy, so a request goes to its URL's origin and nowhere else.
#ifndef RINGSMITH_PLATFORM_HTTP_CLIENT_H_
#define RINGSMITH_PLATFORM_HTTP_CLIENT_H_

#include <cstddef>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "platform/http/url.h"

namespace ringsmith::http {

// What is left for a series of requests. Each takes its share.
struct Budget {
  absl::Duration time{};
  std::size_t bytes = 0;  // Of bodies, once they are decompressed.
  std::stop_token stop{};
};

struct Request {
  Url url{};
  std::string authorization{};        // The header's value; empty for none.
  std::optional<std::string> form{};  // The body of a POST, URL-encoded.
};

struct Response {
  int status = 0;
  std::string body{};
  std::string location{};  // Where a redirect leads.
  // The server gave no length and hung up, so a body that was cut short would look the same.
  bool open_ended = false;
};

// Keeps its connections open between requests. Not thread-safe.
class Client {
 public:
  // Trusts only the CAs in `ca_file`, or the system's if that is empty.
  explicit Client(std::string ca_file);

  // Any whole reply is a Response, whatever its status. An error names the cause and a remedy.
  absl::StatusOr<Response> Send(const Request& request, Budget& budget);

 private:
  std::string ca_file_;
  std::unique_ptr<void, void (*)(void*)> handle_;
};

}  // namespace ringsmith::http

#endif  // RINGSMITH_PLATFORM_HTTP_CLIENT_H_
