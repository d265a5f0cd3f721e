#include "agent/daemon/planning/adoption.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "agent/api/convert.h"
#include "platform/adm/rings_on_devices.h"
#include "solver/adopt.h"
#include "solver/base/quoting.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

const v1::ReplaceTopologyRequest* IfAdoption(const Update& update) {
  const auto* request = std::get_if<v1::ReplaceTopologyRequest>(&update);
  return request != nullptr && request->has_adoption() ? request : nullptr;
}

// 0 unless `name` is a ring's id.
std::uint64_t NumberOf(const std::string& name) {
  std::uint64_t number = 0;
  return name.starts_with('R') && absl::SimpleAtoi(name.substr(1), &number) ? number : 0;
}

Route Sorted(Route route) {
  std::sort(route.begin(), route.end());
  return route;
}

GivenRing GivenRingOf(const v1::GivenRing& message) {
  GivenRing ring{.name = message.name(),
                 .nodes = {message.nodes().begin(), message.nodes().end()},
                 .links = {message.links().begin(), message.links().end()},
                 .owned_links = {message.owned_links().begin(), message.owned_links().end()},
                 .pinned = message.pinned(),
                 .label = message.label(),
                 .place = message.place(),
                 .working = {message.working().begin(), message.working().end()}};
  if (message.has_capacity()) ring.capacity = message.capacity();
  return ring;
}

GivenRing GivenRingOf(const Ring& ring, const Design& design) {
  GivenRing given{.name = ring.id,
                  .nodes = ring.nodes,
                  .links = ring.links,
                  .capacity = ring.capacity,
                  .pinned = ring.pinned,
                  .label = ring.label,
                  .place = "ring " + ring.id,
                  .working = ring.working};
  for (const std::string& link : ring.links) {
    const auto owner = design.owners.find(link);
    if (owner != design.owners.end() && owner->second == ring.id) given.owned_links.push_back(link);
  }
  return given;
}

std::vector<GivenRing> GivenRingsOf(const Design& design) {
  std::vector<GivenRing> rings;
  rings.reserve(design.rings.size());
  for (const Ring& ring : design.rings) rings.push_back(GivenRingOf(ring, design));
  return rings;
}

// Devices know no labels or pins, and a table may not, so those of the rings in service stay.
std::vector<GivenRing> WithLabelsAndPins(std::vector<GivenRing> rings, const Design& active) {
  std::map<std::string, const Ring*> by_id;
  for (const Ring& ring : active.rings) by_id[ring.id] = &ring;
  for (GivenRing& ring : rings) {
    const auto known = by_id.find(ring.name);
    if (known == by_id.end() || known->second->links != ring.links) continue;
    if (ring.label.empty()) ring.label = known->second->label;
    ring.pinned = ring.pinned || known->second->pinned;
  }
  return rings;
}

// Takes the ring on `ring`'s route out of `by_route`. Where rates are fixed, it must have the same.
const GivenRing* TakeSame(const Ring& ring, std::multimap<Route, const GivenRing*>& by_route) {
  const auto [first, last] = by_route.equal_range(Sorted(ring.links));
  auto best = last;
  for (auto entry = first; entry != last; ++entry) {
    const GivenRing& live = *entry->second;
    if (!ring.working.empty() && live.capacity != ring.capacity) continue;
    if (best == last || live.name == ring.id) best = entry;
  }
  return best == last ? nullptr : by_route.extract(best).mapped();
}

// `ring.working`, in the order of `links`.
std::vector<double> SharesAlong(const Route& links, const GivenRing& ring) {
  std::map<std::string_view, double> shares;
  for (std::size_t i = 0; i < ring.working.size(); ++i) shares[ring.links[i]] = ring.working[i];
  std::vector<double> along;
  for (std::size_t i = 0; i < shares.size(); ++i) along.push_back(shares[links[i]]);
  return along;
}

// The rings of `adopted`, named after those of `live` that have their routes. Ids below
// `first_unused` have been given out before.
std::vector<GivenRing> Align(const Design& adopted, bool owners_given,
                             const std::vector<GivenRing>& live, std::uint64_t first_unused) {
  std::multimap<Route, const GivenRing*> by_route;
  std::set<std::string> taken;
  for (const GivenRing& ring : live) {
    if (NumberOf(ring.name) > 0) by_route.emplace(Sorted(ring.links), &ring);
    taken.insert(ring.name);
  }
  std::uint64_t next_number = adopted.next_ring_number;
  std::vector<GivenRing> rings = GivenRingsOf(adopted);
  for (std::size_t i = 0; i < rings.size(); ++i) {
    GivenRing& ring = rings[i];
    const GivenRing* same = TakeSame(adopted.rings[i], by_route);
    if (adopted.rings[i].adopted_capacity == 0 && ring.working.empty())
      ring.capacity = same != nullptr ? same->capacity : std::nullopt;
    if (!owners_given) {
      ring.owned_links = same != nullptr ? same->owned_links : Route();
      ring.working.clear();
    }
    if (same != nullptr) {
      ring.working = owners_given ? SharesAlong(same->links, ring) : same->working;
      ring.name = same->name;
      ring.nodes = same->nodes;
      ring.links = same->links;
    } else if (taken.contains(ring.name) || NumberOf(ring.name) < first_unused) {
      ring.name = absl::StrCat("R", next_number++);
    }
  }
  return rings;
}

absl::StatusOr<std::vector<GivenRing>> ReadRings(const v1::Topology& topology, Pusher& pusher,
                                                 const Cancelled& cancelled) {
  std::vector<std::string> nodes;
  for (const v1::Node& node : topology.nodes()) {
    // The others make the snapshot fail later, with a better message.
    if (nodes.size() < kMaxNodes && NodeFaults({.id = node.id()}).empty())
      nodes.push_back(node.id());
  }
  // A device whose node is misspelt in the snapshot still holds its part of the rings.
  for (std::string& node : pusher.NetconfNodes()) nodes.push_back(std::move(node));
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  RINGSMITH_ASSIGN_OR_RETURN(const NetworkConfig configs, pusher.ReadDevices(nodes, cancelled));
  return RingsOnDevices(configs, FromProto(topology));
}

}  // namespace

absl::StatusOr<Submission> PrepareSubmission(Update update, std::string actor, Pusher& pusher,
                                             const Cancelled& cancelled) {
  Submission submission{.update = std::move(update), .actor = std::move(actor)};
  const v1::ReplaceTopologyRequest* request = IfAdoption(submission.update);
  if (request == nullptr) return submission;
  const v1::Adoption& adoption = request->adoption();
  if (adoption.from_devices() == (adoption.rings_size() > 0)) {
    return absl::InvalidArgumentError(
        "an adoption needs either rings or from_devices; give one of the two");
  }
  submission.rings_on_devices = ReadRings(request->topology(), pusher, cancelled);
  if (cancelled())
    return absl::CancelledError("the caller has gone away, or the agent is stopping");
  if (!adoption.from_devices()) return submission;
  RINGSMITH_RETURN_IF_ERROR(submission.rings_on_devices.status());
  if (!submission.rings_on_devices->empty()) return submission;
  return absl::FailedPreconditionError(
      "no device of these nodes holds a ring; check the devices' settings, or load the topology "
      "alone to plan afresh");
}

absl::Status ResolveAdoption(const Submission& submission, const TopologyTable& before,
                             const Designs& designs, const RingRules& rules,
                             std::uint64_t highest_ring_number, UpdateRecord& record) {
  const v1::ReplaceTopologyRequest* request = IfAdoption(submission.update);
  if (request == nullptr) return absl::OkStatus();
  const std::shared_ptr<const Topology> topology = before.SnapshotAfter(record).topology;
  const Design& active = designs.active->design;
  const auto& on_devices = submission.rings_on_devices;
  // Ids that were only proposed have never stood for a ring on a device.
  const std::uint64_t first_unused = active.next_ring_number;
  std::uint64_t next_number =
      std::max(designs.latest->design.next_ring_number, highest_ring_number + 1);
  const std::vector<GivenRing> live =
      on_devices.ok() && !on_devices->empty() ? *on_devices : GivenRingsOf(active);
  for (const GivenRing& ring : live) next_number = std::max(next_number, NumberOf(ring.name) + 1);

  std::vector<GivenRing> rings;
  if (request->adoption().from_devices()) {
    rings = WithLabelsAndPins(live, active);
  } else {
    bool owners_given = false;
    for (const v1::GivenRing& ring : request->adoption().rings()) {
      rings.push_back(GivenRingOf(ring));
      owners_given = owners_given || ring.owned_links_size() > 0 || ring.working_size() > 0;
    }
    RINGSMITH_ASSIGN_OR_RETURN(const Design as_given,
                               AdoptRings(*topology, rules, rings, next_number));
    rings = WithLabelsAndPins(Align(as_given, owners_given, live, first_unused), active);
    if (!on_devices.ok()) {
      record.receipt.warnings.push_back(
          absl::StrCat("the rings were not compared with those on the devices, and may be written "
                       "under new ids: ",
                       OneLine(std::string(on_devices.status().message()))));
    }
  }
  RINGSMITH_ASSIGN_OR_RETURN(Design design, AdoptRings(*topology, rules, rings, next_number));
  record.orders.adoption =
      std::make_shared<Adoption>(Adoption{record.receipt.topology_version, std::move(design)});
  return absl::OkStatus();
}

}  // namespace ringsmith
