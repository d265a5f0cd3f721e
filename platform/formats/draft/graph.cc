#include "platform/formats/draft/graph.h"

#include <algorithm>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_split.h"
#include "platform/formats/draft/attributes.h"
#include "platform/formats/syntax/scalars.h"
#include "platform/formats/syntax/unicode.h"

namespace ringsmith::formats {
namespace {

std::string ReadLabel(const Element& node) {
  for (const char* name : {"label", "name"}) {
    if (std::string label = ReadName(node[name]); !label.empty()) return label;
  }
  const Items labels = node.Descendants("NodeLabel");  // Of yEd.
  return labels.empty() ? "" : ReadName(*labels[0]);
}

std::optional<Location> ReadDrawingPoint(const Element& node, Diagnostics& log) {
  const Items geometry = node.Descendants("Geometry");  // Of yEd.
  for (const Element* holder : {&node, &node["graphics"], geometry.empty() ? &node : geometry[0]}) {
    if ((*holder)["x"].present()) return ReadPoint((*holder)["x"], (*holder)["y"], false, log);
  }
  return std::nullopt;
}

// Degrees are best, then NetworkX's "pos", then an editor's points. The kinds are never mixed.
void ReadLocations(const Items& items, std::vector<DraftNode>& nodes, Diagnostics& log) {
  const auto read_all = [&](const auto& read) {
    bool any = false;
    for (std::size_t i = 0; i < items.size(); ++i) {
      nodes[i].location = read(*items[i], log);
      any = any || nodes[i].location;
    }
    return any;
  };
  const auto read_pos = [](const Element& node, Diagnostics& pos_log) {
    const Items pos = node.Each("pos");
    return pos.size() < 2 ? std::nullopt : ReadPoint(*pos[0], *pos[1], false, pos_log);
  };
  if (!read_all(ReadDegrees)) {
    if (read_all(read_pos)) {
      GuessIfGeographic(nodes);
    } else {
      read_all(ReadDrawingPoint);
    }
  }
  VetLocations(nodes, log);
}

std::vector<std::string> ReadSrlgs(const Element& edge) {
  std::vector<std::string> groups;
  for (const char* name : {"srlgs", "srlg"}) {
    for (const Element* value : edge.Each(name)) {
      const std::vector<std::string> parts = absl::StrSplit(ReadName(*value), '|');
      for (const std::string& part : parts) groups.push_back(CleanName(part));
    }
  }
  std::erase(groups, "");
  std::sort(groups.begin(), groups.end());
  groups.erase(std::unique(groups.begin(), groups.end()), groups.end());
  return groups;
}

// NetworkX counts parallel edges from 0; our ids count them from 1, and leave the 1 out.
std::string ReadParallelKey(const Element& edge) {
  std::string key = ReadName(edge["key"]);
  const std::optional<double> number = ParseNumber(key);
  if (!number) return key;
  return *number == 0 ? "" : FormatNumber(*number + 1);
}

DraftLink ReadEdge(const Element& edge, bool directed, Diagnostics& log) {
  DraftLink link;
  link.line = edge.line;
  link.id = ReadName(edge["id"]);
  link.source = ReadName(edge["source"]);
  link.target = ReadName(edge["target"]);
  link.source_port = ReadName(edge["source_port"]);
  link.target_port = ReadName(edge["target_port"]);
  link.srlgs = ReadSrlgs(edge);
  link.down = ReadBool(edge["down"], log).value_or(false);
  link.parallel_key = ReadParallelKey(edge);
  if (ReadBool(edge["directed"], log).value_or(directed)) link.direction = Direction::kOneWay;
  return link;
}

// Ids that only some edges have, or that repeat, are by-products of the tool that wrote them.
void DropUnreliableIds(std::vector<DraftLink>& links) {
  absl::flat_hash_set<std::string> ids;
  for (const DraftLink& link : links) ids.insert(link.id);
  if (ids.size() == links.size() && !ids.contains("")) return;
  for (DraftLink& link : links) link.id.clear();
}

}  // namespace

Draft ReadGraph(const Items& nodes, const Items& edges, bool directed, const Context& context) {
  Draft draft;
  for (const Element* node : nodes) {
    draft.nodes.push_back(
        {.key = ReadName((*node)["id"]), .label = ReadLabel(*node), .line = node->line});
  }
  ReadLocations(nodes, draft.nodes, context.log);
  for (const Element* edge : edges) {
    draft.links.push_back(ReadEdge(*edge, directed, context.log));
    draft.stated.down |= (*edge)["down"].present();
  }
  DropUnreliableIds(draft.links);
  ReadLinkValues(edges,
                 {.weight = {"weight", "load"},
                  .length_km = {"length_km", "distance_km", "km", "length", "distance", "dist"}},
                 context, draft);
  return draft;
}

const Element& FirstGraph(const Element& holder, Diagnostics& log) {
  const Items graphs = holder.Each("graph");
  if (graphs.size() > 1) {
    log.Warn(graphs[1]->line, "only the first graph is read; put each in a file of its own");
  }
  return holder["graph"];
}

}  // namespace ringsmith::formats
