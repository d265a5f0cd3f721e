// The node-link JSON of NetworkX and D3.
#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "platform/formats/draft/attributes.h"
#include "platform/formats/draft/graph.h"
#include "platform/formats/readers/documents.h"
#include "platform/formats/syntax/scalars.h"

namespace ringsmith::formats {
namespace {

// D3 and NetworkX 1 name the ends of a link by their places in the list of nodes.
void KeyNodesByPosition(Draft& draft, Diagnostics& log) {
  absl::flat_hash_set<std::string> keys;
  for (const DraftNode& node : draft.nodes) keys.insert(node.key);
  bool some_are_keys = false;
  bool all_are_keys = true;
  bool all_are_in_range = true;
  for (const DraftLink& link : draft.links) {
    for (const std::string& end : {link.source, link.target}) {
      if (end.find_first_not_of("0123456789") != std::string::npos) return;
      (keys.contains(end) ? some_are_keys : all_are_keys) = keys.contains(end);
      all_are_in_range = all_are_in_range && ParseNumber(end) < std::ssize(draft.nodes);
    }
  }
  if (some_are_keys) {
    if (all_are_keys || !all_are_in_range) return;
    log.Warn(kWholeFile,
             "some links end at numbers that are no node's id, so all ends are read as places in "
             "the list of nodes, from 0; if they are ids, correct those links");
  }
  for (std::size_t i = 0; i < draft.nodes.size(); ++i) {
    DraftNode& node = draft.nodes[i];
    if (node.label.empty()) node.label = node.key;
    node.key = absl::StrCat(i);
  }
}

}  // namespace

bool IsNodeLink(const Element& document) {
  const Element& links = document[document["links"].is_list ? "links" : "edges"];
  return document["nodes"].is_list && links.is_list &&
         (links.children.empty() || links.children[0]["source"].present() ||
          links.children[0]["target"].present());
}

Draft ReadNodeLink(const Element& document, const Context& context) {
  const bool directed = ReadBool(document["directed"], context.log).value_or(false);
  const Items edges = document.Each(document["links"].is_list ? "links" : "edges");
  Draft draft = ReadGraph(document.Each("nodes"), edges, directed, context);
  // Here the id is the name that its author chose, unless it is a mere number.
  for (DraftNode& node : draft.nodes) {
    if (!node.key.empty() && !ParseNumber(node.key)) node.label.clear();
  }
  KeyNodesByPosition(draft, context.log);
  return draft;
}

}  // namespace ringsmith::formats
