// The ADM driver that speaks NETCONF over SSH.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_NETCONF_DRIVER_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_NETCONF_DRIVER_H_

#include <filesystem>
#include <memory>

#include "platform/adm/device_notes.h"
#include "platform/adm/device_settings.h"
#include "platform/adm/driver.h"
#include "platform/adm/netconf/model/ring_template.h"
#include "platform/adm/netconf/session_watch.h"

namespace ringsmith::netconf {

// Keeps its session open between calls, under `watch` unless that is null. datastores.h says what a
// write consists of. The first release kept its notes in `old_notes_dir`.
std::unique_ptr<AdmDriver> MakeNetconfDriver(const DeviceSettings& device,
                                             const RingTemplate& ring_template, DeviceNotes& notes,
                                             const std::filesystem::path& old_notes_dir,
                                             SessionWatch* watch);

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_NETCONF_DRIVER_H_
