// The records of all devices, and the few of them that need attention.
#ifndef RINGSMITH_AGENT_PUSH_DEVICE_TABLE_H_
#define RINGSMITH_AGENT_PUSH_DEVICE_TABLE_H_

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "absl/container/node_hash_map.h"
#include "agent/push/device_record.h"
#include "agent/push/exposure.h"
#include "platform/adm/driver.h"

namespace ringsmith::push {

// A device is either *watched* or at rest. One at rest answers and holds what is intended, so the
// push need not look at it, and a small change costs little in a large network. A record can be
// changed only through Watch.
class DeviceTable {
 public:
  using Watched = std::map<std::string, DeviceRecord*>;

  explicit DeviceTable(AdmFleet& fleet) : fleet_(fleet) {}

  const DeviceRecord* Find(const std::string& node) const;
  // Adds the device if it is new.
  DeviceRecord& Watch(const std::string& node);
  // Watches the nodes for which `next` wants something else than `previous`.
  void WatchChanges(const Intent& previous, const Intent& next);
  const Watched& watched() const { return watched_; }
  // Lets the devices rest whose status is in sync. All at rest then hold design `version`.
  void Rest(std::uint64_t version);
  void Forget(const std::string& node);

  std::vector<std::string> Nodes() const;      // Sorted.
  std::vector<DeviceStatus> Statuses() const;  // In no order.
  Holdings KnownHoldings(std::shared_ptr<const Intent> intent) const;
  void InterruptAll() const;

 private:
  AdmFleet& fleet_;
  absl::node_hash_map<std::string, DeviceRecord> records_;
  Watched watched_;
  std::uint64_t resting_version_ = 0;
};

}  // namespace ringsmith::push

#endif  // RINGSMITH_AGENT_PUSH_DEVICE_TABLE_H_
