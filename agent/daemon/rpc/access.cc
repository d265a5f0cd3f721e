#include "agent/daemon/rpc/access.h"

#include <grpc/grpc_security_constants.h>
#include <grpcpp/server_context.h>

#include <algorithm>
#include <memory>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "platform/system/log.h"
#include "platform/system/unix_socket.h"
#include "solver/base/quoting.h"
#include "solver/topology.h"

namespace ringsmith {
namespace {

std::vector<std::string> Property(const grpc::ServerContext& context, const char* name) {
  const std::shared_ptr<const grpc::AuthContext> auth = context.auth_context();
  if (auth == nullptr) return {};
  std::vector<std::string> values;
  for (const grpc::string_ref& value : auth->FindPropertyValues(name))
    values.emplace_back(value.data(), value.size());
  return values;
}

// By exclusion, so that a kind of security that is new to us gets no free pass.
bool IsPlain(const grpc::ServerContext& context) {
  const auto kinds = Property(context, GRPC_TRANSPORT_SECURITY_TYPE_PROPERTY_NAME);
  return kinds.empty() || kinds.front() == "insecure";
}

// Its common name. Only a certificate without one goes by its alternative names, so that none gains
// a role through a name that the operator has never looked at.
std::vector<std::string> NamesOfCertificate(const grpc::ServerContext& context) {
  std::vector<std::string> names = Property(context, GRPC_X509_CN_PROPERTY_NAME);
  if (names.empty() || names.front().empty()) {
    names = Property(context, GRPC_X509_SAN_PROPERTY_NAME);
    if (!names.empty()) return names;
  }
  names.resize(1);
  return names;
}

// The first of `names` that `role` lists; null if there is none.
const std::string* NameIn(const std::vector<std::string>& role,
                          const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    if (std::any_of(role.begin(), role.end(),
                    [&](const std::string& entry) { return entry == "*" || entry == name; }))
      return &name;
  }
  return nullptr;
}

// gRPC calls a connection that we handed to it "fd:N", and others "ipv4:HOST:PORT" or the like.
absl::StatusOr<std::string> PlainCaller(const grpc::ServerContext& context) {
  const std::string peer = context.peer();
  if (int connection = 0;
      peer.starts_with("fd:") && absl::SimpleAtoi(peer.substr(3), &connection)) {
    const std::optional<std::string> user = PeerUser(connection);
    // Once the connection is closed, its number may be another's.
    if (user && !context.IsCancelled()) return *user;
    return absl::CancelledError("the caller has gone away");
  }
  const std::size_t host = peer.find(':') + 1;
  return absl::StrReplaceAll(peer.substr(host, peer.rfind(':') - host), {{"%5B", ""}, {"%5D", ""}});
}

}  // namespace

absl::StatusOr<std::string> Authorize(const grpc::ServerContext& context, const Roles& roles,
                                      Need need) {
  if (IsPlain(context)) return need == Need::kWrite ? PlainCaller(context) : std::string();
  const std::vector<std::string> names = NamesOfCertificate(context);
  const std::string* reader = NameIn(roles.readers, names);
  const std::string* allowed = NameIn(roles.writers, names);
  if (allowed == nullptr && need == Need::kRead) allowed = reader;
  if (allowed != nullptr) return NodeFaults({.id = *allowed}).empty() ? *allowed : Quote(*allowed);
  const std::string& name = reader != nullptr ? *reader : names.front();
  Log(LogLevel::kWarning, "denied", {{"actor", name}, {"peer", context.peer()}});
  return absl::PermissionDeniedError(absl::StrCat(
      "permission denied: the certificate ", Quote(name),
      reader != nullptr ? " is read-only; to let it make changes, name it in ringd's --writer"
                        : " has no role; name it in ringd's --reader or --writer"));
}

}  // namespace ringsmith
