#include "agent/push/device_table.h"

#include <algorithm>
#include <utility>

namespace ringsmith::push {

const DeviceRecord* DeviceTable::Find(const std::string& node) const {
  const auto it = records_.find(node);
  return it == records_.end() ? nullptr : &it->second;
}

DeviceRecord& DeviceTable::Watch(const std::string& node) {
  const auto [entry, is_new] = records_.try_emplace(node);
  DeviceRecord& device = entry->second;
  if (is_new) {
    device.driver = fleet_.Open(node);
    device.status = {.node = node, .driver = fleet_.DriverName(node)};
  }
  if (watched_.try_emplace(node, &device).second && !is_new) {
    device.status.applied_version = resting_version_;
  }
  return device;
}

void DeviceTable::WatchChanges(const Intent& previous, const Intent& next) {
  std::size_t kept = 0;
  for (const auto& [node, config] : next.nodes) {
    const SharedConfig& before = previous.Wanted(node);
    kept += before != nullptr ? 1 : 0;
    if (before != config) Watch(config->node);
  }
  if (kept == previous.nodes.size()) return;
  for (const auto& [node, config] : previous.nodes) {
    if (next.Wanted(node) == nullptr) Watch(config->node);
  }
}

void DeviceTable::Rest(std::uint64_t version) {
  resting_version_ = version;
  std::erase_if(watched_, [](const auto& entry) {
    return entry.second->status.state == DeviceState::kInSync;
  });
}

void DeviceTable::Forget(const std::string& node) {
  watched_.erase(node);
  records_.erase(node);
}

std::vector<std::string> DeviceTable::Nodes() const {
  std::vector<std::string> nodes;
  nodes.reserve(records_.size());
  for (const auto& [node, device] : records_) nodes.push_back(node);
  std::sort(nodes.begin(), nodes.end());
  return nodes;
}

std::vector<DeviceStatus> DeviceTable::Statuses() const {
  std::vector<DeviceStatus> statuses;
  statuses.reserve(records_.size());
  for (const auto& [node, device] : records_) {
    statuses.push_back(device.status);
    if (!watched_.contains(node)) statuses.back().applied_version = resting_version_;
  }
  return statuses;
}

Holdings DeviceTable::KnownHoldings(std::shared_ptr<const Intent> intent) const {
  Holdings holdings{.intent = std::move(intent)};
  for (const auto& [node, device] : watched_) {
    Holding& holding = holdings.exceptions[node];
    holding = {.config = device->config, .attempted = device->attempted};
    if (device->unreachable()) {
      holding.trust = Trust::kUnreachable;
    } else if (device->config == nullptr || device->doubted_until > 0) {
      holding.trust = Trust::kBeingRead;
    }
    if (device->config == nullptr && holdings.intent->resumed) {
      holding.config = holdings.intent->Wanted(node);
    }
  }
  return holdings;
}

void DeviceTable::InterruptAll() const {
  for (const auto& [node, device] : records_) device.driver->Interrupt();
}

}  // namespace ringsmith::push
