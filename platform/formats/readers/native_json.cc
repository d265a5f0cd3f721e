// Ringsmith's own topology: the protobuf JSON form of ringsmith.v1.Topology. Names are taken
// exactly as they are written.
#include <algorithm>
#include <initializer_list>
#include <set>

#include "absl/strings/str_cat.h"
#include "platform/formats/draft/attributes.h"
#include "platform/formats/readers/documents.h"

namespace ringsmith::formats {
namespace {

using Names = std::initializer_list<std::string_view>;

const Names kNodeMembers = {"id", "location"};
const Names kLinkMembers = {"id",    "source",      "target",      "weight", "length_km",
                            "srlgs", "source_port", "target_port", "down",   "length_known"};

// Notes the members that the message does not have, since a misspelt one would pass for a default.
void NoteUnknownMembers(const Element& item, Names known, const ReadOptions& options,
                        std::set<std::string>& unknown) {
  for (const Element& member : item.children) {
    const auto is_it = [&](std::string_view name) { return SameKey(member.key, name); };
    if (std::none_of(known.begin(), known.end(), is_it) && !is_it(options.weight_attribute) &&
        !is_it(options.length_attribute)) {
      unknown.insert(member.key);
    }
  }
}

DraftNode ReadNode(const Element& item, Diagnostics& log) {
  DraftNode node{.key = item["id"].text, .line = item.line};
  // Printers may leave out a member that is zero.
  if (const Element& place = item["location"]; !place.children.empty()) {
    node.location =
        Location{ReadNumber(place["x"], log).value_or(0), ReadNumber(place["y"], log).value_or(0),
                 ReadBool(place["geographic"], log).value_or(false)};
  }
  return node;
}

DraftLink ReadLink(const Element& item, Diagnostics& log, StatedFields& stated) {
  DraftLink link;
  link.line = item.line;
  link.id = item["id"].text;
  link.source = item["source"].text;
  link.target = item["target"].text;
  link.source_port = item["source_port"].text;
  link.target_port = item["target_port"].text;
  for (const Element* group : item.Each("srlgs")) link.srlgs.push_back(group->text);
  link.down = ReadBool(item["down"], log).value_or(false);
  stated.down |= item["down"].present();
  stated.ports |= item["source_port"].present() || item["target_port"].present();
  stated.weights |= item["weight"].present();
  stated.lengths |= item["length_km"].present();
  stated.srlgs |= item["srlgs"].present();
  return link;
}

}  // namespace

bool IsNativeJson(const Element& document) {
  if (document["rings"].present() || document["devices"].present()) return false;
  for (const char* name : {"directed", "multigraph", "graph", "edges"}) {
    if (document[name].present()) return false;
  }
  const Items links = document.Each("links");
  const Items nodes = document.Each("nodes");
  if (!nodes.empty() && !(*nodes[0])["id"].present()) return false;
  // Protobuf printers omit an empty list. Without a version, a missing one is more likely a typo.
  if (links.empty()) {
    return document["links"].is_list || (document["version"].present() && !nodes.empty());
  }
  // Graph libraries give their links no ids, and have attributes of their own.
  const Element& first = *links[0];
  std::set<std::string> unknown;
  NoteUnknownMembers(first, kLinkMembers, {}, unknown);
  return first["source"].present() &&
         (document["version"].present() || unknown.empty() || first["id"].present());
}

Draft ReadNativeJson(const Element& document, const Context& context) {
  Draft draft{.origin = Origin::kNative, .links_declare_nodes = !document["nodes"].present()};
  draft.verbatim = true;
  // What ringctl printed must load again unchanged, unknown lengths included.
  draft.measure_missing_lengths = !document["version"].present();
  std::set<std::string> unknown;
  for (const Element* item : document.Each("nodes")) {
    draft.nodes.push_back(ReadNode(*item, context.log));
    draft.stated.locations |= (*item)["location"].present();
    NoteUnknownMembers(*item, kNodeMembers, {}, unknown);
  }
  const Items items = document.Each("links");
  for (const Element* item : items) {
    draft.links.push_back(ReadLink(*item, context.log, draft.stated));
    NoteUnknownMembers(*item, kLinkMembers, context.options, unknown);
  }
  ReadLinkValues(items, {.weight = {"weight"}, .length_km = {"length_km"}}, context, draft);
  for (std::size_t i = 0; i < items.size(); ++i) {
    std::optional<double>& length = draft.links[i].length_km;
    if (ReadBool((*items[i])["length_known"], context.log).value_or(false)) {
      length = length.value_or(0);
    } else if (length == 0) {
      length.reset();
    }
  }
  if (!unknown.empty()) {
    context.log.Warn(kWholeFile,
                     absl::StrCat("ignored ", QuoteSome({unknown.begin(), unknown.end()}),
                                  "; if this is a NetworkX graph, pass --format "
                                  "node-link"));
  }
  return draft;
}

}  // namespace ringsmith::formats
