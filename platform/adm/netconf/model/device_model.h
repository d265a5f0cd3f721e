// The part of a device's YANG model that its template uses.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_DEVICE_MODEL_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_DEVICE_MODEL_H_

#include <memory>
#include <set>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "platform/adm/device_settings.h"
#include "platform/adm/netconf/model/library.h"
#include "platform/adm/netconf/model/ring_codec.h"
#include "platform/adm/netconf/protocol/session.h"

namespace ringsmith::netconf {

// libyang crashes on some modules, and a short one can unfold without end. So it gets a device's
// modules only after it has survived them in a child process. Not thread-safe.
class DeviceModel {
 public:
  // Takes the session's list of modules. `ring_template` must outlive the model.
  static absl::StatusOr<std::unique_ptr<DeviceModel>> Load(NetconfSession& session,
                                                           const DeviceSettings& device,
                                                           const RingTemplate& ring_template);

  const RingCodec& codec() const { return codec_; }
  const std::vector<std::string>& modules() const { return modules_; }  // The template's own.

  // The running configuration, as far as the template's modules describe it.
  absl::StatusOr<std::string> FetchXml(NetconfSession& session) const;

 private:
  DeviceModel(YangContext context, RingCodec codec)
      : context_(std::move(context)), codec_(std::move(codec)) {}

  const YangContext context_;
  const RingCodec codec_;
  std::vector<std::string> modules_;
  std::set<std::string, std::less<>> namespaces_;
};

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_DEVICE_MODEL_H_
