#include "agent/daemon/watchdog.h"

#include <utility>
#include <vector>

#include "platform/system/log.h"
#include "platform/system/posix.h"
#include "solver/base/quoting.h"

namespace ringsmith {
namespace {

constexpr absl::Duration kTick = absl::Milliseconds(250);
constexpr int kTicksPerProbe = 4;

}  // namespace

Watchdog::Watchdog(Agent& agent, std::function<void(bool)> on_health)
    : agent_(agent), on_health_(std::move(on_health)), thread_([this] { Watch(); }) {}

Watchdog::~Watchdog() {
  stop_.Notify();
  thread_.join();
}

void Watchdog::Watch() {
  bool healthy = true;
  std::uint64_t last_applied = 0;
  for (std::uint64_t tick = 1; !stop_.WaitForNotificationWithTimeout(kTick); ++tick) {
    if (!healthy && tick % kTicksPerProbe == 0) agent_.ProbeStorage().IgnoreError();
    if (agent_.storage_status().ok() != healthy) on_health_(healthy = !healthy);
    CheckTraffic();
    // A design's making and pushing leave much memory free, which the allocator would keep.
    const std::uint64_t applied = agent_.pusher().Summary().applied_version;
    if (std::exchange(last_applied, applied) != applied) ReleaseFreeMemory();
  }
}

void Watchdog::CheckTraffic() {
  const std::uint64_t announcements = agent_.announcer().count();
  if (std::exchange(announcements_seen_, announcements) == announcements) return;
  std::vector<std::string> lost;
  // Until the devices have been read, no ring is known to carry anything.
  if (agent_.pusher().Summary().unheard_devices > 0) return;
  if (!agent_.topology().link_states()->down.empty()) {
    const DesignPtr active = agent_.designs().current().active;
    lost = agent_.pusher()
               .FindExposure(*agent_.topology().Current().topology, active->design,
                             active->rules.objective)
               .lost_links;
  }
  std::vector<std::string> newly_lost;
  for (const std::string& link : lost) {
    if (!lost_links_.contains(link)) newly_lost.push_back(link);
  }
  if (!newly_lost.empty()) {
    Log(LogLevel::kError, "traffic_lost",
        {{"links", QuoteSome(newly_lost)}, {"lost_links", lost.size()}});
  } else if (lost.empty() && !lost_links_.empty()) {
    Log(LogLevel::kInfo, "traffic_restored");
  }
  lost_links_ = {lost.begin(), lost.end()};
}

}  // namespace ringsmith
