// Turns a ring assignment into XML for a device's YANG model.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_RING_TEMPLATE_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_RING_TEMPLATE_H_

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "platform/adm/device_settings.h"
#include "platform/adm/node_config.h"

namespace ringsmith::netconf {

// A Mustache template bound to one device. Not thread-safe; copy it before the first Render.
class RingTemplate {
 public:
  // The device's template file, or else the one for ringsmith-adm. Refuses one that does not parse,
  // uses an unknown variable, leaves a value unescaped, or marks no element as the ring's own.
  static absl::StatusOr<RingTemplate> Load(const DeviceSettings& device);

  std::string Render(const RingAssignment& ring) const;
  // Those that its XML declares, but for NETCONF's own.
  std::vector<std::string> Namespaces() const;

  // An invented assignment. Variants 0 and 1 differ in every value but the id; 2 is 1 with shares.
  static RingAssignment Sample(const std::string& id, int variant = 0);

 private:
  RingTemplate(std::string text, const DeviceSettings& device)
      : text_(std::move(text)),
        node_(device.node),
        wait_to_restore_(device.wait_to_restore_seconds) {}

  absl::Status Check() const;

  struct Parsed;

  std::string text_;
  mutable std::shared_ptr<Parsed> parsed_;  // Made by the first Render.
  std::string node_;
  int wait_to_restore_;
};

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_RING_TEMPLATE_H_
