#include "agent/daemon/config/address.h"

#include <arpa/inet.h>

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "agent/daemon/topology/topology_table.h"
#include "platform/system/paths.h"
#include "solver/base/quoting.h"

namespace ringsmith {
namespace {

constexpr int kLastPort = 65535;

bool ParseIpv6(const std::string& host, in6_addr& address) {
  return host.size() > 2 && host.starts_with('[') && host.ends_with(']') &&
         inet_pton(AF_INET6, host.substr(1, host.size() - 2).c_str(), &address) == 1;
}

bool IsHost(const std::string& host) {
  if (in6_addr address{}; ParseIpv6(host, address)) return true;
  return !host.empty() && std::all_of(host.begin(), host.end(), [](char letter) {
    return absl::ascii_isalnum(letter) || letter == '.' || letter == '-' || letter == '_';
  });
}

}  // namespace

bool ListenAddress::IsLocal() const {
  if (is_unix() || host == "localhost") return true;
  if (in6_addr address{}; ParseIpv6(host, address)) return IN6_IS_ADDR_LOOPBACK(&address);
  in_addr address{};
  return inet_pton(AF_INET, host.c_str(), &address) == 1 &&
         ntohl(address.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
}

std::string ListenAddress::ToString() const {
  return is_unix() ? absl::StrCat("unix:", path) : absl::StrCat(host, ":", port);
}

absl::StatusOr<ListenAddress> ParseListenAddress(const std::string& text) {
  ListenAddress address;
  if (text.starts_with("unix:")) {
    address.path = text.substr(text.starts_with("unix:///") ? 7 : 5);
    if (address.path.size() > kMaxSocketPathBytes) {
      return absl::InvalidArgumentError(
          absl::StrCat("the socket path ", Quote(address.path), " is too long (",
                       address.path.size(), " bytes); use one of at most ", kMaxSocketPathBytes));
    }
    if (address.is_unix()) return address;
  } else if (const std::size_t colon = text.rfind(':'); colon != std::string::npos) {
    address.host = text.substr(0, colon);
    if (IsHost(address.host) && absl::SimpleAtoi(text.substr(colon + 1), &address.port) &&
        address.port >= 0 && address.port <= kLastPort) {
      return address;
    }
  }
  return absl::InvalidArgumentError(absl::StrCat(
      Quote(text), " is not an address; write unix:PATH or HOST:PORT, such as 127.0.0.1:7470"));
}

}  // namespace ringsmith
