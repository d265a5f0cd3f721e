// Chooses each node's driver.
#ifndef RINGSMITH_PLATFORM_ADM_FLEET_FLEET_H_
#define RINGSMITH_PLATFORM_ADM_FLEET_FLEET_H_

#include <filesystem>
#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "platform/adm/device_notes.h"
#include "platform/adm/device_settings.h"
#include "platform/adm/driver.h"

namespace ringsmith {

// A node that `devices` does not name gets the file driver, which writes to `state_dir`/adm.
// `notes` must outlive the fleet, and is not used before a device is read. Fails if a template
// cannot be used. Reaches no device and writes nothing.
absl::StatusOr<std::unique_ptr<AdmFleet>> MakeFleet(const std::filesystem::path& state_dir,
                                                    const std::vector<DeviceSettings>& devices,
                                                    DeviceNotes& notes);

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_ADM_FLEET_FLEET_H_
