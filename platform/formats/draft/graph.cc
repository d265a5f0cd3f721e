#include "platform/formats/draft/graph.h"

#include <algorithm>

#include "absl/container/flat_hash_set.h"
#include "platform/formats/draft/attributes.h"
#include "platform/formats/draft/kinds.h"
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

// NetworkX counts parallel edges from 0; our ids count them from 1, and leave the 1 out.
std::string ReadParallelKey(const Element& edge) {
  std::string key = ReadName(edge["key"]);
  const std::optional<double> number = ParseNumber(key);
  if (!number) return key;
  return *number == 0 ? "" : FormatNumber(*number + 1);
}

// yEd calls every graph directed; what the author meant shows in the arrowheads.
bool HasNoDirectionDrawn(const Element& edge) {
  const Element& graphics = edge["graphics"];  // In GML.
  if (graphics["fill"].present() && !graphics["arrow"].present()) {
    return graphics["sourceArrow"].present() == graphics["targetArrow"].present();
  }
  const Items arrows = edge.Descendants("Arrows");
  return !arrows.empty() &&
         ((*arrows[0])["source"].text == "none") == ((*arrows[0])["target"].text == "none");
}

bool IsGroupBox(const Element& node) {
  return node["graph"].present() || node["yfiles.foldertype"].present() ||
         node["isGroup"].text == "1";
}

// A box that is drawn around nodes is no site, unless an edge ends at it.
Items WithoutGroupBoxes(Items nodes, const Items& edges) {
  absl::flat_hash_set<std::string> ends;
  for (const Element* edge : edges) {
    ends.insert({ReadName((*edge)["source"]), ReadName((*edge)["target"])});
  }
  std::erase_if(nodes, [&](const Element* node) {
    return IsGroupBox(*node) && !ends.contains(ReadName((*node)["id"]));
  });
  return nodes;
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
  if (ReadBool(edge["directed"], log).value_or(directed) && !HasNoDirectionDrawn(edge)) {
    link.direction = Direction::kDirected;
  }
  link.left_out = NoFibreKind(edge[edge["link_type"].present() ? "link_type" : "type"].text);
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

Draft ReadGraph(const Items& all_nodes, const Items& edges, bool directed, const Context& context) {
  Draft draft;
  const Items nodes = WithoutGroupBoxes(all_nodes, edges);
  for (const Element* item : nodes) {
    const Element& node = *item;
    draft.nodes.push_back(
        {.key = ReadName(node["id"]),
         .label = ReadLabel(node),
         .is_amplifier = IsAmplifier(node["type"].text) || IsAmplifier(node["node_type"].text),
         .line = node.line});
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
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const Element& edge = *edges[i];
    const Element& unit = edge[edge["distance_unit"].present() ? "distance_unit" : "length_unit"];
    draft.links[i].length_km = ToKilometres(draft.links[i].length_km, unit, context.log);
  }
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
