#include "platform/adm/fleet/fleet.h"

#include <map>
#include <utility>

#include "absl/strings/str_cat.h"
#include "platform/adm/file_driver.h"
#include "platform/adm/netconf/device_check.h"
#include "platform/adm/netconf/netconf_driver.h"
#include "platform/adm/netconf/port_watch.h"
#include "platform/adm/node_file_name.h"

namespace ringsmith {
namespace {

using netconf::MakeNetconfDriver;
using netconf::RingTemplate;

struct NetconfDevice {
  DeviceSettings settings;
  RingTemplate ring_template;
};

class Fleet final : public AdmFleet {
 public:
  Fleet(std::filesystem::path state_dir, std::map<std::string, NetconfDevice> netconf,
        DeviceNotes& notes)
      : state_dir_(std::move(state_dir)),
        files_(std::make_shared<const std::filesystem::path>(state_dir_ / "adm")),
        netconf_(std::move(netconf)),
        notes_(notes) {}

  std::unique_ptr<AdmDriver> Open(const std::string& node) override {
    const auto device = netconf_.find(node);
    if (device == netconf_.end()) return MakeFileDriver(files_, node);
    return MakeNetconfDriver(device->second.settings, device->second.ring_template, notes_,
                             state_dir_ / "netconf", session_watch_.get());
  }

  std::string DriverName(const std::string& node) const override {
    return netconf_.contains(node) ? "netconf" : "file";
  }

  std::vector<std::string> KnownNodes() const override {
    std::vector<std::string> nodes = NodesWithFiles(*files_);
    for (const auto& [node, device] : netconf_) nodes.push_back(node);
    return nodes;
  }

  std::vector<std::string> NetconfNodes() const override {
    std::vector<std::string> nodes;
    for (const auto& [node, device] : netconf_) nodes.push_back(node);
    return nodes;
  }

  DeviceTimes Times(const std::string& node) const override {
    const auto device = netconf_.find(node);
    if (device == netconf_.end()) return {};
    const DeviceSettings& settings = device->second.settings;
    return {.wait_to_restore = absl::Seconds(settings.wait_to_restore_seconds),
            .commit = absl::Seconds(settings.commit_timeout_seconds)};
  }

  std::vector<DeviceFinding> Check(const std::string& node, const DeviceDuty& duty,
                                   absl::Duration timeout) override {
    const auto device = netconf_.find(node);
    if (device == netconf_.end()) {
      return {{"driver", true,
               absl::StrCat("its rings go to the file ", (*files_ / NodeFileName(node)).string(),
                            "; for NETCONF, give it a [device.NODE] section in the config file")}};
    }
    const RingTemplate own_copy = device->second.ring_template;
    return netconf::CheckDevice(device->second.settings, own_copy, duty, timeout);
  }

  void Listen(const FleetListener& listener) override {
    if (!netconf_.empty() && listener.on_session_lost) {
      session_watch_ = std::make_unique<netconf::SessionWatch>(listener.on_session_lost);
    }
    for (const auto& [node, device] : netconf_) {
      if (!listener.on_ports || device.settings.port_paths.empty()) continue;
      port_watches_.push_back(std::make_unique<netconf::PortWatch>(device.settings, listener));
    }
  }

 private:
  const std::filesystem::path state_dir_;
  const std::shared_ptr<const std::filesystem::path> files_;
  const std::map<std::string, NetconfDevice> netconf_;
  DeviceNotes& notes_;
  std::unique_ptr<netconf::SessionWatch> session_watch_;
  std::vector<std::unique_ptr<netconf::PortWatch>> port_watches_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<AdmFleet>> MakeFleet(const std::filesystem::path& state_dir,
                                                    const std::vector<DeviceSettings>& devices,
                                                    DeviceNotes& notes) {
  std::map<std::string, NetconfDevice> netconf;
  for (const DeviceSettings& device : devices) {
    if (device.driver != DriverKind::kNetconf) continue;
    absl::StatusOr<RingTemplate> ring_template = RingTemplate::Load(device);
    if (!ring_template.ok()) {
      return absl::InvalidArgumentError(
          absl::StrCat("device '", device.node, "': ", ring_template.status().message()));
    }
    netconf.emplace(device.node, NetconfDevice{device, *std::move(ring_template)});
  }
  return std::make_unique<Fleet>(state_dir, std::move(netconf), notes);
}

}  // namespace ringsmith
