// A design, indexed for pushing.
#ifndef RINGSMITH_AGENT_PUSH_INTENT_H_
#define RINGSMITH_AGENT_PUSH_INTENT_H_

#include <cstdint>
#include <memory>
#include <set>
#include <string>
#include <string_view>

#include "absl/container/flat_hash_map.h"
#include "platform/adm/node_config.h"
#include "solver/design.h"
#include "solver/topology.h"

namespace ringsmith::push {

// A configuration is stored once, however many intents, device records and jobs speak of it.
using SharedConfig = std::shared_ptr<const NodeConfig>;

// The keys of its indexes point into `topology` and `design`.
struct Intent {
  std::uint64_t version = 0;
  // An earlier run may have applied it, so a device that differs has drifted.
  bool resumed = false;
  std::shared_ptr<const Topology> topology = std::make_shared<Topology>();
  std::shared_ptr<const Design> design = std::make_shared<Design>();
  absl::flat_hash_map<std::string_view, SharedConfig> nodes{};
  absl::flat_hash_map<std::string_view, const Link*> links{};
  absl::flat_hash_map<std::string_view, const Ring*> rings{};
  std::set<std::string> down{};  // As far as the design knew.

  // Each is null for an id that it does not have.
  const SharedConfig& Wanted(std::string_view node) const;
  const Link* FindLink(std::string_view id) const;
  const Ring* FindRing(std::string_view id) const;
  // Whether `link` ends at `node`, and the design gives it an owner.
  bool Protects(const std::string& node, const std::string& link) const;
};

// A node whose configuration is as in `previous` shares it.
Intent MakeIntent(std::uint64_t version, std::shared_ptr<const Topology> topology,
                  std::shared_ptr<const Design> design, const Intent& previous = {});

bool Joins(const Link& link, const std::string& a, const std::string& b);

// Whether the ring carries any of the link's working traffic: it is the owner, or has a share.
bool Carries(const RingSide& side);
bool Carries(const RingAssignment& assignment, const std::string& link);
// How much it carries of a link with that load.
double AmountOf(const RingSide& side, double load);
// The side of `assignment` that is on `link`. Null if there is none, or no assignment.
const RingSide* SideOn(const RingAssignment* assignment, const std::string& link);

}  // namespace ringsmith::push

#endif  // RINGSMITH_AGENT_PUSH_INTENT_H_
