// ringd: the agent.
#include <malloc.h>
#include <sys/stat.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <thread>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/synchronization/mutex.h"
#include "absl/time/clock.h"
#include "agent/daemon/agent.h"
#include "agent/daemon/config/daemon_settings.h"
#include "agent/daemon/replies/metrics.h"
#include "agent/daemon/rpc/server.h"
#include "agent/daemon/watchdog.h"
#include "platform/adm/fleet/fleet.h"
#include "platform/system/log.h"
#include "platform/system/metrics.h"
#include "platform/system/paths.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

// All state is durable at every moment, so a shutdown that takes longer may be cut short.
constexpr auto kShutdownLimit = std::chrono::milliseconds(1500);

sigset_t StopSignals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGTERM);
  sigaddset(&signals, SIGINT);
  return signals;
}

// Must run before any thread starts.
void PrepareProcess() {
  const sigset_t signals = StopSignals();
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  // Let the write fail instead. SIGHUP would end the agent of someone who hopes for a reload.
  for (const int ignored : {SIGPIPE, SIGXFSZ, SIGHUP}) std::signal(ignored, SIG_IGN);
  umask(umask(0) | S_IWGRP | S_IRWXO);
  // Each of gRPC's many threads would otherwise keep a heap of its own.
  mallopt(M_ARENA_MAX, 2);
  // Debian's Abseil tracks the order of gRPC's locks, at a high price per call.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
}

void AwaitStopSignal() {
  const sigset_t signals = StopSignals();
  int signal = 0;
  sigwait(&signals, &signal);
  Log(LogLevel::kInfo, "stopping");
  NotifyServiceManager("STOPPING=1");
  std::thread([] {
    std::this_thread::sleep_for(kShutdownLimit);
    Log(LogLevel::kWarning, "stopped_abruptly");
    FlushLog();
    std::_Exit(EXIT_SUCCESS);
  }).detach();
}

absl::StatusOr<ListenAddress> PrepareDefaultSocket() {
  const std::string path = DefaultSocketPath();
  const std::string folder = std::filesystem::path(path).parent_path();
  RINGSMITH_RETURN_IF_ERROR(MakeFolders(folder));
  struct stat info {};
  if (lstat(folder.c_str(), &info) != 0 || !S_ISDIR(info.st_mode) || info.st_uid != geteuid()) {
    return absl::FailedPreconditionError(absl::StrCat(
        "the socket's folder ", folder, " is not this user's; remove it, or give --listen"));
  }
  return ListenAddress{.path = path};
}

// Null if metrics are off.
absl::StatusOr<std::unique_ptr<MetricsServer>> StartMetrics(const DaemonSettings& settings,
                                                            const Agent& agent) {
  if (!settings.metrics) return nullptr;
  auto server = ServeMetrics(settings.metrics->ToString(), [&agent] { return MetricsOf(agent); });
  if (server.ok() || !settings.metrics_by_default) return server;
  Log(LogLevel::kWarning, "metrics_off", {{"error", std::string(server.status().message())}});
  return nullptr;
}

void AnnounceReady(const DaemonSettings& settings, const Server& server,
                   const MetricsServer* metrics) {
  std::vector<std::string> addresses;
  for (const ListenAddress& address : server.addresses()) {
    addresses.push_back(address.ToString());
    if (!address.IsLocal() && settings.tls.cert.empty()) {
      Log(LogLevel::kWarning, "insecure", {{"listen", addresses.back()}});
    }
  }
  const bool serving = metrics != nullptr && settings.metrics;
  Log(LogLevel::kInfo, "ready",
      {{"release", std::string(RINGSMITH_VERSION)},
       {"listen", absl::StrJoin(addresses, " ")},
       {"metrics", serving ? absl::StrCat(settings.metrics->host, ":", metrics->port()) : "off"},
       {"state_dir", settings.state_dir}});
  NotifyServiceManager("READY=1");
}

// For a fleet that is made only to check its templates.
class NoNotes final : public DeviceNotes {
 public:
  absl::StatusOr<std::string> Get(const std::string&) override { return std::string(); }
  absl::Status Put(const std::string&, const std::string&) override { return absl::OkStatus(); }
};

absl::Status Run(DaemonSettings settings) {
  std::optional<TlsFiles> tls;
  if (!settings.tls.cert.empty()) tls = settings.tls;
  // An agent whose certificate is out of date still has a network to look after, and its socket.
  const absl::Status tls_status = tls ? CheckTlsFiles(*tls, absl::Now()) : absl::OkStatus();
  if (settings.check_only || !absl::IsOutOfRange(tls_status)) RINGSMITH_RETURN_IF_ERROR(tls_status);
  const auto make_fleet = [&](DeviceNotes& notes) {
    return MakeFleet(settings.state_dir, settings.devices, notes);
  };
  if (settings.check_only) {
    NoNotes no_notes;
    RINGSMITH_RETURN_IF_ERROR(make_fleet(no_notes).status());
    std::cout << "The settings are valid.\n";
    return absl::OkStatus();
  }

  PrepareProcess();
  StartLogging(settings.log_level, settings.log_format);
  if (!tls_status.ok())
    Log(LogLevel::kError, "certificate", {{"error", std::string(tls_status.message())}});
  settings.agent.push.warn = [](const std::string& message) {
    Log(LogLevel::kWarning, "device", {{"message", message}});
  };
  RINGSMITH_ASSIGN_OR_RETURN(auto store, OpenStore(settings.state_dir, settings.retention));
  RINGSMITH_ASSIGN_OR_RETURN(const auto agent,
                             Agent::Open(settings.agent, {std::move(store), make_fleet}));
  if (settings.listen.empty()) {
    RINGSMITH_ASSIGN_OR_RETURN(settings.listen.emplace_back(), PrepareDefaultSocket());
  }
  RINGSMITH_ASSIGN_OR_RETURN(const auto metrics, StartMetrics(settings, *agent));
  RINGSMITH_ASSIGN_OR_RETURN(const auto server,
                             Server::Start(*agent, settings.roles, settings.listen, tls));
  // Only now, so that a second agent, which fails above, never touches a device.
  agent->Start();
  const Watchdog watchdog(*agent, [&](bool healthy) { server->SetHealthy(healthy); });
  AnnounceReady(settings, *server, metrics.get());
  AwaitStopSignal();
  agent->Stop();  // Ends the calls that the server's shutdown would wait for.
  return absl::OkStatus();
}

}  // namespace
}  // namespace ringsmith

int main(int argc, char** argv) {
  try {
    auto settings = ringsmith::ReadSettings(argc, argv);
    if (const int* exit_status = std::get_if<int>(&settings)) return *exit_status;
    const absl::Status status =
        ringsmith::Run(std::get<ringsmith::DaemonSettings>(std::move(settings)));
    ringsmith::FlushLog();
    if (status.ok()) return EXIT_SUCCESS;
    std::cerr << "ringd: " << status.message() << '\n';
  } catch (const std::exception& error) {
    std::cerr << "ringd: " << error.what() << '\n';
  }
  return ringsmith::kExitFailed;
}
