// Takes back new rings that a cut has overtaken before they reached the devices. No such ring is
// built, so the design could not be pushed for as long as the cut lasts.
#ifndef RINGSMITH_AGENT_DAEMON_PLANNING_WITHDRAWAL_H_
#define RINGSMITH_AGENT_DAEMON_PLANNING_WITHDRAWAL_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "platform/store/records.h"

namespace ringsmith {

// True if a ring numbered from `first_number` on has a down link.
bool HasNewDegradedRing(const Design& design, std::uint64_t first_number);

// `active` without the degraded rings that are newer than `applied` and carry nothing on the
// devices, and with the rings of `applied` that those were to relieve. None if there is no such
// ring. `degraded_on_devices` is as in the exposure.
std::optional<Design> WithoutOvertakenRings(const DesignRecord& active, const Design& applied,
                                            const std::vector<std::string>& degraded_on_devices);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_PLANNING_WITHDRAWAL_H_
