#include "agent/daemon/rpc/server.h"

#include <grpc/support/log.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/impl/service_type.h>
#include <grpcpp/resource_quota.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>
#include <grpcpp/server_posix.h>

#include <chrono>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "agent/api/convert.h"
#include "agent/daemon/rpc/service.h"
#include "platform/system/log.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

constexpr int kMaxCalls = 512;  // Each open call has a thread.
constexpr auto kShutdownGrace = std::chrono::milliseconds(200);
constexpr unsigned kTlsRefreshSeconds = 1;
constexpr int kKeepaliveMs = 60'000;
constexpr int kShortestClientPingMs = 5'000;

void ForwardGrpcLog(gpr_log_func_args* entry) {
  Log(entry->severity == GPR_LOG_SEVERITY_ERROR ? LogLevel::kWarning : LogLevel::kDebug, "grpc",
      {{"message", std::string(entry->message)}});
}

std::shared_ptr<grpc::ServerCredentials> Credentials(const std::optional<TlsFiles>& tls) {
  if (!tls) return grpc::InsecureServerCredentials();
  grpc::experimental::TlsServerCredentialsOptions options(
      std::make_shared<grpc::experimental::FileWatcherCertificateProvider>(
          tls->key, tls->cert, tls->client_ca, kTlsRefreshSeconds));
  options.watch_identity_key_cert_pairs();
  options.watch_root_certs();
  options.set_cert_request_type(GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY);
  return grpc::experimental::TlsServerCredentials(options);
}

void SetLimits(grpc::ServerBuilder& builder) {
  builder.SetMaxReceiveMessageSize(kMaxMessageBytes);
  builder.SetResourceQuota(grpc::ResourceQuota().SetMaxThreads(kMaxCalls));
  // By default a second server would share the port, and get half of the updates.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  // Pings free the streams of clients that vanished.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, kKeepaliveMs);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS,
                             kShortestClientPingMs);
}

}  // namespace

Server::Server() = default;

absl::StatusOr<std::unique_ptr<Server>> Server::Start(Agent& agent, Roles roles,
                                                      std::vector<ListenAddress> addresses,
                                                      const std::optional<TlsFiles>& tls) {
  gpr_set_log_function(ForwardGrpcLog);
  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();

  std::unique_ptr<Server> self(new Server());
  self->service_ = MakeService(agent, std::move(roles));
  self->addresses_ = std::move(addresses);
  grpc::ServerBuilder builder;
  SetLimits(builder);
  builder.RegisterService(self->service_.get());
  std::vector<std::string> ports;
  for (ListenAddress& address : self->addresses_) {
    if (address.is_unix()) {
      // gRPC would take the socket away from a running agent, and cannot tell who connects.
      RINGSMITH_ASSIGN_OR_RETURN(self->listeners_.emplace_back(), UnixListener::Bind(address.path));
    } else {
      ports.push_back(address.ToString());
      builder.AddListeningPort(ports.back(), Credentials(tls), &address.port);
    }
  }
  self->server_ = builder.BuildAndStart();
  if (self->server_ == nullptr) {
    return absl::UnavailableError(absl::StrCat(
        "cannot listen on ", absl::StrJoin(ports, " or "),
        ": the port is in use, perhaps by another ringd, or the address is not this machine's; "
        "give another --listen"));
  }
  grpc::Server* server = self->server_.get();
  self->SetHealthy(true);
  for (const auto& listener : self->listeners_) {
    listener->Start(
        [server](int connection) { grpc::AddInsecureChannelFromFd(server, connection); });
  }
  return self;
}

void Server::SetHealthy(bool healthy) {
  for (const char* service : {"", "ringsmith.v1.RingService"})
    server_->GetHealthCheckService()->SetServingStatus(service, healthy);
}

Server::~Server() {
  listeners_.clear();
  if (server_ == nullptr) return;
  server_->GetHealthCheckService()->Shutdown();
  server_->Shutdown(std::chrono::system_clock::now() + kShutdownGrace);
}

}  // namespace ringsmith
