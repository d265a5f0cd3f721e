// Tries a NETCONF device, and says what works and what to set.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_DEVICE_CHECK_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_DEVICE_CHECK_H_

#include <vector>

#include "absl/time/time.h"
#include "platform/adm/device_settings.h"
#include "platform/adm/driver.h"
#include "platform/adm/netconf/model/ring_template.h"

namespace ringsmith::netconf {

// Only reads, over a session of its own, and takes no lock. Stops at a failure that leaves nothing
// more to try.
std::vector<DeviceFinding> CheckDevice(const DeviceSettings& device,
                                       const RingTemplate& ring_template, const DeviceDuty& duty,
                                       absl::Duration timeout);

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_DEVICE_CHECK_H_
