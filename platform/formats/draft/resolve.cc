#include "platform/formats/draft/resolve.h"

#include <algorithm>
#include <set>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "platform/formats/draft/amplifiers.h"
#include "platform/formats/draft/attributes.h"
#include "platform/formats/draft/demands.h"
#include "platform/formats/draft/kinds.h"
#include "platform/formats/draft/link_identity.h"
#include "platform/formats/readers/link_table.h"
#include "platform/formats/syntax/input.h"
#include "solver/base/status_macros.h"

namespace ringsmith::formats {
namespace {

using NodeIds = absl::flat_hash_map<std::string, std::string>;  // By key.

bool WithinLimit(std::size_t count, std::size_t most, const char* items, Diagnostics& log) {
  if (count <= most) return true;
  log.Fault(kWholeFile, absl::StrCat("the file has ", count, " ", items, " and the limit is ", most,
                                     "; plan the network in separate parts"));
  return false;
}

void DeclareLinkEnds(Draft& draft) {
  absl::flat_hash_set<std::string> keys;
  for (const DraftNode& node : draft.nodes) keys.insert(node.key);
  for (const DraftLink& link : draft.links) {
    for (const std::string& end : {link.source, link.target}) {
      if (end.empty() || !keys.insert(end).second) continue;
      draft.nodes.push_back({.key = end, .line = link.line});
    }
  }
}

// A node goes by its label. All nodes that share one get their keys added: "Paris_7".
NodeIds NameNodes(const std::vector<DraftNode>& nodes, Diagnostics& log) {
  std::vector<const DraftNode*> distinct;
  absl::flat_hash_map<std::string, int> first_lines;
  absl::flat_hash_map<std::string, int> uses;
  const auto wish = [](const DraftNode& node) {
    return node.label.empty() ? node.key : node.label;
  };
  for (const DraftNode& node : nodes) {
    const auto [first, is_new] = first_lines.try_emplace(node.key, node.line);
    if (is_new) {
      distinct.push_back(&node);
      ++uses[wish(node)];
    } else {
      log.Fault(node.line, absl::StrCat("node id ", Quote(node.key), " is a duplicate of line ",
                                        first->second, "; give each node its own id"));
    }
  }
  std::sort(distinct.begin(), distinct.end(),
            [](const DraftNode* a, const DraftNode* b) { return a->key < b->key; });
  NodeIds ids;
  for (const DraftNode* node : distinct) {
    std::string id = wish(*node);
    if (!node->label.empty() && uses[id] > 1) {
      do {
        absl::StrAppend(&id, "_", node->key);
      } while (!uses.try_emplace(id, 1).second && id.size() <= kMaxNameBytes);
    }
    ids[node->key] = std::move(id);
  }
  return ids;
}

std::vector<Node> CheckedNodes(const Draft& draft, const NodeIds& ids, Diagnostics& log) {
  std::vector<Node> nodes;
  for (const DraftNode& entry : draft.nodes) {
    const Node& node = nodes.emplace_back(Node{ids.at(entry.key), entry.location});
    // A bad name that only links mention is reported with each of them.
    if (draft.links_declare_nodes && !node.location && entry.label.empty()) continue;
    for (const std::string& fault : NodeFaults(node)) log.Fault(entry.line, fault);
  }
  return nodes;
}

// Checks each link before pairing could hide a fault, and turns its ends from keys into ids.
void CheckLinks(const NodeIds& ids, std::vector<DraftLink>& links, Diagnostics& log) {
  constexpr std::size_t kShownBytes = 40;
  for (DraftLink& link : links) {
    if (log.full()) return;
    std::vector<std::string> unknown;
    for (std::string* end : {&link.source, &link.target}) {
      if (const auto id = ids.find(*end); id != ids.end()) {
        *end = id->second;
      } else if (!end->empty()) {
        unknown.push_back(*end);
      }
    }
    Link named = link;
    if (named.id.empty()) {
      named.id = Printable(link.source, kShownBytes) + "--" + Printable(link.target, kShownBytes);
    }
    for (const std::string& end : unknown) {
      log.Fault(link.line, absl::StrCat("link ", Quote(named.id), " ends at unknown node ",
                                        Quote(end), "; declare that node or correct the link"));
    }
    for (const std::string& fault : LinkFaults(named)) log.Fault(link.line, fault);
    if (link.srlgs.size() > kMaxSrlgsPerLink) link.srlgs.clear();  // Slow to merge when pairing.
  }
}

void DropSelfLoops(std::vector<DraftLink>& links, Diagnostics& log) {
  const auto is_loop = [](const DraftLink& link) { return link.source == link.target; };
  const auto first = std::find_if(links.begin(), links.end(), is_loop);
  if (first == links.end()) return;
  const int line = first->line;
  const std::string node = first->source;
  log.Warn(line, absl::StrCat("left out ", Count(std::erase_if(links, is_loop), "self-loop"),
                              ", such as at ", Quote(node), "; no ring can use one"));
}

// Makes undirected entries directed where the user, or their ports, show that they are halves.
void FindHalves(Draft& draft, const Context& context) {
  std::vector<DraftLink>& links = draft.links;
  const std::vector<bool> mirrored = FindMirroredPorts(links);
  const std::size_t count = std::count(mirrored.begin(), mirrored.end(), true);
  const bool by_ports = !draft.verbatim;
  const bool all = context.options.pair_directions || (by_ports && 2 * count > links.size());
  bool any_directed = false;
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (links[i].direction == Direction::kUndirected && (all || (by_ports && mirrored[i]))) {
      links[i].direction = Direction::kDirected;
    }
    any_directed = any_directed || links[i].direction != Direction::kUndirected;
  }
  if (any_directed) return;
  const std::size_t reversed = CountReversed(links);
  if (2 * reversed <= links.size() && count == 0) return;
  context.log.Warn(
      kWholeFile,
      absl::StrCat(reversed == links.size()
                       ? "every link is"
                       : absl::StrCat(reversed, " of ", links.size(), " links are"),
                   " also listed in reverse, and each such pair is read as two fibres that can "
                   "protect each other; if they are the two directions of one fibre, pass "
                   "--pair-directions"));
}

// Makes one link of each fibre pair between two sites, and drops the amplifiers from `nodes`.
void JoinEntries(Draft& draft, const NodeIds& ids, const Context& context,
                 std::vector<Node>& nodes) {
  std::set<std::string> amplifiers;
  for (const DraftNode& node : draft.nodes) {
    if (node.is_amplifier) amplifiers.insert(ids.at(node.key));
  }
  std::set<std::string> folded;
  FindHalves(draft, context);
  if (!amplifiers.empty()) FoldAmplifiers(amplifiers, /*one_way=*/true, draft.links, folded);
  PairDirections(draft, context.log);
  if (!amplifiers.empty()) {
    FoldAmplifiers(amplifiers, /*one_way=*/false, draft.links, folded);
    SettleUnfolded(amplifiers, draft, folded, context.log);
    if (draft.origin != Origin::kNative) DropSelfLoops(draft.links, context.log);
    std::erase_if(nodes, [&](const Node& node) { return folded.contains(node.id); });
  }
  MergeOverlays(draft.links);
}

void ListDoubts(const std::vector<DraftLink>& links, ReadResult& result) {
  UnstatedLinks& unstated = result.unstated;
  for (const DraftLink& link : links) {
    if (link.state_unknown && !link.down) unstated.down.push_back(link.id);
    if (!link.has_weight) unstated.weight.push_back(link.id);
    if (!link.length_km) unstated.length.push_back(link.id);
    if (link.unpaired) result.unpaired_links.push_back(link.id);
  }
}

void SettleRepeatedIds(Draft& draft, Diagnostics& log) {
  absl::flat_hash_map<std::string, int> first_lines;
  absl::flat_hash_set<std::string> repeated;
  for (const DraftLink& link : draft.links) {
    if (link.id.empty()) continue;
    const auto [first, is_new] = first_lines.try_emplace(link.id, link.line);
    if (is_new) continue;
    if (draft.origin == Origin::kNative) {
      log.Fault(link.line, absl::StrCat("link id ", Quote(link.id), " is a duplicate of line ",
                                        first->second, "; give each link its own id, or pass ",
                                        "--pair-directions if these are its two directions"));
    } else if (repeated.insert(link.id).second) {
      log.Warn(link.line, absl::StrCat("several links have the id ", Quote(link.id),
                                       ", so they are named after their ends"));
    }
  }
  for (DraftLink& link : draft.links) {
    if (repeated.contains(link.id)) link.id.clear();
  }
}

// Returns where the lengths came from.
std::string SettleLengths(const Draft& draft, Topology& topology) {
  absl::flat_hash_map<std::string, Location> places;
  for (const Node& node : topology.nodes) {
    if (node.location && node.location->geographic) places[node.id] = *node.location;
  }
  std::size_t stated = 0;
  std::size_t measured = 0;
  for (Link& link : topology.links) {
    if (link.length_km) {
      ++stated;
    } else if (draft.measure_missing_lengths && places.contains(link.source) &&
               places.contains(link.target)) {
      link.length_km = GreatCircleKm(places.at(link.source), places.at(link.target));
      ++measured;
    }
  }
  const std::size_t all = topology.links.size();
  if (stated + measured == 0) return "none";
  const std::pair<std::size_t, std::string> sources[] = {
      {stated, draft.length_source},
      {measured, "great circles between the nodes' coordinates"},
      {all - stated - measured, "none"}};
  std::string phrase;
  for (const auto& [count, source] : sources) {
    if (count == all) return source;
    if (count == 0) continue;
    absl::StrAppend(&phrase, phrase.empty() ? "" : ", ", source, " for ", Count(count, "link"));
  }
  return phrase;
}

absl::Status WeighByDemandsFile(const ReadOptions& options, ReadResult& result) {
  const absl::StatusOr<std::string> bytes = ReadBytes(options.demands_path);
  if (!bytes.ok()) return bytes.status();
  const std::string name = InputName(options.demands_path);
  Diagnostics log(name);
  const std::vector<Sheet> sheets = DecodeSheets(*bytes, options.encoding, log);
  if (log.failed()) return log.status();
  const std::vector<Demand> demands = ReadDemandTable(sheets, {options, log});
  if (demands.empty() && !log.failed()) {
    log.Fault(kWholeFile, "the table has no demands; add some, or leave out --demands");
  }
  result.weight_source = absl::StrCat(Count(demands.size(), "demand"), " from ", Quote(name),
                                      ", routed ", RouteDemands(demands, result.topology, log));
  result.warnings = log.warnings();
  return log.status();
}

void WeighByOwnDemands(std::vector<Demand> demands, const NodeIds& ids, Diagnostics& log,
                       ReadResult& result) {
  for (Demand& demand : demands) {
    for (std::string* end : {&demand.source, &demand.target}) {
      if (const auto id = ids.find(*end); id != ids.end()) *end = id->second;
    }
  }
  result.weight_source = absl::StrCat("the file's ", Count(demands.size(), "demand"), ", routed ",
                                      RouteDemands(demands, result.topology, log));
}

void WarnOfMissingWeights(const Draft& draft, Diagnostics& log, ReadResult& result) {
  const auto lacks_weight = [](const DraftLink& link) { return !link.has_weight; };
  const auto first = std::find_if(draft.links.begin(), draft.links.end(), lacks_weight);
  if (first == draft.links.end()) return;
  const std::string some = Count(std::count_if(first, draft.links.end(), lacks_weight), "link");
  absl::StrAppend(&result.weight_source, ", and 1 for ", some, " without one");
  log.Warn(first->line,
           absl::StrCat("the weight of ", some, " is missing and taken as 1, first at ",
                        Quote(first->id), "; fill it in if that is wrong"));
}

// Faults of a separate file of demands are returned; others are logged.
absl::Status SettleWeights(Draft& draft, const NodeIds& ids, const Context& context,
                           ReadResult& result) {
  const std::string& choice = context.options.weights;
  const bool in_file = std::any_of(draft.links.begin(), draft.links.end(),
                                   [](const DraftLink& link) { return link.has_weight; });
  result.stated.weights = true;
  // Each link has a weight if they come from demands, or are all 1 as asked.
  if (!context.WantsFileWeights() || (!in_file && !draft.demands.empty())) {
    result.unstated.weight.clear();
  }
  if (!context.options.demands_path.empty()) return WeighByDemandsFile(context.options, result);
  if (choice == "unit") {
    result.weight_source = "1 for every link, as asked";
  } else if (in_file) {
    result.weight_source = draft.weight_source;
    WarnOfMissingWeights(draft, context.log, result);
  } else if (choice == "file" && !draft.links.empty()) {
    context.log.Fault(kWholeFile, "no link has a weight; name one with --weight-attribute");
  } else if (!draft.demands.empty()) {
    WeighByOwnDemands(std::move(draft.demands), ids, context.log, result);
  } else if (choice == "demands") {
    context.log.Fault(kWholeFile, "the file has no demands; give a table of them with --demands");
  } else {
    result.weight_source = "1 for every link, since the file has none";
    result.stated.weights = draft.stated.weights;
  }
  return absl::OkStatus();
}

void NoteStatedFields(const Topology& topology, StatedFields& stated) {
  for (const Node& node : topology.nodes) stated.locations |= node.location.has_value();
  for (const Link& link : topology.links) {
    stated.down |= link.down;
    stated.ports |= !link.source_port.empty() || !link.target_port.empty();
    stated.lengths |= link.length_km.has_value();
    stated.srlgs |= !link.srlgs.empty();
  }
}

void SortById(Topology& topology) {
  const auto by_id = [](const auto& a, const auto& b) { return a.id < b.id; };
  std::sort(topology.nodes.begin(), topology.nodes.end(), by_id);
  std::sort(topology.links.begin(), topology.links.end(), by_id);
}

}  // namespace

absl::StatusOr<ReadResult> ResolveDraft(Draft draft, const Context& context) {
  Diagnostics& log = context.log;
  if (!WithinLimit(draft.links.size(), kMaxDraftLinks, "links, counting each direction,", log) ||
      !WithinLimit(draft.demands.size(), kMaxDemands, "demands", log)) {
    return log.status();
  }
  LeaveOutOtherKinds(draft, log);
  if (draft.links_declare_nodes) DeclareLinkEnds(draft);
  if (!WithinLimit(draft.nodes.size(), kMaxNodes, "nodes", log)) return log.status();

  ReadResult result{.stated = draft.stated};
  const NodeIds ids = NameNodes(draft.nodes, log);
  result.topology.nodes = CheckedNodes(draft, ids, log);
  CheckLinks(ids, draft.links, log);
  if (log.full()) return log.status();
  if (draft.origin != Origin::kNative) DropSelfLoops(draft.links, log);
  JoinEntries(draft, ids, context, result.topology.nodes);
  SettleRepeatedIds(draft, log);
  if (!WithinLimit(draft.links.size(), kMaxLinks, "links", log) || log.failed())
    return log.status();
  if (draft.links.empty()) log.Warn(kWholeFile, "the network has no links");

  AssignLinkIds(draft.links);
  ListDoubts(draft.links, result);
  result.topology.links.assign(draft.links.begin(), draft.links.end());
  if (draft.origin == Origin::kController) SortById(result.topology);
  result.length_source = SettleLengths(draft, result.topology);
  RINGSMITH_RETURN_IF_ERROR(SettleWeights(draft, ids, context, result));
  NoteStatedFields(result.topology, result.stated);
  // Pairing and routing add values up, so they can pass a limit that each part was within.
  for (const std::string& fault : TopologyFaults(result.topology)) log.Fault(kWholeFile, fault);
  if (log.failed()) return log.status();

  const std::vector<std::string> warnings = log.warnings();
  result.warnings.insert(result.warnings.begin(), warnings.begin(), warnings.end());
  return result;
}

}  // namespace ringsmith::formats
