#include "platform/http/client.h"

#include <curl/curl.h>

#include <algorithm>
#include <array>
#include <utility>

#include "absl/strings/str_cat.h"
#include "solver/base/quoting.h"

namespace ringsmith::http {
namespace {

constexpr char kAccept[] = "Accept: application/yang-data+json, application/json, */*;q=0.5";

struct Transfer {
  Budget& budget;
  std::string body{};
  bool too_large = false;
};

std::size_t Receive(char* bytes, std::size_t /*one*/, std::size_t count, void* context) {
  Transfer& transfer = *static_cast<Transfer*>(context);
  transfer.too_large = count > transfer.budget.bytes;
  if (transfer.too_large) return 0;
  transfer.budget.bytes -= count;
  transfer.body.append(bytes, count);
  return count;
}

// libcurl asks about once a second while it waits.
int ShouldStop(void* context, curl_off_t, curl_off_t, curl_off_t, curl_off_t) {
  return static_cast<Transfer*>(context)->budget.stop.stop_requested() ? 1 : 0;
}

absl::Status Failure(CURLcode code, const std::string& words, const Url& url) {
  const auto because = [&](const char* what, const char* remedy) {
    return absl::UnavailableError(
        absl::StrCat(Printable(url.Origin()), " ", what, " (", OneLine(words), "); ", remedy));
  };
  switch (code) {
    case CURLE_ABORTED_BY_CALLBACK:
      return absl::CancelledError("interrupted");
    case CURLE_OPERATION_TIMEDOUT:
      return because("did not answer in time", "check it, or raise --reply-timeout");
    case CURLE_PEER_FAILED_VERIFICATION:
      return because("has a certificate that is not trusted",
                     "give its CA with --ca-file, and use the host name that it is made out to");
    case CURLE_SSL_CACERT_BADFILE:
      return because("cannot be verified", "give --ca-file a readable PEM file");
    case CURLE_SSL_CONNECT_ERROR:
      return because("failed the TLS handshake", "check that this port speaks HTTPS");
    case CURLE_PARTIAL_FILE:
    case CURLE_RECV_ERROR:
    case CURLE_GOT_NOTHING:
      return because("broke off its reply", "see its log");
    default:
      return because("cannot be read", "check the URL, and that the server runs");
  }
}

bool IsOpenEnded(CURL* curl) {
  long version = 0;
  curl_easy_getinfo(curl, CURLINFO_HTTP_VERSION, &version);
  const auto has = [curl](const char* name) {
    curl_header* header = nullptr;
    return curl_easy_header(curl, name, 0, CURLH_HEADER, -1, &header) == CURLHE_OK;
  };
  return version < CURL_HTTP_VERSION_2_0 && !has("Content-Length") && !has("Transfer-Encoding");
}

}  // namespace

Client::Client(std::string ca_file)
    : ca_file_(std::move(ca_file)), handle_(curl_easy_init(), curl_easy_cleanup) {}

absl::StatusOr<Response> Client::Send(const Request& request, Budget& budget) {
  CURL* curl = handle_.get();
  const std::unique_ptr<curl_slist, decltype(&curl_slist_free_all)> headers(
      curl_slist_append(nullptr, kAccept), curl_slist_free_all);
  if (curl == nullptr || headers == nullptr) return absl::InternalError("libcurl does not start");
  if (!request.authorization.empty()) {
    curl_slist_append(headers.get(), ("Authorization: " + request.authorization).c_str());
  }
  Transfer transfer{budget};
  std::array<char, CURL_ERROR_SIZE> words{};
  curl_easy_setopt(curl, CURLOPT_URL, request.url.Text().c_str());
  curl_easy_setopt(curl, CURLOPT_PROXY, "");
  curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers.get());
  curl_easy_setopt(curl, CURLOPT_USERAGENT, "ringctl");
  curl_easy_setopt(curl, CURLOPT_ACCEPT_ENCODING, "gzip");
  curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
  // To libcurl, 0 means no limit.
  curl_easy_setopt(curl, CURLOPT_TIMEOUT_MS,
                   std::max<long>(absl::ToInt64Milliseconds(budget.time), 1));
  curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, words.data());
  curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, Receive);
  curl_easy_setopt(curl, CURLOPT_WRITEDATA, &transfer);
  curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, ShouldStop);
  curl_easy_setopt(curl, CURLOPT_XFERINFODATA, &transfer);
  curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
  if (request.form) curl_easy_setopt(curl, CURLOPT_POSTFIELDS, request.form->c_str());
  if (!ca_file_.empty()) {
    curl_easy_setopt(curl, CURLOPT_CAINFO, ca_file_.c_str());
    curl_easy_setopt(curl, CURLOPT_CAPATH, static_cast<const char*>(nullptr));
    curl_easy_setopt(curl, CURLOPT_CA_CACHE_TIMEOUT, 0L);  // So that a renewed file counts.
  }

  const CURLcode code = curl_easy_perform(curl);
  curl_off_t microseconds = 0;
  long status = 0;
  const char* location = nullptr;
  curl_easy_getinfo(curl, CURLINFO_TOTAL_TIME_T, &microseconds);
  curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &status);
  curl_easy_getinfo(curl, CURLINFO_REDIRECT_URL, &location);
  budget.time -= absl::Microseconds(microseconds);
  Response response{.status = static_cast<int>(status),
                    .body = std::move(transfer.body),
                    .location = location == nullptr ? "" : location,
                    .open_ended = IsOpenEnded(curl)};
  curl_easy_reset(curl);  // It keeps the connections, and forgets the pointers above.
  if (transfer.too_large) {
    return absl::ResourceExhaustedError(absl::StrCat(
        request.url.Shown(), " sends more than the limit; ask for less, such as one topology"));
  }
  if (code == CURLE_OK) return response;
  // The details of a timeout hold its milliseconds, and would make each one a new error.
  const bool detailed =
      words[0] != '\0' && code != CURLE_OPERATION_TIMEDOUT && code != CURLE_COULDNT_CONNECT;
  return Failure(code, detailed ? words.data() : curl_easy_strerror(code), request.url);
}

}  // namespace ringsmith::http
