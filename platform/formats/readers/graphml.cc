// GraphML, as the Topology Zoo, NetworkX and yEd write it.
#include <deque>

#include "absl/container/flat_hash_map.h"
#include "platform/formats/draft/attributes.h"
#include "platform/formats/draft/graph.h"
#include "platform/formats/readers/documents.h"

namespace ringsmith::formats {
namespace {

// Rewrites GraphML's nodes and edges so that each <data> goes by the name of its <key>.
class GraphMlItems {
 public:
  GraphMlItems(const Element& root, const Element& graph, Diagnostics& log)
      : log_(log), limits_(log) {
    for (const Element* key : root.Each("key")) {
      const std::string& id = (*key)["id"].text;
      const std::string& name = (*key)["attr.name"].text;
      // NetworkX and others number the keys of nodes and edges apart, or reuse an attribute's name.
      const std::string& domain = (*key)["for"].text;
      for (const char* kind : {"node", "edge"}) {
        if (!domain.empty() && domain != "all" && domain != kind) continue;
        names_[{kind, id}] = name.empty() ? id : name;
        if (const Element& fallback = (*key)["default"]; !fallback.text.empty()) {
          defaults_[kind].push_back({name.empty() ? id : name, fallback.text, {}, fallback.line});
        }
      }
    }
    Collect(graph);
  }

  const Items& nodes() const { return nodes_; }
  const Items& edges() const { return edges_; }

 private:
  void Collect(const Element& graph) {
    for (const Element& item : graph.children) {
      if (log_.failed()) return;
      if (SameKey(item.key, "node")) {
        nodes_.push_back(Rewrite(item, "node"));
        Collect(item["graph"]);
      } else if (SameKey(item.key, "edge")) {
        edges_.push_back(Rewrite(item, "edge"));
      } else if (SameKey(item.key, "hyperedge")) {
        log_.Warn(item.line, "left out a hyperedge; a link has exactly two ends");
      }
    }
  }

  const Element* Rewrite(const Element& item, const std::string& kind) {
    Element& copy = storage_.emplace_back(Element{.line = item.line});
    for (const Element& member : item.children) {
      if (SameKey(member.key, "graph")) {  // Only the fact that it holds one is kept.
        copy.children.push_back({.key = "graph", .line = member.line});
        continue;
      }
      Element& value = copy.children.emplace_back(member);
      if (!SameKey(member.key, "data")) continue;
      const auto name = names_.find(std::pair(kind, member["key"].text));
      value.key = Share(name == names_.end() ? member["key"].text : name->second, item.line);
      std::erase_if(value.children, [](const Element& part) { return part.key == "key"; });
    }
    // Lookups take the first member of a name, so these count only where no data does.
    for (const Element& fallback : defaults_[kind]) {
      if (log_.failed()) break;
      copy.children.push_back(
          {Share(fallback.key, item.line), Share(fallback.text, item.line), {}, fallback.line});
    }
    return &copy;
  }

  // Copies of a key's text count against the size limit, or a small file could fill the memory.
  std::string Share(const std::string& text, int line) {
    return limits_.Admit(1 + text.size() / sizeof(Element), 0, line) ? text : "";
  }

  Diagnostics& log_;
  DocumentLimits limits_;
  absl::flat_hash_map<std::pair<std::string, std::string>, std::string> names_;
  absl::flat_hash_map<std::string, std::vector<Element>> defaults_;
  std::deque<Element> storage_;
  Items nodes_;
  Items edges_;
};

}  // namespace

bool IsGraphMl(const Element& document) { return document["graphml"]["graph"].present(); }

Draft ReadGraphMl(const Element& document, const Context& context) {
  const Element& root = document["graphml"];
  const Element& graph = FirstGraph(root, context.log);
  const GraphMlItems items(root, graph, context.log);
  if (context.log.failed()) return {};
  return ReadGraph(items.nodes(), items.edges(), graph["edgedefault"].text == "directed", context);
}

}  // namespace ringsmith::formats
