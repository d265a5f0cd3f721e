#include "agent/daemon/access.h"

#include <grpc/grpc_security_constants.h>
#include <grpcpp/server_context.h>
#include <openssl/pem.h>
#include <openssl/x509.h>

#include <algorithm>
#include <memory>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "agent/daemon/network.h"
#include "platform/system/log.h"
#include "platform/system/unix_socket.h"
#include "platform/system/whole_file.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

constexpr std::size_t kMaxPemBytes = 1 << 20;

std::string Property(const grpc::ServerContext& context, const char* name) {
  const std::shared_ptr<const grpc::AuthContext> auth = context.auth_context();
  if (auth == nullptr) return "";
  const std::vector<grpc::string_ref> values = auth->FindPropertyValues(name);
  return values.empty() ? "" : std::string(values.front().data(), values.front().size());
}

bool Names(const std::vector<std::string>& list, const std::string& name) {
  return std::any_of(list.begin(), list.end(),
                     [&](const std::string& entry) { return entry == "*" || entry == name; });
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

absl::StatusOr<std::string> ReadPem(const char* flag, const std::string& path) {
  absl::StatusOr<std::string> text = ReadWholeFile(path, kMaxPemBytes);
  if (text.ok()) return text;
  return absl::InvalidArgumentError(absl::StrCat(flag, ": ", text.status().message()));
}

template <typename Object, typename Parse>
std::shared_ptr<Object> FromPem(const std::string& text, Parse parse, void (*release)(Object*)) {
  const std::shared_ptr<BIO> source(BIO_new_mem_buf(text.data(), text.size()), BIO_free);
  pem_password_cb* const no_passphrase = [](char*, int, int, void*) { return -1; };
  return {parse(source.get(), nullptr, no_passphrase, nullptr), release};
}

}  // namespace

absl::StatusOr<std::string> Authorize(const grpc::ServerContext& context, const Roles& roles,
                                      Need need) {
  if (Property(context, GRPC_TRANSPORT_SECURITY_TYPE_PROPERTY_NAME) !=
      GRPC_SSL_TRANSPORT_SECURITY_TYPE) {
    return need == Need::kWrite ? PlainCaller(context) : std::string();
  }
  const std::string name = Property(context, GRPC_X509_CN_PROPERTY_NAME);
  const bool reader = Names(roles.readers, name);
  if (Names(roles.writers, name) || (reader && need == Need::kRead)) {
    return NodeFaults({.id = name}).empty() ? name : Quote(name);
  }
  Log(LogLevel::kWarning, "denied", {{"actor", name}, {"peer", context.peer()}});
  return absl::PermissionDeniedError(
      absl::StrCat("permission denied: the certificate ", Quote(name),
                   reader ? " is read-only; to let it make changes, name it in ringd's --writer"
                          : " has no role; name it in ringd's --reader or --writer"));
}

absl::StatusOr<TlsFiles> ReadTlsFiles(const TlsFiles& paths) {
  TlsFiles pem;
  RINGSMITH_ASSIGN_OR_RETURN(pem.cert, ReadPem("--tls-cert", paths.cert));
  RINGSMITH_ASSIGN_OR_RETURN(pem.key, ReadPem("--tls-key", paths.key));
  RINGSMITH_ASSIGN_OR_RETURN(pem.client_ca, ReadPem("--tls-client-ca", paths.client_ca));
  const auto cert = FromPem(pem.cert, PEM_read_bio_X509, X509_free);
  const auto key = FromPem(pem.key, PEM_read_bio_PrivateKey, EVP_PKEY_free);
  std::string fault;
  if (cert == nullptr) {
    fault = absl::StrCat("--tls-cert ", paths.cert, " holds no PEM certificate");
  } else if (key == nullptr) {
    fault = absl::StrCat("--tls-key ", paths.key, " holds no unencrypted PEM key");
  } else if (X509_check_private_key(cert.get(), key.get()) != 1) {
    fault = absl::StrCat("--tls-key ", paths.key, " is not the key of --tls-cert ", paths.cert);
  } else if (FromPem(pem.client_ca, PEM_read_bio_X509, X509_free) == nullptr) {
    fault = absl::StrCat("--tls-client-ca ", paths.client_ca, " holds no PEM certificate");
  }
  if (!fault.empty()) return absl::InvalidArgumentError(fault);
  return pem;
}

}  // namespace ringsmith
