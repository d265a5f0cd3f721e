#include "solver/request/given_route.h"

#include <algorithm>
#include <optional>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "solver/base/quoting.h"
#include "solver/base/spelling.h"
#include "solver/base/status_macros.h"

namespace ringsmith::internal {
namespace {

template <typename... Parts>
absl::Status Fault(const Parts&... parts) {
  return absl::InvalidArgumentError(absl::StrCat(parts...));
}

// The indices of named nodes or links, none of which may come twice.
template <typename Item, typename Find>
absl::StatusOr<std::vector<int>> LookUp(const char* kind, std::span<const std::string> ids,
                                        const std::vector<Item>& items, Find find) {
  std::vector<int> indices;
  absl::flat_hash_set<int> seen;
  for (const std::string& id : ids) {
    const std::optional<int> index = find(id);
    if (!index) {
      NearestName nearest(id);
      for (const Item& item : items) nearest.Offer(item.id);
      return Fault("passes ", kind, " ", Quote(id),
                   ", which the topology lacks; correct the name or add the ", kind,
                   nearest.Hint());
    }
    if (!seen.insert(*index).second) {
      return Fault("passes ", kind, " ", Quote(id), " twice, so it is no cycle; list each ", kind,
                   " once, or split it into two rings");
    }
    indices.push_back(*index);
  }
  return indices;
}

absl::StatusOr<std::vector<Arc>> WalkOverLinks(const Graph& graph, const std::vector<int>& links) {
  std::vector<Arc> walk = graph.Walk(links);
  if (walk.empty()) {
    return Fault(
        "is no cycle: its links do not make one closed loop that passes each node once; list them "
        "all, or give its nodes");
  }
  if (walk.size() == 2 || walk.back().edge != links[1]) return walk;
  std::reverse(walk.begin() + 1, walk.end());
  int node = walk.front().to;
  for (Arc& arc : walk) arc.to = node = graph.edge(arc.edge).Other(node);
  return walk;
}

// The link from one node to the next. It is taken out of `named`, which gives each its position.
absl::StatusOr<int> ChooseLink(const IndexedTopology& network, int from, int to, int previous,
                               bool only_two_nodes, absl::flat_hash_map<int, int>& named) {
  const Graph& graph = network.graph();
  const int quieter = graph.arcs(from).size() < graph.arcs(to).size() ? from : to;
  std::vector<int> choices;
  auto first_named = named.end();
  for (const Arc& arc : graph.arcs(quieter)) {
    if (arc.to != from + to - quieter || arc.edge == previous) continue;
    choices.push_back(arc.edge);
    const auto found = named.find(arc.edge);
    if (found != named.end() && (first_named == named.end() || found->second < first_named->second))
      first_named = found;
  }
  if (first_named != named.end()) return named.extract(first_named).key();
  // A ring of two nodes takes both of two links.
  if (choices.size() == 1 || (choices.size() == 2 && only_two_nodes && previous < 0))
    return choices.front();
  const Topology& topology = network.topology();
  const std::string ends =
      absl::StrCat(Quote(topology.nodes[from].id), " to ", Quote(topology.nodes[to].id));
  if (choices.empty()) {
    return Fault("is no cycle: no ", only_two_nodes && previous >= 0 ? "second " : "",
                 "link joins ", ends, "; list all its nodes in order, or add the link");
  }
  std::vector<std::string> ids;
  ids.reserve(choices.size());
  for (int link : choices) ids.push_back(topology.links[link].id);
  return Fault("is ambiguous: the parallel links ", QuoteSome(ids), " join ", ends,
               "; name the one that it takes in its links");
}

absl::StatusOr<std::vector<Arc>> WalkOverNodes(const IndexedTopology& network,
                                               const std::vector<int>& nodes,
                                               const std::vector<int>& links) {
  absl::flat_hash_map<int, int> named;
  for (int link : links) named.try_emplace(link, named.size());
  std::vector<Arc> walk;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const int to = nodes[(i + 1) % nodes.size()];
    RINGSMITH_ASSIGN_OR_RETURN(
        const int link, ChooseLink(network, nodes[i], to, walk.empty() ? -1 : walk.back().edge,
                                   nodes.size() == 2, named));
    walk.push_back({link, to});
  }
  for (int link : links) {
    if (!named.contains(link)) continue;
    return Fault("lists link ", Quote(network.topology().links[link].id),
                 ", which is not on the way through its nodes; correct its links or its nodes");
  }
  return walk;
}

}  // namespace

absl::StatusOr<std::vector<Arc>> FindGivenRoute(const IndexedTopology& network,
                                                const std::vector<std::string>& nodes,
                                                const Route& links) {
  const Topology& topology = network.topology();
  std::span<const std::string> names = nodes;
  if (names.size() > 2 && names.front() == names.back()) names = names.first(names.size() - 1);
  Route link_names = links;
  std::erase(link_names, "");
  RINGSMITH_ASSIGN_OR_RETURN(const std::vector<int> node_indices,
                             LookUp("node", names, topology.nodes,
                                    [&](const std::string& id) { return network.FindNode(id); }));
  RINGSMITH_ASSIGN_OR_RETURN(const std::vector<int> link_indices,
                             LookUp("link", link_names, topology.links,
                                    [&](const std::string& id) { return network.FindLink(id); }));
  if (nodes.empty() && !link_indices.empty()) return WalkOverLinks(network.graph(), link_indices);
  if (node_indices.size() < 2) {
    return Fault("is no cycle: it has ", Count(node_indices.size(), "node"),
                 "; list at least two, in order");
  }
  return WalkOverNodes(network, node_indices, link_indices);
}

}  // namespace ringsmith::internal
