#include "agent/push/exposure.h"

#include <algorithm>
#include <array>
#include <deque>
#include <limits>
#include <optional>
#include <set>
#include <string_view>

#include "absl/container/inlined_vector.h"

namespace ringsmith::push {
namespace {

constexpr char kDegraded[] = "RING_DEGRADED";
constexpr char kNotDeployed[] = "NOT_DEPLOYED";
constexpr char kIncomplete[] = "RING_INCOMPLETE";
constexpr char kOverCapacity[] = "OVER_CAPACITY";

constexpr double kCapacityTolerance = 1e-9;  // Relative; a sum of loads depends on their order.

// One ring, as the devices have it.
struct HeldRing {
  std::string id{};
  RingMap map{};
  std::vector<const Link*> spans{};  // Null where no device names a link that is there.
  std::size_t holders = 0;           // The nodes that hold their part, whatever is being written.
  Trust trust = Trust::kKnown;       // The least of its nodes'.
  double capacity = std::numeric_limits<double>::infinity();  // Likewise.
  double total_load = 0;
  int down_spans = 0;
  bool lost_a_link = false;  // A device names one that the topology no longer has there.
  bool spans_agree = true;
  bool owns_a_link = false;

  bool degraded() const { return lost_a_link || down_spans > 0; }
  bool complete() const { return spans_agree && holders > 0 && holders == map.nodes().size(); }
};

// Before and after a write that may be under way.
using Moments = std::array<bool, 2>;

struct Carrier {
  const HeldRing* ring = nullptr;
  std::array<double, 2> amounts{};  // At each moment.
};

// One end of a link.
struct End {
  absl::InlinedVector<Carrier, 1> carriers{};  // All that it may have, the last seen first.
  bool always_owned = false;  // Whatever becomes of a write, it has exactly one owner.
  bool split = false;         // Some ring names its share.

  double AmountOn(const HeldRing* ring, int moment) const {
    double sum = 0;
    for (const Carrier& carrier : carriers) {
      if (ring == nullptr || carrier.ring == ring) sum += carrier.amounts[moment];
    }
    return sum;
  }
  double Total(int moment) const { return AmountOn(nullptr, moment); }
};

bool Exceeds(double load, double room) { return load > room * (1 + kCapacityTolerance); }

bool OwnedOnce(const NodeConfig& config, const std::string& link) {
  return std::count_if(config.rings.begin(), config.rings.end(), [&](const RingAssignment& ring) {
           const RingSide* side = SideOn(&ring, link);
           return side != nullptr && side->owner;
         }) == 1;
}

// Whether, at some moment of each, the two ends have all the load of one of them on the same rings.
bool SplitsCanAgree(const End& here, const End& there) {
  for (const auto& [mine, theirs] : {std::pair{0, 0}, {0, 1}, {1, 0}, {1, 1}}) {
    double agreed = 0;
    for (const Carrier& carrier : here.carriers) {
      agreed += std::min(carrier.amounts[mine], there.AmountOn(carrier.ring, theirs));
    }
    if (!Exceeds(std::min(here.Total(mine), there.Total(theirs)), agreed)) return true;
  }
  return false;
}

// Whether the entry is a whole part of a ring for `node`.
bool IsSound(const std::string& node, const RingAssignment& held) {
  const std::vector<std::string>& nodes = held.ring_map.nodes();
  return !held.altered && held.position >= 0 &&
         static_cast<std::size_t>(held.position) < nodes.size() && nodes[held.position] == node &&
         !held.east.link.empty() && !held.west.link.empty();
}

// Is told what each device holds, and then judges each link.
class Assessor {
 public:
  Assessor(const Topology& now, const Design& design, Objective objective)
      : now_(now), design_(design), objective_(objective), ends_(now.links.size()) {
    links_.reserve(now.links.size());
    for (const Link& link : now.links) links_.emplace(link.id, &link);
    for (const UnprotectedLink& entry : design.unprotected) unprotected_[entry.link] = entry.reason;
    for (const Ring& ring : design.rings) planned_[ring.id] = &ring;
  }

  // For a device that is known to hold `held`, in a valid design.
  void AddSettled(const std::string& node, const RingAssignment& held) {
    ++Add(node, held, {true, true}, [](const std::string&) { return true; }).holders;
  }

  void AddDevice(const std::string& node, const Holding& holding) {
    if (holding.config == nullptr) return;
    const NodeConfig& before = *holding.config;
    const NodeConfig& after = holding.attempted != nullptr ? *holding.attempted : before;
    const auto always_owned = [&](const std::string& link) {
      return OwnedOnce(before, link) && OwnedOnce(after, link);
    };
    for (const RingAssignment& held : before.rings) {
      HeldRing& ring = Add(node, held, {true, &after == &before}, always_owned);
      ring.trust = std::max(ring.trust, holding.trust);
      const RingAssignment* next = after.Find(held.id);
      if (next != nullptr && next->ring_map == held.ring_map && IsSound(node, held) &&
          IsSound(node, *next)) {
        ++ring.holders;
      }
    }
    if (&after == &before) return;
    for (const RingAssignment& next : after.rings) Add(node, next, {false, true}, always_owned);
  }

  Exposure Finish() const {
    Exposure exposure;
    for (const Link& link : now_.links) {
      if (link.down && !IsCarried(link)) exposure.lost_links.push_back(link.id);
      if (std::optional<ExposedLink> exposed = Judge(link)) {
        exposure.exposed_links.push_back(*std::move(exposed));
      }
    }
    exposure.degraded_rings = DegradedRings();
    return exposure;
  }

 private:
  HeldRing& Add(const std::string& node, const RingAssignment& held, Moments moments,
                const auto& always_owned) {
    HeldRing& ring = RingFor(held);
    ring.capacity = std::min(ring.capacity, held.capacity);
    const bool sound = IsSound(node, held);
    const std::vector<std::string>& nodes = ring.map.nodes();
    for (const RingSide* side : {&held.east, &held.west}) {
      const Link* link = FindLink(side->link, node, side->neighbor);
      ring.lost_a_link |= link == nullptr && !side->link.empty();
      if (link == nullptr) continue;
      if (sound) {
        const std::size_t span =
            (held.position + (side == &held.east ? 0 : nodes.size() - 1)) % nodes.size();
        NoteSpan(span, *link, ring);
      }
      if (!Carries(*side)) continue;
      ring.owns_a_link = true;
      End& end = ends_[link - now_.links.data()][link->source == node ? 0 : 1];
      auto carrier = std::find_if(end.carriers.begin(), end.carriers.end(),
                                  [&](const Carrier& other) { return other.ring == &ring; });
      if (carrier == end.carriers.end()) carrier = end.carriers.insert(carrier, {&ring});
      for (const int moment : {0, 1}) {
        if (moments[moment]) carrier->amounts[moment] = AmountOf(*side, link->weight);
      }
      end.split |= side->working.has_value();
      end.always_owned = always_owned(side->link);
    }
    return ring;
  }

  // Entries with one id but different maps are not parts of one ring.
  HeldRing& RingFor(const RingAssignment& held) {
    auto& namesakes = by_id_[held.id];
    for (HeldRing* ring : namesakes) {
      if (ring->map == held.ring_map) return *ring;
    }
    rings_.push_back({.id = held.id, .map = held.ring_map});
    rings_.back().spans.resize(held.ring_map.nodes().size());
    return *namesakes.emplace_back(&rings_.back());
  }

  static void NoteSpan(std::size_t span, const Link& link, HeldRing& ring) {
    if (ring.spans[span] != nullptr) {
      ring.spans_agree &= ring.spans[span] == &link;
      return;
    }
    const std::vector<std::string>& nodes = ring.map.nodes();
    ring.spans_agree &= Joins(link, nodes[span], nodes[(span + 1) % nodes.size()]);
    ring.spans[span] = &link;
    ring.total_load += link.weight;
    ring.down_spans += link.down ? 1 : 0;
  }

  const Link* FindLink(const std::string& id, const std::string& a, const std::string& b) const {
    const auto link = links_.find(id);
    return link != links_.end() && Joins(*link->second, a, b) ? link->second : nullptr;
  }

  const std::array<End, 2>& EndsOf(const Link& link) const {
    return ends_[&link - now_.links.data()];
  }

  // The first ring that may carry some of the link at either end and passes `test`.
  const HeldRing* FindOwner(const Link& link, const auto& test) const {
    for (const End& end : EndsOf(link)) {
      for (const Carrier& carrier : end.carriers) {
        if (test(*carrier.ring)) return carrier.ring;
      }
    }
    return nullptr;
  }

  bool BothEndsOwned(const Link& link) const {
    return EndsOf(link)[0].always_owned && EndsOf(link)[1].always_owned;
  }

  bool IsSplit(const Link& link) const { return EndsOf(link)[0].split || EndsOf(link)[1].split; }

  bool EndsCanAgree(const Link& link) const {
    const auto& [here, there] = EndsOf(link);
    const auto same_ring = [](const Carrier& a, const Carrier& b) { return a.ring == b.ring; };
    return std::find_first_of(here.carriers.begin(), here.carriers.end(), there.carriers.begin(),
                              there.carriers.end(), same_ring) != here.carriers.end() &&
           (!IsSplit(link) || SplitsCanAgree(here, there));
  }

  // Shares that fall short of the load make each of their rings too small.
  bool IsTooSmall(const HeldRing& ring, const Link& link) const {
    if (!IsSplit(link)) {
      return Exceeds(objective_ == Objective::kSum ? ring.total_load : link.weight, ring.capacity);
    }
    for (const End& end : EndsOf(link)) {
      for (const int moment : {0, 1}) {
        if (Exceeds(end.AmountOn(&ring, moment), ring.capacity)) return true;
        if (Exceeds(link.weight, end.Total(moment))) return true;
      }
    }
    return false;
  }

  // For a link that is down.
  bool IsCarried(const Link& link) const {
    return BothEndsOwned(link) && EndsCanAgree(link) &&
           FindOwner(link, [&](const HeldRing& ring) {
             return !ring.complete() || ring.trust == Trust::kUnreachable || ring.lost_a_link ||
                    ring.down_spans > 1 || IsTooSmall(ring, link);
           }) == nullptr;
  }

  static bool IsInDoubt(const HeldRing& ring) {
    return !ring.complete() || ring.trust != Trust::kKnown;
  }

  std::optional<ExposedLink> Judge(const Link& link) const {
    const HeldRing* carrier = FindOwner(link, [](const HeldRing&) { return true; });
    const auto because = [&](std::string_view reason, const HeldRing* ring) {
      return ExposedLink{link.id, std::string(reason),
                         ring != nullptr ? ring->id : PlannedOwner(link)};
    };
    if (link.down) return because(ReasonName(UnprotectedReason::kLinkDown), carrier);
    if (const auto entry = unprotected_.find(link.id); entry != unprotected_.end()) {
      return because(ReasonName(entry->second), carrier);
    }
    if (carrier == nullptr) return because(WhyUnowned(link), nullptr);
    if (const HeldRing* ring = FindOwner(link, [](const HeldRing& r) { return r.degraded(); })) {
      return because(kDegraded, ring);
    }
    if (const HeldRing* ring = FindOwner(link, IsInDoubt)) return because(kIncomplete, ring);
    if (!BothEndsOwned(link)) return because(kNotDeployed, carrier);
    if (!EndsCanAgree(link)) return because(kIncomplete, carrier);
    if (const HeldRing* ring =
            FindOwner(link, [&](const HeldRing& r) { return IsTooSmall(r, link); })) {
      return because(kOverCapacity, ring);
    }
    return std::nullopt;
  }

  std::string PlannedOwner(const Link& link) const {
    const auto owner = design_.owners.find(link.id);
    return owner == design_.owners.end() ? "" : owner->second;
  }

  // A ring that carries other links has been deployed, so this link's ends must have lost it.
  const char* WhyUnowned(const Link& link) const {
    const auto planned = planned_.find(PlannedOwner(link));
    if (planned == planned_.end()) return kNotDeployed;
    const HeldRing* held = FindInService(planned->second->id);
    if (held == nullptr) return kNotDeployed;
    if (!IsWhole(*planned->second)) return kDegraded;
    return IsInDoubt(*held) ? kIncomplete : kNotDeployed;
  }

  const HeldRing* FindInService(const std::string& id) const {
    const auto namesakes = by_id_.find(id);
    if (namesakes == by_id_.end()) return nullptr;
    for (const HeldRing* ring : namesakes->second) {
      if (ring->owns_a_link) return ring;
    }
    return nullptr;
  }

  bool IsWhole(const Ring& ring) const {
    for (std::size_t i = 0; i < ring.links.size(); ++i) {
      const Link* link =
          FindLink(ring.links[i], ring.nodes[i], ring.nodes[(i + 1) % ring.nodes.size()]);
      if (link == nullptr || link->down) return false;
    }
    return true;
  }

  // Whether the design gives the ring a link that it is to carry.
  bool IsMeantToOwn(const Ring& ring) const {
    if (std::any_of(ring.working.begin(), ring.working.end(), [](double w) { return w > 0; }))
      return true;
    return std::any_of(ring.links.begin(), ring.links.end(), [&](const std::string& link) {
      const auto owner = design_.owners.find(link);
      return owner != design_.owners.end() && owner->second == ring.id;
    });
  }

  // Leaves out the rings that carry nothing because they are being built or retired.
  std::vector<std::string> DegradedRings() const {
    std::set<std::string, decltype(&RingIdLess)> ids(&RingIdLess);
    for (const HeldRing& ring : rings_) {
      const auto planned = planned_.find(ring.id);
      const Ring* plan = planned == planned_.end() ? nullptr : planned->second;
      const bool degraded =
          ring.degraded() || (!ring.complete() && plan != nullptr && !IsWhole(*plan));
      if (degraded && (ring.owns_a_link || (plan != nullptr && !IsMeantToOwn(*plan))))
        ids.insert(ring.id);
    }
    return {ids.begin(), ids.end()};
  }

  const Topology& now_;
  const Design& design_;
  const Objective objective_;
  absl::flat_hash_map<std::string_view, const Link*> links_;
  absl::flat_hash_map<std::string_view, UnprotectedReason> unprotected_;
  absl::flat_hash_map<std::string_view, const Ring*> planned_;
  std::deque<HeldRing> rings_;
  absl::flat_hash_map<std::string, absl::InlinedVector<HeldRing*, 1>> by_id_;
  std::vector<std::array<End, 2>> ends_;  // For each link of `now_`: its source, its target.
};

}  // namespace

Exposure FindExposure(const Topology& now, const Design& in_service, const Holdings& holdings,
                      Objective objective) {
  Assessor assessor(now, in_service, objective);
  for (const Node& node : holdings.intent->topology->nodes) {
    if (holdings.exceptions.contains(node.id)) continue;
    for (const RingAssignment& ring : holdings.intent->Wanted(node.id)->rings) {
      assessor.AddSettled(node.id, ring);
    }
  }
  for (const auto& [node, holding] : holdings.exceptions) assessor.AddDevice(node, holding);
  return assessor.Finish();
}

Exposure ExposureOncePushed(const Topology& topology, const Design& design, Objective objective) {
  Assessor assessor(topology, design, objective);
  ForEachAssignment(
      topology, design, [](const std::string&) { return true; },
      [&](const std::string& node, const RingAssignment& ring) {
        assessor.AddSettled(node, ring);
      });
  return assessor.Finish();
}

}  // namespace ringsmith::push
