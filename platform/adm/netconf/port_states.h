// Reads the state of a device's ports.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_PORT_STATES_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_PORT_STATES_H_

#include <map>
#include <pugixml.hpp>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "platform/adm/netconf/protocol/session.h"
#include "platform/adm/port_path.h"

namespace ringsmith::netconf {

// By port, the device's own word. A name that several entries have is left out, unless they agree.
using PortStates = std::map<std::string, std::string>;

PortStates PortStatesIn(pugi::xml_node data, const PortPath& path);

// By the first of `paths` that has any port, which it moves to the front.
absl::StatusOr<PortStates> ReadPortStates(NetconfSession& session, std::vector<PortPath>& paths);

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_PORT_STATES_H_
