// The state of the agent's traffic, devices and sources, as text for people.
#ifndef RINGSMITH_AGENT_CTL_DISPLAY_STATUS_TEXT_H_
#define RINGSMITH_AGENT_CTL_DISPLAY_STATUS_TEXT_H_

#include <cstddef>
#include <string>

#include "ringsmith/v1/service.pb.h"

namespace ringsmith::ctl {

// The links whose traffic is lost, and then those that are exposed, with their ends and loads: at
// most `most` of each, the heaviest first, and links that no ring can protect last. "" if none.
std::string ExposureText(const v1::Exposure& exposure, std::size_t most);

// Whether traffic is lost, or exposed though some ring could protect it.
bool IsAlarming(const v1::Exposure& exposure);

// "saves 12% by replacing 5 rings ...", with the command that takes it; "" without an offer.
std::string OfferText(const v1::AgentStatus& status);
// "since 2026-03-01 22:15:00Z, by ada".
std::string PauseText(const v1::Pause& pause);

struct StatusDetail {
  bool all_devices = false;  // Otherwise ADM files that are in sync and unaltered are only counted.
  bool all_links = false;
};

std::string StatusText(const v1::GetStatusResponse& response, const std::string& address,
                       StatusDetail detail);
std::string DeviceCheckText(const v1::CheckDeviceResponse& response);

}  // namespace ringsmith::ctl

#endif  // RINGSMITH_AGENT_CTL_DISPLAY_STATUS_TEXT_H_
