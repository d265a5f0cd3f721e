// The ADM driver that speaks NETCONF over SSH.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_NETCONF_DRIVER_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_NETCONF_DRIVER_H_

#include <filesystem>
#include <memory>

#include "platform/adm/device_notes.h"
#include "platform/adm/device_settings.h"
#include "platform/adm/driver.h"
#include "platform/adm/netconf/ring_template.h"

namespace ringsmith::netconf {

// Keeps its session open between calls, and the device's modules under `dir`.
//
//              :confirmed-commit:1.1        :candidate only        :writable-running only
//   Prepare    lock, edit, validate         the same               lock
//   Commit     confirmed commit, read back  commit, read back      edit, read back
//   Confirm    confirming commit, unlock    unlock                 unlock
//   Abort      cancel-commit, unlock        unlock                 unlock
std::unique_ptr<AdmDriver> MakeNetconfDriver(const std::filesystem::path& dir, DeviceNotes& notes,
                                             const DeviceSettings& device,
                                             const RingTemplate& ring_template);

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_NETCONF_DRIVER_H_
