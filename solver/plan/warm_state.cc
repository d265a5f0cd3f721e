#include "solver/plan/warm_state.h"

#include <algorithm>
#include <string_view>
#include <utility>

#include "absl/hash/hash.h"
#include "solver/request/link_terms.h"

namespace ringsmith::internal {
namespace {

using State = WarmStart::State;

// The pool holds so many link ids per link, and in all; but always room for two per link.
constexpr std::size_t kPoolPerLink = 150;
constexpr std::size_t kMaxPool = 40'000;

template <typename Number>
void Append(std::string& text, Number number) {
  text.append(reinterpret_cast<const char*>(&number), sizeof number);
}

void AppendText(std::string& text, std::string_view part) {
  Append(text, part.size());
  text.append(part);
}

// The block's whole problem. A length counts only under a km limit or price.
std::string SpellOut(const IndexedTopology& network, const BlockInput& input) {
  const Limits& limits = input.block.graph.limits();
  std::string text;
  Append(text, network.rules().objective);
  Append(text, limits.hops);
  Append(text, limits.km);
  Append(text, network.rules().km_price);
  Append(text, network.rules().rates.size());
  for (const auto& [capacity, price] : network.rules().rates) {
    Append(text, capacity);
    Append(text, price);
  }
  for (std::size_t e = 0; e < input.block.links.size(); ++e) {
    for (int link : input.block.links[e]) {
      const auto [ends, weight, length_km, srlgs] = TermsOf(network.topology().links[link]);
      Append(text, input.needs[e]);
      AppendText(text, ends.first);
      AppendText(text, ends.second);
      Append(text, weight);
      if (limits.has_km() || network.rules().km_price > 0) Append(text, length_km.value_or(0));
      Append(text, srlgs.size());
      for (const std::string& srlg : srlgs) AppendText(text, srlg);
    }
  }
  return text;
}

// Decides only whether to search again, so a collision would do no harm.
std::size_t HashTopology(const Topology& topology) {
  std::size_t hash = absl::HashOf(topology.nodes.size());
  for (const Link& link : topology.links) {
    const auto [ends, weight, length_km, srlgs] = TermsOf(link);
    hash = absl::HashOf(hash, link.id, ends, weight, length_km, srlgs, link.source_port,
                        link.target_port, link.down);
  }
  return hash;
}

std::vector<Cycle> Sorted(std::vector<Cycle> rings) {
  rings = AsDeployed(std::move(rings), {});
  std::sort(rings.begin(), rings.end());
  return rings;
}

void ApplyColumns(const State& state, const IndexedTopology& network, Partition& partition) {
  std::vector<CycleSet> seen(partition.inputs().size());
  for (std::size_t i = 0; i < state.columns.size(); ++i) {
    const std::optional<Cycle> links = network.ToCycle(state.columns[i]);
    if (!links) continue;
    auto found = Lower(partition.places(), *links);
    if (!found) continue;
    auto& [block, edges] = *found;
    BlockInput& input = partition.inputs()[block];
    if (input.block.graph.Fits(edges) && seen[block].insert(edges).second) {
      if (i < state.basic.size() && state.basic[i]) input.hints.basic.insert(edges);
      for (; edges.rate < network.tariff().size(); ++edges.rate)
        input.hints.columns.push_back(edges);
    }
  }
}

void ApplyRows(const State& state, const IndexedTopology& network, Partition& partition) {
  absl::flat_hash_map<std::pair<int, int>, int> local;  // By block and node.
  for (int block = 0; block < static_cast<int>(partition.inputs().size()); ++block) {
    const std::vector<int>& nodes = partition.inputs()[block].block.nodes;
    for (int i = 0; i < static_cast<int>(nodes.size()); ++i) local[{block, nodes[i]}] = i;
  }
  for (const State::TightRow& row : state.rows) {
    const std::optional<int> link = network.FindLink(row.link);
    if (!link || partition.places()[*link].block < 0) continue;
    const auto [block, edge] = partition.places()[*link];
    Hints::TightRow hint{edge, {}, row.weight, row.dual, row.basic};
    for (const std::string& id : row.inside) {
      const auto node = local.find({block, network.FindNode(id).value_or(-1)});
      if (node != local.end()) hint.inside.push_back(node->second);
    }
    if (hint.inside.empty() != row.inside.empty()) continue;
    partition.inputs()[block].hints.rows.push_back(std::move(hint));
  }
}

void CollectColumns(const IndexedTopology& network, const BlockTask& task,
                    const std::vector<Cycle>& rings, std::size_t room, State& state) {
  CycleSet seen;
  std::size_t used = 0;
  for (const std::vector<Cycle>* columns : {&rings, &task.hints().columns}) {
    for (const Cycle& ring : *columns) {
      if (used >= room) return;
      if (!seen.emplace(ring.begin(), ring.end()).second) continue;  // At any rate.
      state.columns.push_back(network.ToRoute(Lift(task.input().block, ring)));
      state.basic.push_back(task.hints().basic.contains(ring));
      used += state.columns.back().size();
    }
  }
}

void CollectRows(const IndexedTopology& network, const BlockTask& task, State& state) {
  const Block& block = task.input().block;
  const Topology& topology = network.topology();
  for (const Hints::TightRow& hint : task.hints().rows) {
    State::TightRow row{
        topology.links[block.links[hint.edge].front()].id, {}, hint.weight, hint.dual, hint.basic};
    for (int node : hint.inside) row.inside.push_back(topology.nodes[block.nodes[node]].id);
    state.rows.push_back(std::move(row));
  }
}

}  // namespace

void ApplyWarmState(const State& state, const IndexedTopology& network, const PlanOptions& options,
                    Partition& partition) {
  ApplyColumns(state, network, partition);
  ApplyRows(state, network, partition);
  for (const auto& [id, pseudo_costs] : state.pseudo_costs) {
    const std::optional<int> link = network.FindLink(id);
    const int block = link ? partition.places()[*link].block : -1;
    if (block >= 0) partition.inputs()[block].hints.pseudo_costs = pseudo_costs;
  }
  for (BlockInput& input : partition.inputs()) input.hints.generation = state.generation;
  if (state.results.empty()) return;
  // A change leaves the other blocks alone. With no change, or one that a repair has answered
  // already, the caller wants more search.
  const bool resumes = !options.start.empty() || options.on_design || options.max_replaced_rings;
  const bool spare_unchanged = !resumes &&
                               HashTopology(network.topology()) != state.topology_hash &&
                               options.change_cost_percent == state.change_cost_percent;
  for (BlockInput& input : partition.inputs()) {
    const auto result = state.results.find(SpellOut(network, input));
    if (result == state.results.end()) continue;
    input.known_bound = result->second.lower_bound;
    input.leave_alone = spare_unchanged && !input.deployed.empty() &&
                        Sorted(input.deployed) == result->second.rings;
  }
}

std::shared_ptr<const State> CollectWarmState(const IndexedTopology& network,
                                              const std::vector<std::unique_ptr<BlockTask>>& tasks,
                                              const std::vector<std::vector<Cycle>>& rings,
                                              const PlanOptions& options) {
  auto state = std::make_shared<State>();
  state->topology_hash = HashTopology(network.topology());
  state->change_cost_percent = options.change_cost_percent;
  const std::size_t per_link =
      std::clamp<std::size_t>(kMaxPool / std::max(1, network.graph().num_edges()), 2, kPoolPerLink);
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    const BlockInput& input = tasks[i]->input();
    state->generation = input.hints.generation + 1;
    std::size_t links = 0;
    for (const std::vector<int>& chain : input.block.links) links += chain.size();
    CollectColumns(network, *tasks[i], rings[i], per_link * links, *state);
    CollectRows(network, *tasks[i], *state);
    if (!tasks[i]->hints().pseudo_costs.empty())
      state->pseudo_costs.emplace_back(
          network.topology().links[input.block.links.front().front()].id,
          tasks[i]->hints().pseudo_costs);
    State::Result& result = state->results[SpellOut(network, input)];
    result.lower_bound = tasks[i]->lower_bound();
    if (!options.stop.stop_requested() || input.leave_alone) result.rings = Sorted(rings[i]);
  }
  return state;
}

}  // namespace ringsmith::internal
