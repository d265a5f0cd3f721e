#include "solver/request/indexed_topology.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "solver/base/quoting.h"
#include "solver/base/status_macros.h"
#include "solver/rules.h"

namespace ringsmith::internal {
namespace {

std::string List(std::vector<std::string> items, const char* separator) {
  if (items.size() > kMaxListed) {
    const std::size_t more = items.size() - kMaxListed;
    items.resize(kMaxListed);
    items.push_back(absl::StrCat("and ", more, " more"));
  }
  return absl::StrJoin(items, separator);
}

absl::Status CheckRules(const Topology& topology, const RingRules& rules) {
  if (rules.max_ring_nodes < 0 || rules.max_ring_nodes == 1) {
    return absl::InvalidArgumentError(absl::StrCat("the limit on a ring's nodes is ",
                                                   rules.max_ring_nodes,
                                                   "; give 2 or more, or 0 for no limit"));
  }
  if (!std::isfinite(rules.max_ring_km) || rules.max_ring_km < 0) {
    return absl::InvalidArgumentError(
        absl::StrCat("the limit on a ring's length is ", rules.max_ring_km,
                     " km; give a positive number, or 0 for no limit"));
  }
  if (std::vector<std::string> faults = PriceFaults(rules); !faults.empty())
    return InvalidInput(std::move(faults));
  std::vector<std::string> faults;
  std::vector<std::string> unmeasured;
  for (const Link& link : topology.links) {
    if (!link.length_km && rules.max_ring_km > 0) {
      unmeasured.push_back(absl::StrCat("'", link.id, "'"));
    } else if (const std::string fault = FaultUnderRules(link, rules); !fault.empty()) {
      faults.push_back(absl::StrCat("link ", Quote(link.id), " ", fault));
    }
  }
  if (unmeasured.empty())
    return faults.empty() ? absl::OkStatus() : InvalidInput(std::move(faults));
  return absl::InvalidArgumentError(absl::StrCat(
      "rings are limited to ", rules.max_ring_km, " km, but these links have no length: ",
      List(std::move(unmeasured), ", "), "; give each a length_km, or drop the km limit"));
}

std::optional<int> Find(const absl::flat_hash_map<std::string_view, int>& index,
                        std::string_view id) {
  const auto found = index.find(id);
  return found == index.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace

absl::Status InvalidInput(std::vector<std::string> faults) {
  return absl::InvalidArgumentError(List(std::move(faults), "\n"));
}

absl::StatusOr<IndexedTopology> IndexedTopology::Create(const Topology& topology,
                                                        const RingRules& rules) {
  if (std::vector<std::string> faults = TopologyFaults(topology); !faults.empty()) {
    return InvalidInput(std::move(faults));
  }
  RINGSMITH_RETURN_IF_ERROR(CheckRules(topology, rules));
  return IndexedTopology(topology, rules);
}

IndexedTopology::IndexedTopology(const Topology& topology, const RingRules& rules)
    : topology_(&topology), rules_(rules) {
  nodes_.reserve(topology.nodes.size());
  links_.reserve(topology.links.size());
  for (const Node& node : topology.nodes) nodes_.try_emplace(node.id, nodes_.size());
  absl::flat_hash_map<std::string_view, int> srlgs;
  std::vector<Edge> edges;
  edges.reserve(topology.links.size());
  double heaviest = 0;
  for (const Link& link : topology.links) {
    heaviest = std::max(heaviest, link.weight);
    links_.try_emplace(link.id, links_.size());
    Edge edge{.u = nodes_.at(link.source),
              .v = nodes_.at(link.target),
              .weight = link.weight,
              .km = rules.max_ring_km > 0 || rules.km_price > 0 ? link.length_km.value_or(0) : 0};
    for (const std::string& name : link.srlgs) {
      edge.srlgs.push_back(srlgs.try_emplace(name, srlgs.size()).first->second);
    }
    std::sort(edge.srlgs.begin(), edge.srlgs.end());
    edge.srlgs.erase(std::unique(edge.srlgs.begin(), edge.srlgs.end()), edge.srlgs.end());
    edges.push_back(std::move(edge));
  }
  tariff_ = Tariff(rules, heaviest);
  Limits limits;
  if (rules.max_ring_nodes > 0) limits.hops = std::min(rules.max_ring_nodes, Limits::kAnyHops);
  // Half the tolerance, so that the verifier agrees in whatever order it adds the lengths.
  if (rules.max_ring_km > 0) limits.km = rules.max_ring_km + kLengthToleranceKm / 2;
  graph_ = Graph(static_cast<int>(nodes_.size()), std::move(edges), limits);
}

std::optional<int> IndexedTopology::FindNode(std::string_view id) const { return Find(nodes_, id); }

std::optional<int> IndexedTopology::FindLink(std::string_view id) const { return Find(links_, id); }

std::optional<Cycle> IndexedTopology::ToCycle(const Route& route) const {
  Cycle cycle;
  cycle.reserve(route.size());
  for (const std::string& id : route) {
    const std::optional<int> link = FindLink(id);
    if (!link) return std::nullopt;
    cycle.push_back(*link);
  }
  std::sort(cycle.begin(), cycle.end());
  if (graph_.Walk(cycle).empty()) return std::nullopt;
  return cycle;
}

std::optional<Cycle> IndexedTopology::Locate(const Ring& ring) const {
  const std::size_t size = ring.links.size();
  if (size < 2 || ring.nodes.size() != size) return std::nullopt;
  Cycle cycle(size);
  std::vector<int> nodes(size);
  for (std::size_t i = 0; i < size; ++i) {
    const std::optional<int> e = FindLink(ring.links[i]);
    if (!e) return std::nullopt;
    const Link& link = topology_->links[*e];
    const bool forward = link.source == ring.nodes[i];
    if (!forward && link.target != ring.nodes[i]) return std::nullopt;
    if ((forward ? link.target : link.source) != ring.nodes[(i + 1) % size]) return std::nullopt;
    cycle[i] = *e;
    nodes[i] = forward ? graph_.edge(*e).u : graph_.edge(*e).v;
  }
  for (std::vector<int>* list : {static_cast<std::vector<int>*>(&cycle), &nodes}) {
    std::sort(list->begin(), list->end());
    if (std::adjacent_find(list->begin(), list->end()) != list->end()) return std::nullopt;
  }
  return cycle;
}

Route IndexedTopology::ToRoute(const Cycle& cycle) const {
  Route route;
  for (const Arc& arc : graph_.Walk(cycle)) route.push_back(topology_->links[arc.edge].id);
  return route;
}

void IndexedTopology::SetRoute(const std::vector<Arc>& walk, Ring& ring) const {
  int node = walk.back().to;
  for (const Arc& arc : walk) {
    ring.nodes.push_back(topology_->nodes[std::exchange(node, arc.to)].id);
    ring.links.push_back(topology_->links[arc.edge].id);
  }
}

bool IndexedTopology::HasDownLink(const Cycle& cycle) const {
  return std::any_of(cycle.begin(), cycle.end(), [&](int e) { return topology_->links[e].down; });
}

double IndexedTopology::Cost(const Cycle& cycle) const {
  double cost = 0;
  for (int e : cycle) {
    const Edge& edge = graph_.edge(e);
    const double weight = tariff_.rated() ? tariff_.EdgeCost(edge, cycle.rate) : edge.weight;
    cost = rules_.objective == Objective::kMax ? std::max(cost, weight) : cost + weight;
  }
  return cost;
}

std::string_view IndexedTopology::BrokenRule(const Cycle& cycle) const {
  if (graph_.Fits(cycle)) return {};
  if (std::ssize(cycle) > graph_.limits().hops) return "MAX_RING_NODES";
  double km = 0;
  for (int e : cycle) km += graph_.edge(e).km;
  return km > graph_.limits().km ? "MAX_RING_KM" : "SHARED_RISK";
}

}  // namespace ringsmith::internal
