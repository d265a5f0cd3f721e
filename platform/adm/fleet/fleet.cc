#include "platform/adm/fleet/fleet.h"

#include <map>
#include <utility>

#include "absl/strings/str_cat.h"
#include "platform/adm/file_driver.h"
#include "platform/adm/netconf/netconf_driver.h"
#include "platform/adm/node_file_name.h"
#include "platform/system/whole_file.h"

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
    return MakeNetconfDriver(state_dir_ / "netconf", notes_, device->second.settings,
                             device->second.ring_template);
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
    return {.wait_to_restore = absl::Seconds(device->second.settings.wait_to_restore_seconds)};
  }

 private:
  const std::filesystem::path state_dir_;
  const std::shared_ptr<const std::filesystem::path> files_;
  const std::map<std::string, NetconfDevice> netconf_;
  DeviceNotes& notes_;
};

class NoteFiles final : public DeviceNotes {
 public:
  explicit NoteFiles(std::filesystem::path dir) : dir_(std::move(dir)) {}
  absl::StatusOr<std::string> Get(const std::string& node) override {
    return ReadWholeFile(dir_ / NodeFileName(node)).value_or("");
  }
  absl::Status Put(const std::string& node, const std::string& text) override {
    const StagedFile file(dir_ / NodeFileName(node));
    const absl::Status status = file.Stage(text, /*sync=*/true);
    return status.ok() ? file.Publish() : status;
  }

 private:
  std::filesystem::path dir_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<AdmFleet>> MakeFleet(const std::filesystem::path& state_dir,
                                                    const std::vector<DeviceSettings>& devices) {
  return MakeFleet(state_dir, devices, *new NoteFiles(state_dir / "netconf"));
}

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
