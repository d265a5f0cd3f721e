// What a device's hello and its replies say (RFC 6241).
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_PROTOCOL_MESSAGES_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_PROTOCOL_MESSAGES_H_

#include <cstdint>
#include <optional>
#include <pugixml.hpp>
#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace ringsmith::netconf {

inline constexpr char kNetconfNamespace[] = "urn:ietf:params:xml:ns:netconf:base:1.0";
inline constexpr char kMonitoringNamespace[] =
    "urn:ietf:params:xml:ns:yang:ietf-netconf-monitoring";

// Those that the agent uses. The URNs decide, whatever features ietf-netconf is said to have.
struct Capabilities {
  bool base_1_1 = false;
  bool candidate = false;
  bool writable_running = false;
  bool confirmed_commit = false;      // In either version.
  bool confirmed_commit_1_1 = false;  // With `persist` and cancel-commit.
  bool validate = false;              // In either version.
  bool rollback_on_error = false;
  bool startup = false;
  bool notification = false;
  bool interleave = false;
  bool monitoring = false;
  bool is_netconfd = false;  // Some of its faults need a way around.
};

struct AdvertisedModule {
  std::string name{};
  std::string revision{};
  std::string xml_namespace{};
  std::vector<std::string> features{};
  std::vector<std::string> deviations{};
};

struct Hello {
  std::uint32_t session_id = 0;  // 0 if it gives none.
  Capabilities capabilities{};
  std::vector<AdvertisedModule> modules{};
};

// The error completes "the device sent ...".
absl::StatusOr<Hello> ReadHello(pugi::xml_node root);

struct Refusal {
  std::string tag{};
  std::string text{};        // One line.
  std::uint32_t holder = 0;  // The session that has the lock, if it names one.
};

// The first rpc-error that is no mere warning, at any depth outside <data>.
std::optional<Refusal> FindRefusal(pugi::xml_node reply);

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_PROTOCOL_MESSAGES_H_
