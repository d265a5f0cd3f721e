#include "agent/api/convert.h"

#include <algorithm>
#include <limits>
#include <string>
#include <string_view>

#include "absl/container/flat_hash_map.h"
#include "solver/base/design_diff.h"
#include "solver/rules.h"

namespace ringsmith {
namespace {

std::uint32_t Saturate(std::int64_t count) {
  return std::clamp<std::int64_t>(count, 0, std::numeric_limits<std::uint32_t>::max());
}

UnprotectedReason ReasonNamed(std::string_view name) {
  using enum UnprotectedReason;
  for (const UnprotectedReason reason : {kBridge, kSelfLoop, kRingLimits, kSharedRisk, kLinkDown}) {
    if (ReasonName(reason) == name) return reason;
  }
  return kUnknown;
}

// The weights of a topology's links, which it indexes only when first asked.
class Loads {
 public:
  explicit Loads(const Topology& topology) : topology_(topology) {}

  double Of(std::string_view link) {
    if (by_id_.empty()) {
      for (const Link& each : topology_.links) by_id_[each.id] = each.weight;
    }
    return by_id_[link];
  }

 private:
  const Topology& topology_;
  absl::flat_hash_map<std::string_view, double> by_id_;
};

v1::Ring RingMessage(const Ring& ring, const Design& design, Loads& loads) {
  v1::Ring message;
  message.set_id(ring.id);
  message.set_cost(ring.cost);
  message.mutable_nodes()->Assign(ring.nodes.begin(), ring.nodes.end());
  message.mutable_links()->Assign(ring.links.begin(), ring.links.end());
  message.set_degraded(ring.degraded);
  message.set_capacity(ring.capacity);
  if (ring.length_km) message.set_length_km(*ring.length_km);
  message.set_pinned(ring.pinned);
  if (!ring.label.empty()) message.set_label(ring.label);
  if (!ring.broken_rule.empty()) message.set_broken_rule(ring.broken_rule);
  message.mutable_working()->Assign(ring.working.begin(), ring.working.end());
  for (const std::string& link : ring.links) {
    const auto owner = design.owners.find(link);
    const bool owns = owner != design.owners.end() && owner->second == ring.id;
    if (owns) message.add_owned_links(link);
    if (ring.working.empty()) message.add_working(owns ? loads.Of(link) : 0);
  }
  return message;
}

v1::Bill BillMessage(const Bill& bill, bool whole) {
  const auto fill = [](const BilledAdms& adms, v1::BilledAdms& line) {
    if (!adms.node.empty()) line.set_node(adms.node);
    line.set_capacity(adms.capacity);
    line.set_count(adms.count);
    line.set_cost(adms.cost);
  };
  v1::Bill message;
  for (const BilledAdms& adms : bill.by_rate) fill(adms, *message.add_by_rate());
  message.set_ring_km(bill.ring_km);
  message.set_km_cost(bill.km_cost);
  if (!whole) return message;
  for (const BilledAdms& adms : bill.by_site) fill(adms, *message.add_by_site());
  for (const BilledLink& link : bill.links) {
    v1::BilledLink& line = *message.add_links();
    line.set_link(link.link);
    line.set_load(link.load);
    line.set_reserved(link.reserved);
  }
  return message;
}

}  // namespace

v1::Node ToProto(const Node& node) {
  v1::Node message;
  message.set_id(node.id);
  if (node.location) {
    message.mutable_location()->set_x(node.location->x);
    message.mutable_location()->set_y(node.location->y);
    message.mutable_location()->set_geographic(node.location->geographic);
  }
  return message;
}

v1::Link ToProto(const Link& link) {
  v1::Link message;
  message.set_id(link.id);
  message.set_source(link.source);
  message.set_target(link.target);
  message.set_weight(link.weight);
  message.set_length_km(link.length_km.value_or(0));
  message.set_length_known(link.length_km.has_value());
  message.mutable_srlgs()->Assign(link.srlgs.begin(), link.srlgs.end());
  message.set_source_port(link.source_port);
  message.set_target_port(link.target_port);
  message.set_down(link.down);
  return message;
}

v1::Topology ToProto(const Topology& topology, std::uint64_t version) {
  v1::Topology message;
  message.set_version(version);
  for (const Node& node : topology.nodes) *message.add_nodes() = ToProto(node);
  for (const Link& link : topology.links) *message.add_links() = ToProto(link);
  return message;
}

v1::RingRules ToProto(const RingRules& rules) {
  v1::RingRules message;
  message.set_objective(std::string(ObjectiveName(rules.objective)));
  message.set_max_ring_nodes(rules.max_ring_nodes);
  message.set_max_ring_km(rules.max_ring_km);
  for (const RingRate& rate : rules.rates) {
    v1::RingRate& entry = *message.add_rates();
    entry.set_capacity(rate.capacity);
    entry.set_price(rate.price);
  }
  message.set_km_price(rules.km_price);
  return message;
}

v1::Design ToProto(const Design& design, const Topology& topology, const RingRules& rules,
                   bool with_rings) {
  v1::Design message;
  *message.mutable_rules() = ToProto(rules);
  if (with_rings) {
    Loads loads(topology);
    for (const Ring& ring : design.rings) *message.add_rings() = RingMessage(ring, design, loads);
  }
  if (rules.objective == Objective::kEquipment)
    *message.mutable_bill() = BillMessage(BillOf(topology, rules, design), with_rings);
  message.set_cost(design.cost);
  message.set_lower_bound(design.lower_bound);
  message.set_optimal(design.optimal);
  for (const UnprotectedLink& link : design.unprotected) {
    v1::UnprotectedLink& entry = *message.add_unprotected();
    entry.set_link(link.link);
    entry.set_reason(std::string(ReasonName(link.reason)));
    const auto enough = design.enough_limits.find(link.link);
    if (enough == design.enough_limits.end()) continue;
    const auto [nodes, km] = enough->second;
    if (nodes > 0) entry.set_enough_ring_nodes(nodes);
    if (km > 0) entry.set_enough_ring_km(km);
  }
  v1::SolveStats& stats = *message.mutable_stats();
  stats.set_solve_seconds(design.stats.solve_seconds);
  stats.set_columns_reused(Saturate(design.stats.columns_reused));
  stats.set_columns_generated(Saturate(design.stats.columns_generated));
  stats.set_lp_iterations(Saturate(design.stats.lp_iterations));
  stats.set_branch_nodes(Saturate(design.stats.branch_nodes));
  return message;
}

v1::DesignDiff DiffToProto(const Design& from, const Topology& from_topology, const Design& to,
                           const Topology& to_topology) {
  const DesignDiff changes = CompareDesigns(from, to, RingIdentity::kId);
  v1::DesignDiff diff;
  diff.set_from_cost(from.cost);
  diff.set_to_cost(to.cost);
  Loads old_loads(from_topology), new_loads(to_topology);
  for (const Ring* ring : changes.removed)
    *diff.add_removed_rings() = RingMessage(*ring, from, old_loads);
  for (std::size_t i = 0; i < to.rings.size(); ++i) {
    const Ring& ring = to.rings[i];
    const Ring* earlier = changes.earlier[i];
    if (earlier == nullptr) {
      *diff.add_added_rings() = RingMessage(ring, to, new_loads);
    } else if (earlier->capacity != ring.capacity) {
      v1::CapacityChange& change = *diff.add_resized_rings();
      change.set_ring(ring.id);
      change.set_from_capacity(earlier->capacity);
      change.set_to_capacity(ring.capacity);
    }
  }
  for (const std::string& link : changes.newly_protected) diff.add_newly_protected_links(link);
  for (const std::string& link : changes.newly_unprotected) diff.add_newly_unprotected_links(link);
  return diff;
}

Node FromProto(const v1::Node& node) {
  Node result{.id = node.id()};
  if (node.has_location()) {
    const v1::Location& at = node.location();
    result.location = Location{.x = at.x(), .y = at.y(), .geographic = at.geographic()};
  }
  return result;
}

Link FromProto(const v1::Link& link) {
  Link result{.id = link.id(),
              .source = link.source(),
              .target = link.target(),
              .srlgs = {link.srlgs().begin(), link.srlgs().end()},
              .source_port = link.source_port(),
              .target_port = link.target_port(),
              .down = link.down()};
  if (link.has_weight()) result.weight = link.weight();
  if (link.length_known() || link.length_km() != 0) result.length_km = link.length_km();
  return result;
}

Topology FromProto(const v1::Topology& topology) {
  Topology result;
  for (const v1::Node& node : topology.nodes()) result.nodes.push_back(FromProto(node));
  for (const v1::Link& link : topology.links()) result.links.push_back(FromProto(link));
  return result;
}

RingRules FromProto(const v1::RingRules& rules) {
  RingRules result{.objective = ObjectiveNamed(rules.objective()).value_or(Objective::kMax),
                   .max_ring_nodes = static_cast<int>(rules.max_ring_nodes()),
                   .max_ring_km = rules.max_ring_km(),
                   .km_price = rules.km_price()};
  for (const v1::RingRate& rate : rules.rates())
    result.rates.push_back({rate.capacity(), rate.price()});
  return result;
}

Bill FromProto(const v1::Bill& bill) {
  const auto adms_of = [](const v1::BilledAdms& line) {
    return BilledAdms{line.node(), line.capacity(), static_cast<int>(line.count()), line.cost()};
  };
  Bill result{.ring_km = bill.ring_km(), .km_cost = bill.km_cost()};
  for (const v1::BilledAdms& line : bill.by_rate()) result.by_rate.push_back(adms_of(line));
  for (const v1::BilledAdms& line : bill.by_site()) result.by_site.push_back(adms_of(line));
  for (const v1::BilledLink& line : bill.links())
    result.links.push_back({line.link(), line.load(), line.reserved()});
  return result;
}

Design FromProto(const v1::Design& design) {
  const v1::SolveStats& stats = design.stats();
  Design result{.cost = design.cost(),
                .lower_bound = design.lower_bound(),
                .optimal = design.optimal(),
                .stats = {.solve_seconds = stats.solve_seconds(),
                          .columns_reused = stats.columns_reused(),
                          .columns_generated = stats.columns_generated(),
                          .lp_iterations = stats.lp_iterations(),
                          .branch_nodes = stats.branch_nodes()}};
  const bool has_shares = ObjectiveNamed(design.rules().objective()) == Objective::kEquipment;
  for (const v1::Ring& ring : design.rings()) {
    result.rings.push_back({.id = ring.id(),
                            .cost = ring.cost(),
                            .nodes = {ring.nodes().begin(), ring.nodes().end()},
                            .links = {ring.links().begin(), ring.links().end()},
                            .degraded = ring.degraded(),
                            .capacity = ring.capacity(),
                            .pinned = ring.pinned(),
                            .label = ring.label(),
                            .broken_rule = ring.broken_rule()});
    if (ring.has_length_km()) result.rings.back().length_km = ring.length_km();
    if (has_shares) result.rings.back().working = {ring.working().begin(), ring.working().end()};
    for (const std::string& link : ring.owned_links()) result.owners[link] = ring.id();
  }
  for (const v1::UnprotectedLink& entry : design.unprotected()) {
    result.unprotected.push_back({.link = entry.link(), .reason = ReasonNamed(entry.reason())});
    if (!entry.has_enough_ring_nodes() && !entry.has_enough_ring_km()) continue;
    result.enough_limits[entry.link()] = {static_cast<int>(entry.enough_ring_nodes()),
                                          entry.enough_ring_km()};
  }
  return result;
}

}  // namespace ringsmith
