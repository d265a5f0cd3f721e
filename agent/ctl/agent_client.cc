#include "agent/ctl/agent_client.h"

#include <grpc/support/log.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <chrono>
#include <cstdlib>
#include <cstring>
#include <optional>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "agent/api/convert.h"
#include "agent/ctl/display/wording.h"
#include "platform/formats/syntax/input.h"
#include "platform/system/paths.h"
#include "ringsmith/v1/service.grpc.pb.h"

namespace ringsmith::ctl {
namespace {

using Stub = v1::RingService::Stub;

constexpr double kConnectSeconds = 5;
constexpr double kQuerySeconds = 60;
constexpr std::optional<double> kNoDeadline;
// Finds a dead peer during a long watch. gRPC servers take more than a ping in 5 minutes as abuse.
constexpr int kKeepAliveMilliseconds = 6 * 60 * 1000;

std::chrono::system_clock::time_point After(double seconds) {
  using std::chrono::system_clock;
  return system_clock::now() +
         std::chrono::duration_cast<system_clock::duration>(std::chrono::duration<double>(seconds));
}

absl::Status ReadPem(const std::string& path, std::string& pem) {
  if (path.empty()) return absl::OkStatus();
  absl::StatusOr<std::string> bytes = formats::ReadBytes(path);
  if (!bytes.ok()) return bytes.status();
  pem = *std::move(bytes);
  if (absl::StrContains(pem, "-----BEGIN ")) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat(
      path, " is not a PEM file; the --tls options take certificates and keys as PEM"));
}

}  // namespace

class AgentClient::Connection {
 public:
  explicit Connection(ConnectionArguments arguments) : arguments_(std::move(arguments)) {
    if (arguments_.server.empty()) arguments_.server = DefaultServerAddress();
    if (arguments_.server.starts_with('/') || arguments_.server.starts_with("./")) {
      arguments_.server.insert(0, "unix:");
    }
    // The library's own log would repeat our errors in its words.
    if (std::getenv("GRPC_VERBOSITY") == nullptr) gpr_set_log_function([](gpr_log_func_args*) {});
  }

  const std::string& address() const { return arguments_.server; }

  // Runs `call(stub, context)`, which gives a grpc::Status.
  template <typename Call>
  absl::Status Run(std::optional<double> default_seconds, Call call) {
    if (stub_ == nullptr) {
      if (absl::Status status = Connect(); !status.ok()) return status;
    }
    grpc::ClientContext context;
    const std::optional<double> seconds =
        arguments_.timeout_seconds ? arguments_.timeout_seconds : default_seconds;
    if (seconds) context.set_deadline(After(*seconds));
    return Explain(call(*stub_, context));
  }

  template <typename Request, typename Response>
  absl::StatusOr<Response> Unary(grpc::Status (Stub::*method)(grpc::ClientContext*, const Request&,
                                                              Response*),
                                 const Request& request,
                                 std::optional<double> default_seconds = kQuerySeconds) {
    Response response;
    const absl::Status status = Run(default_seconds, [&](Stub& stub, grpc::ClientContext& context) {
      return (stub.*method)(&context, request, &response);
    });
    if (!status.ok()) return status;
    return response;
  }

 private:
  // The agent's Unix socket is guarded by its permissions, and never speaks TLS.
  bool UsesTls() const {
    return !address().starts_with("unix:") &&
           !(arguments_.tls_ca.empty() && arguments_.tls_cert.empty());
  }

  absl::StatusOr<std::shared_ptr<grpc::ChannelCredentials>> Credentials() const {
    grpc::SslCredentialsOptions tls;
    absl::Status status = ReadPem(arguments_.tls_ca, tls.pem_root_certs);
    status.Update(ReadPem(arguments_.tls_cert, tls.pem_cert_chain));
    status.Update(ReadPem(arguments_.tls_key, tls.pem_private_key));
    if (!status.ok()) return status;
    return UsesTls() ? grpc::SslCredentials(tls) : grpc::InsecureChannelCredentials();
  }

  // Succeeds on a refused connection too: only a call can tell why it was refused.
  absl::Status Connect() {
    const auto credentials = Credentials();
    if (!credentials.ok()) return credentials.status();
    grpc::ChannelArguments settings;
    settings.SetMaxReceiveMessageSize(kMaxMessageBytes);
    settings.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
    settings.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, kKeepAliveMilliseconds);
    if (!arguments_.tls_server_name.empty()) {
      settings.SetSslTargetNameOverride(arguments_.tls_server_name);
    }
    const auto channel = grpc::CreateCustomChannel(address(), *credentials, settings);
    const double seconds = arguments_.timeout_seconds.value_or(kConnectSeconds);
    const auto deadline = After(seconds);
    grpc_connectivity_state state = channel->GetState(/*try_to_connect=*/true);
    while (state == GRPC_CHANNEL_IDLE || state == GRPC_CHANNEL_CONNECTING) {
      if (!channel->WaitForStateChange(state, deadline)) {
        return Unreachable(absl::StrCat("no answer within ", Number(seconds), " s"));
      }
      state = channel->GetState(/*try_to_connect=*/true);
    }
    connected_ = state == GRPC_CHANNEL_READY;
    stub_ = v1::RingService::NewStub(channel);
    return absl::OkStatus();
  }

  std::string Remedy(const std::string& cause) const {
    if (absl::StrContains(cause, "Permission denied")) {
      return "run ringctl as the socket's owner or as a member of its group";
    }
    // This is all that gRPC says of credentials that it cannot use.
    if (UsesTls() && absl::StrContains(cause, "empty address list")) {
      return "check that the --tls files are sound, and that the key belongs to the certificate";
    }
    const bool listening = absl::StrContains(cause, "andshake") ||
                           absl::StrContains(cause, "losed") || absl::StrContains(cause, "reset") ||
                           absl::StrContains(cause, "Peer name");
    if (!listening) return "start ringd, or give its address with --server";
    return UsesTls()
               ? "check that each side's certificate is in date and signed by the other's CA, "
                 "and that the agent's names this host (see --tls-server-name)"
               : "if the agent uses TLS, give --tls-ca, --tls-cert and --tls-key";
  }

  absl::Status Unreachable(std::string cause) const {
    // gRPC nests the cause: "failed to connect to all addresses; last error: UNKNOWN: CAUSE".
    if (const std::size_t nested = cause.find("last error: "); nested != std::string::npos) {
      cause.erase(0, cause.find(": ", nested + std::strlen("last error: ")) + 2);
    }
    if (cause.starts_with(address() + ": ")) cause.erase(0, address().size() + 2);
    return absl::UnavailableError(
        absl::StrCat("cannot reach an agent at ", address(), " (", cause, "); ", Remedy(cause)));
  }

  absl::Status Explain(const grpc::Status& status) const {
    if (status.ok()) return absl::OkStatus();
    if (!connected_) return Unreachable(status.error_message());
    switch (status.error_code()) {
      case grpc::DEADLINE_EXCEEDED:
        return absl::DeadlineExceededError(
            absl::StrCat("the agent at ", address(),
                         " did not finish in time; see 'ringctl status', or raise "
                         "--timeout"));
      case grpc::UNAVAILABLE:
      case grpc::CANCELLED:
        return absl::UnavailableError(
            absl::StrCat("the agent at ", address(), " is unavailable: ", status.error_message()));
      case grpc::UNIMPLEMENTED:
        return absl::UnimplementedError(
            absl::StrCat("the server at ", address(),
                         " does not know this call; is it ringd, and as new as "
                         "this ringctl?"));
      default:
        // The two libraries number their codes alike.
        return {static_cast<absl::StatusCode>(status.error_code()), status.error_message()};
    }
  }

  ConnectionArguments arguments_;
  bool connected_ = false;
  std::unique_ptr<Stub> stub_;
};

AgentClient::AgentClient(ConnectionArguments arguments)
    : connection_(std::make_unique<Connection>(std::move(arguments))) {}

AgentClient::~AgentClient() = default;

const std::string& AgentClient::address() const { return connection_->address(); }

absl::StatusOr<v1::ApplyChangesResponse> AgentClient::Call(const v1::ApplyChangesRequest& request) {
  return connection_->Unary(&Stub::ApplyChanges, request);
}

absl::StatusOr<v1::ReplaceTopologyResponse> AgentClient::Call(
    const v1::ReplaceTopologyRequest& request) {
  return connection_->Unary(&Stub::ReplaceTopology, request);
}

absl::StatusOr<v1::ReplanResponse> AgentClient::Call(const v1::ReplanRequest& request) {
  return connection_->Unary(&Stub::Replan, request, kNoDeadline);
}

absl::StatusOr<v1::RollbackDesignResponse> AgentClient::Call(
    const v1::RollbackDesignRequest& request) {
  return connection_->Unary(&Stub::RollbackDesign, request, kNoDeadline);
}

absl::StatusOr<v1::ApproveDesignResponse> AgentClient::Call(
    const v1::ApproveDesignRequest& request) {
  return connection_->Unary(&Stub::ApproveDesign, request, kNoDeadline);
}

absl::StatusOr<v1::RejectDesignResponse> AgentClient::Call(const v1::RejectDesignRequest& request) {
  return connection_->Unary(&Stub::RejectDesign, request, kNoDeadline);
}

absl::StatusOr<v1::PinRingResponse> AgentClient::Call(const v1::PinRingRequest& request) {
  return connection_->Unary(&Stub::PinRing, request, kNoDeadline);
}

absl::StatusOr<v1::PauseDevicesResponse> AgentClient::Call(const v1::PauseDevicesRequest& request) {
  return connection_->Unary(&Stub::PauseDevices, request, kNoDeadline);
}

absl::StatusOr<v1::ResumeDevicesResponse> AgentClient::Call(
    const v1::ResumeDevicesRequest& request) {
  return connection_->Unary(&Stub::ResumeDevices, request);
}

absl::StatusOr<v1::ReportSourceResponse> AgentClient::Call(const v1::ReportSourceRequest& request) {
  return connection_->Unary(&Stub::ReportSource, request);
}

absl::StatusOr<v1::GetSourceResponse> AgentClient::Call(const v1::GetSourceRequest& request) {
  return connection_->Unary(&Stub::GetSource, request);
}

absl::StatusOr<v1::CheckDeviceResponse> AgentClient::Call(const v1::CheckDeviceRequest& request) {
  return connection_->Unary(&Stub::CheckDevice, request, kNoDeadline);
}

absl::StatusOr<v1::PreviewResponse> AgentClient::Call(const v1::PreviewRequest& request) {
  return connection_->Unary(&Stub::Preview, request, kNoDeadline);
}

absl::StatusOr<v1::WaitForPushResponse> AgentClient::Call(const v1::WaitForPushRequest& request) {
  return connection_->Unary(&Stub::WaitForPush, request, kNoDeadline);
}

absl::StatusOr<v1::GetTopologyResponse> AgentClient::Call(const v1::GetTopologyRequest& request) {
  return connection_->Unary(&Stub::GetTopology, request);
}

absl::StatusOr<v1::GetDesignResponse> AgentClient::Call(const v1::GetDesignRequest& request) {
  return connection_->Unary(&Stub::GetDesign, request);
}

absl::StatusOr<v1::GetStatusResponse> AgentClient::Call(const v1::GetStatusRequest& request) {
  return connection_->Unary(&Stub::GetStatus, request);
}

absl::StatusOr<v1::GetAdmConfigResponse> AgentClient::Call(const v1::GetAdmConfigRequest& request) {
  return connection_->Unary(&Stub::GetAdmConfig, request);
}

absl::StatusOr<v1::ListHistoryResponse> AgentClient::Call(const v1::ListHistoryRequest& request) {
  return connection_->Unary(&Stub::ListHistory, request);
}

absl::StatusOr<v1::DiffDesignsResponse> AgentClient::Call(const v1::DiffDesignsRequest& request) {
  return connection_->Unary(&Stub::DiffDesigns, request);
}

absl::Status AgentClient::Watch(const std::function<bool(const v1::WatchDesignsResponse&)>& take,
                                const std::stop_token& stop) {
  return connection_->Run(kNoDeadline, [&](Stub& stub, grpc::ClientContext& context) {
    const auto stream = stub.WatchDesigns(&context, {});
    const std::stop_callback cancel(stop, [&] { context.TryCancel(); });
    bool wanted = true;
    for (v1::WatchDesignsResponse response; wanted && stream->Read(&response);) {
      wanted = take(response);
    }
    if (!wanted) context.TryCancel();
    const grpc::Status end = stream->Finish();
    if (!wanted || stop.stop_requested()) return grpc::Status::OK;
    return end.ok() ? grpc::Status(grpc::UNAVAILABLE, "it has stopped") : end;
  });
}

absl::Status AgentClient::Suggest(const v1::SuggestLinksRequest& request,
                                  const std::function<void(const v1::SuggestLinksResponse&)>& take,
                                  const std::stop_token& stop) {
  return connection_->Run(kNoDeadline, [&](Stub& stub, grpc::ClientContext& context) {
    const auto stream = stub.SuggestLinks(&context, request);
    const std::stop_callback cancel(stop, [&] { context.TryCancel(); });
    for (v1::SuggestLinksResponse response; stream->Read(&response);) take(response);
    const grpc::Status end = stream->Finish();
    return stop.stop_requested() ? grpc::Status::OK : end;
  });
}

absl::Status AgentClient::RequireSupportFor(const std::string& option) {
  const auto response = Call(v1::GetStatusRequest());
  if (!response.ok() || !response->status().settings().guard().empty()) return response.status();
  return absl::UnimplementedError(absl::StrCat("the agent at ", address(), " is too old for ",
                                               option, "; upgrade ringd, and restart it"));
}

absl::StatusOr<std::string> AgentClient::Backup() {
  std::string bytes;
  const absl::Status status =
      connection_->Run(kNoDeadline, [&](Stub& stub, grpc::ClientContext& context) {
        const auto stream = stub.Backup(&context, {});
        for (v1::BackupResponse piece; stream->Read(&piece);) bytes += piece.data();
        return stream->Finish();
      });
  if (!status.ok()) return status;
  return bytes;
}

absl::Status WithHint(const absl::Status& status, absl::StatusCode code, const std::string& hint) {
  if (status.code() != code) return status;
  return {code, absl::StrCat(status.message(), "\n", hint)};
}

absl::Status WithHistoryHint(const absl::Status& status) {
  return WithHint(status, absl::StatusCode::kNotFound, "'ringctl history' lists the designs");
}

}  // namespace ringsmith::ctl
