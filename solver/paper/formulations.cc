#include "solver/paper/formulations.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "absl/strings/str_cat.h"
#include "solver/paper/paths.h"

namespace ringsmith::paper {

using enum LinearModel::Sense;

LinearModel CycleModel(const Instance& instance, const std::vector<Cycle>& rings,
                       double cost_unit) {
  LinearModel model;
  model.rows.assign(instance.num_links(), {"eq21", {}, kAtLeast, 1});
  for (const Cycle& ring : rings) {
    const int x = model.Add({.name = absl::StrCat("x_", model.variables.size() + 1),
                             .cost = instance.Cost(ring) / cost_unit,
                             .binary = true,
                             .priority = -ring.front()});
    for (const int link : ring) model.rows[link].terms.push_back({x, 1});
  }
  return model;
}

LinearModel EquipmentModel(const Instance& instance, const std::vector<Cycle>& routes) {
  const internal::Tariff& tariff = instance.network().tariff();
  LinearModel model;
  for (int link = 0; link < instance.num_links(); ++link) {
    // A link of no weight still needs a ring.
    const double load = std::max(instance.weight(link), tariff.capacity(0));
    model.rows.push_back({"load", {}, kAtLeast, load});
  }
  for (std::size_t i = 0; i < routes.size(); ++i) {
    for (Cycle ring = routes[i]; ring.rate < tariff.size(); ++ring.rate) {
      const double capacity = tariff.capacity(ring.rate);
      const int x = model.Add({.name = absl::StrCat("x_", i + 1, "_", ring.rate + 1),
                               .cost = instance.Cost(ring),
                               .upper = std::ceil(model.rows[ring.front()].rhs / capacity),
                               .whole = true});
      for (const int link : ring)
        model.rows[link].terms.push_back({x, std::min(capacity, model.rows[link].rhs)});
    }
  }
  return model;
}

std::int64_t SlotModel::EstimateRows(const Instance& instance, Kind kind, int rings) {
  const std::int64_t nodes = instance.graph().num_nodes();
  const std::int64_t links = instance.num_links();
  const std::int64_t flows = kind == kFlow ? nodes * (nodes - 1) / 2 * (2 * links + nodes + 3) : 0;
  return links + rings * (3 * links + nodes + instance.graph().num_srlgs() + flows);
}

SlotModel::SlotModel(const Instance& instance, Kind kind, int rings, double cost_unit)
    : instance_(instance), graph_(instance.graph()), kind_(kind), cost_unit_(cost_unit) {
  for (int k = 0; k < rings; ++k) {
    const Slot& slot = slots_.emplace_back(AddVariables(k));
    AddCostRows(slot);
    AddNodeRows(slot);
    AddLimitRows(slot);
    for (int u = 0; kind == kFlow && u < graph_.num_nodes(); ++u) {
      for (int v = u + 1; v < graph_.num_nodes(); ++v) AddFlows(slot, k, u, v);
    }
  }
  AddCoverRows();
  BreakSymmetry();
}

void SlotModel::Slot::AddUse(int link, double factor, Terms& terms) const {
  if (factor == 0) return;
  for (const int variable : x[link]) terms.push_back({variable, factor});
}

Mask SlotModel::Slot::LinksAbove(double least, const std::vector<double>& values) const {
  Mask links(x.size());
  for (std::size_t link = 0; link < x.size(); ++link) {
    for (const int variable : x[link]) links[link] = links[link] || values[variable] > least;
  }
  return links;
}

// Whole values of x make all other 0/1 variables whole, so only x is declared binary.
SlotModel::Slot SlotModel::AddVariables(int k) {
  Cycle everything(graph_.num_edges());
  std::iota(everything.begin(), everything.end(), 0);
  Slot slot;
  slot.w = model_.Add({absl::StrCat("w_", k + 1), 1, instance_.Cost(everything) / cost_unit_});
  for (int node = 0; node < graph_.num_nodes(); ++node) {
    slot.s.push_back(model_.Add({absl::StrCat("s_", k + 1, "_", node + 1)}));
  }
  for (int link = 0; link < graph_.num_edges(); ++link) {
    const auto add = [&](const char* direction) {
      return model_.Add({.name = absl::StrCat("x_", k + 1, "_", link + 1, direction),
                         .binary = true,
                         .priority = -link});
    };
    slot.x.push_back(kind_ == kCut ? std::vector{add("")} : std::vector{add("f"), add("b")});
  }
  return slot;
}

void SlotModel::AddCostRows(const Slot& slot) {
  const char* kind = kind_ == kCut ? "eq2" : "eq8";
  for (int link = 0; link < graph_.num_edges(); ++link) {
    if (link == 0 || !instance_.sums_weights()) {
      model_.rows.push_back({kind, {{slot.w, 1}}, kAtLeast, 0});
    }
    slot.AddUse(link, -instance_.weight(link) / cost_unit_, model_.rows.back().terms);
  }
}

// In FBRCP, (10) follows from (14) and the bound on s, and (13) from (11) and (12).
void SlotModel::AddNodeRows(const Slot& slot) {
  for (int node = 0; node < graph_.num_nodes(); ++node) {
    Terms leaving;
    for (const Arc arc : graph_.arcs(node)) {
      const std::vector<int>& x = slot.x[arc.edge];
      leaving.push_back({graph_.edge(arc.edge).u == node ? x.front() : x.back(), 1});
      model_.rows.push_back({kind_ == kCut ? "eq5" : "eq14", {{slot.s[node], 1}}, kAtLeast, 0});
      slot.AddUse(arc.edge, -1, model_.rows.back().terms);
    }
    if (kind_ == kCut) {
      leaving.push_back({slot.s[node], -2});
      model_.rows.push_back({"eq4", std::move(leaving), kEqual, 0});
    } else {
      model_.rows.push_back({"eq11", NetOutflow(slot.x, node), kEqual, 0});
      model_.rows.push_back({"eq12", std::move(leaving), kAtMost, 1});
    }
  }
}

SlotModel::Terms SlotModel::NetOutflow(const std::vector<std::vector<int>>& arcs, int node) const {
  Terms terms;
  for (const Arc arc : graph_.arcs(node)) {
    const double forwards = graph_.edge(arc.edge).u == node ? 1 : -1;
    terms.push_back({arcs[arc.edge].front(), forwards});
    terms.push_back({arcs[arc.edge].back(), -forwards});
  }
  return terms;
}

void SlotModel::AddFlows(const Slot& slot, int k, int u, int v) {
  const std::string pair = absl::StrCat(k + 1, "_", u + 1, "_", v + 1);
  const int h = model_.Add({"h_" + pair});
  model_.rows.push_back({"eq15", {{h, 1}, {slot.s[u], -1}}, kAtMost, 0});
  model_.rows.push_back({"eq15", {{h, 1}, {slot.s[v], -1}}, kAtMost, 0});
  model_.rows.push_back({"eq15", {{h, 1}, {slot.s[u], -1}, {slot.s[v], -1}}, kAtLeast, -1});
  std::vector<std::vector<int>> f(graph_.num_edges());
  for (int link = 0; link < graph_.num_edges(); ++link) {
    for (const int x : slot.x[link]) {
      f[link].push_back(
          model_.Add({absl::StrCat("f_", pair, "_", link + 1, f[link].empty() ? "f" : "b")}));
      model_.rows.push_back({"eq16", {{f[link].back(), 1}, {x, -1}}, kAtMost, 0});
    }
  }
  for (int node = 0; node < graph_.num_nodes(); ++node) {
    LinearModel::Constraint row{"eq19", NetOutflow(f, node), kEqual, 0};
    if (node == u || node == v) {
      row.kind = node == u ? "eq17" : "eq18";
      row.terms.push_back({h, node == u ? -1.0 : 1.0});
    }
    model_.rows.push_back(std::move(row));
  }
}

// The paper has no limits, but each is one more row.
void SlotModel::AddLimitRows(const Slot& slot) {
  const internal::Limits& limits = graph_.limits();
  const auto add = [&](LinearModel::Constraint row) {
    if (!row.terms.empty()) model_.rows.push_back(std::move(row));
  };
  Terms hops, share_of_km;
  for (int link = 0; link < graph_.num_edges(); ++link) {
    if (limits.has_hops()) slot.AddUse(link, 1, hops);
    if (limits.has_km()) slot.AddUse(link, graph_.edge(link).km / limits.km, share_of_km);
  }
  add({"nodes", std::move(hops), kAtMost, static_cast<double>(limits.hops)});
  add({"km", std::move(share_of_km), kAtMost, 1});
  for (int srlg = 0; srlg < graph_.num_srlgs(); ++srlg) {
    if (graph_.srlg_edges(srlg).size() < 2) continue;
    Terms members;
    for (const int link : graph_.srlg_edges(srlg)) slot.AddUse(link, 1, members);
    add({"srlg", std::move(members), kAtMost, 1});
  }
}

void SlotModel::AddCoverRows() {
  for (int link = 0; link < graph_.num_edges(); ++link) {
    model_.rows.push_back({kind_ == kCut ? "eq3" : "eq9", {}, kAtLeast, 1});
    for (const Slot& slot : slots_) slot.AddUse(link, 1, model_.rows.back().terms);
  }
}

// The first ring passes the heaviest link forwards, and the others follow by falling cost.
void SlotModel::BreakSymmetry() {
  model_.rows.push_back({"first", {{slots_[0].x[0].front(), 1}}, kAtLeast, 1});
  for (std::size_t k = 2; k < slots_.size(); ++k) {
    model_.rows.push_back({"order", {{slots_[k - 1].w, 1}, {slots_[k].w, -1}}, kAtLeast, 0});
  }
}

// S is a connected part of the links that a ring uses at all, so nothing crosses its boundary. With
// parallel links a subtour can have two nodes, where the paper asks for three.
std::vector<LinearModel::Constraint> SlotModel::SubtourCuts(
    const std::vector<double>& values) const {
  constexpr double kUsed = 1e-7;
  constexpr double kViolated = 1e-3;
  std::vector<LinearModel::Constraint> cuts;
  for (const Slot& slot : slots_) {
    const Forest forest(graph_, slot.LinksAbove(kUsed, values));
    std::vector<int> strongest(forest.num_parts, -1);  // The greatest s of each part.
    for (int node = 0; node < graph_.num_nodes(); ++node) {
      int& s = strongest[forest.part[node]];
      if (s < 0 || values[slot.s[node]] > values[s]) s = slot.s[node];
    }
    const int s_v = *std::max_element(strongest.begin(), strongest.end(),
                                      [&](int a, int b) { return values[a] < values[b]; });
    for (int part = 0; part < forest.num_parts; ++part) {
      const int s_u = strongest[part];
      if (s_u == s_v || values[s_u] + values[s_v] < 1 + kViolated) continue;
      cuts.push_back({"eq6", {{s_u, -1}, {s_v, -1}}, kAtLeast, -1});
      for (const int link : forest.Boundary(graph_, part))
        slot.AddUse(link, 0.5, cuts.back().terms);
    }
  }
  return cuts;
}

std::vector<Cycle> SlotModel::Rings(const std::vector<double>& values) const {
  std::vector<Cycle> rings;
  for (const Slot& slot : slots_) {
    const Mask used = slot.LinksAbove(0.5, values);
    Cycle ring;
    for (int link = 0; link < graph_.num_edges(); ++link) {
      if (used[link]) ring.push_back(link);
    }
    if (!ring.empty()) rings.push_back(std::move(ring));
  }
  return rings;
}

RingCount::RingCount(const Instance& instance) {
  const Graph& graph = instance.graph();
  const int links = graph.num_edges();
  most_ = links - graph.num_nodes() + Forest(graph, Mask(links, true)).num_parts;
  const int longest = std::min(graph.limits().hops, graph.num_nodes());
  fewest_ = (links + longest - 1) / longest;
  for (int node = 0; node < graph.num_nodes(); ++node) {
    fewest_ = std::max(fewest_, static_cast<int>(graph.arcs(node).size() + 1) / 2);
  }
  for (int link = 0; link < links; ++link) {
    floors_.push_back(instance.sums_weights()
                          ? instance.Cost(ShortestCycle(graph, link, instance.weights()))
                          : instance.weight(LightestLevel(graph, link)));
  }
  std::sort(floors_.begin(), floors_.end());
}

// One ring passes the link of the highest floor, and at least `rings` others have their own links.
double RingCount::CostOfMoreThan(int rings) const {
  if (rings >= most_) return kInfinity;
  return std::accumulate(floors_.begin(), floors_.begin() + rings, floors_.back());
}

int RingCount::Enough(double known_cost) const {
  int rings = fewest_;
  while (CostOfMoreThan(rings) <= known_cost * (1 + kOptimalityTolerance)) ++rings;
  return rings;
}

absl::StatusOr<int> RingCount::Choose(int asked, int otherwise) const {
  if (asked == 0) return otherwise;
  if (asked >= fewest_) return std::min(asked, most_);
  return absl::FailedPreconditionError(absl::StrCat("this network needs at least ", fewest_,
                                                    " rings, and the model may hold ", asked,
                                                    "; raise that number"));
}

}  // namespace ringsmith::paper
