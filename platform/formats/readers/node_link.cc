// The node-link JSON of NetworkX and D3.
#include <algorithm>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "platform/formats/draft/attributes.h"
#include "platform/formats/draft/graph.h"
#include "platform/formats/readers/documents.h"
#include "platform/formats/syntax/scalars.h"

namespace ringsmith::formats {
namespace {

// D3 and NetworkX 1 name the ends of a link by their places in the list of nodes.
void KeyNodesByPosition(Draft& draft) {
  absl::flat_hash_set<std::string> keys;
  for (const DraftNode& node : draft.nodes) keys.insert(node.key);
  const auto is_position = [&](const std::string& end) {
    return !keys.contains(end) && end.find_first_not_of("0123456789") == std::string::npos;
  };
  const bool positional = std::all_of(
      draft.links.begin(), draft.links.end(),
      [&](const DraftLink& link) { return is_position(link.source) && is_position(link.target); });
  if (!positional) return;
  for (std::size_t i = 0; i < draft.nodes.size(); ++i) {
    DraftNode& node = draft.nodes[i];
    if (node.label.empty()) node.label = node.key;
    node.key = absl::StrCat(i);
  }
}

}  // namespace

bool IsNodeLink(const Element& document) {
  return document["nodes"].is_list && (document["links"].is_list || document["edges"].is_list);
}

Draft ReadNodeLink(const Element& document, const Context& context) {
  const bool directed = ReadBool(document["directed"], context.log).value_or(false);
  const Items edges = document.Each(document["links"].is_list ? "links" : "edges");
  Draft draft = ReadGraph(document.Each("nodes"), edges, directed, context);
  // Here the id is the name that its author chose, unless it is a mere number.
  for (DraftNode& node : draft.nodes) {
    if (!node.key.empty() && !ParseNumber(node.key)) node.label.clear();
  }
  KeyNodesByPosition(draft);
  return draft;
}

}  // namespace ringsmith::formats
