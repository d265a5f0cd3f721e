#include "agent/daemon/update.h"

#include <algorithm>
#include <optional>
#include <set>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "agent/api/convert.h"
#include "agent/daemon/overlay.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

constexpr std::size_t kMaxFaultsListed = 1000;
constexpr int kMaxChangesNamed = 3;

absl::Status CheckSize(const char* whole, const char* items, std::size_t count, std::size_t most) {
  if (count <= most) return absl::OkStatus();
  return absl::ResourceExhaustedError(absl::StrCat(whole, " would have ", count, " ", items,
                                                   " and the limit is ", most, "; split it up"));
}

absl::Status CheckTopologySize(std::size_t nodes, std::size_t links) {
  RINGSMITH_RETURN_IF_ERROR(CheckSize("the topology", "nodes", nodes, kMaxNodes));
  return CheckSize("the topology", "links", links, kMaxLinks);
}

// As the command line would say it.
std::string Describe(const v1::Change& change) {
  switch (change.kind_case()) {
    case v1::Change::kAddNode:
      return "node add " + change.add_node().id();
    case v1::Change::kSetNode:
      return "node set " + change.set_node().id();
    case v1::Change::kRemoveNode:
      return "node remove " + change.remove_node().id();
    case v1::Change::kAddLink:
      return "link add " + change.add_link().link().id();
    case v1::Change::kSetLink:
      return "link set " + change.set_link().id();
    case v1::Change::kRemoveLink:
      return "link remove " + change.remove_link();
    case v1::Change::kLinkDown:
      return "link down " + change.link_down();
    case v1::Change::kLinkUp:
      return "link up " + change.link_up();
    default:
      break;
  }
  return "";
}

std::string Summary(const v1::ApplyChangesRequest& batch) {
  const int named = std::min(batch.changes_size(), kMaxChangesNamed);
  std::string summary;
  for (int i = 0; i < named; ++i) {
    absl::StrAppend(&summary, i == 0 ? "" : ", ", Describe(batch.changes(i)));
  }
  if (batch.changes_size() > named) {
    absl::StrAppend(&summary, " and ", batch.changes_size() - named, " more");
  }
  return summary;
}

std::string Summary(const v1::ReplaceTopologyRequest& request) {
  return absl::StrCat("load of ", request.topology().nodes_size(), " nodes and ",
                      request.topology().links_size(), " links");
}

// Gives `link` the values of `stored` that the snapshot cannot state.
void KeepStoredValues(const v1::ReplaceTopologyRequest& request, const Link& stored, Link& link) {
  if (!SameEnds(stored, link)) return;  // Another fibre under the same id.
  if (request.keep_down()) link.down = link.down || stored.down;
  if (request.keep_weights()) link.weight = stored.weight;
  if (request.keep_lengths()) link.length_km = stored.length_km;
  if (request.keep_srlgs()) link.srlgs = stored.srlgs;
  if (request.keep_ports()) {
    const bool turned = link.source != stored.source;
    link.source_port = turned ? stored.target_port : stored.source_port;
    link.target_port = turned ? stored.source_port : stored.target_port;
  }
}

// Works through one update, and gathers all its faults rather than stop at the first.
class Stager {
 public:
  Stager(const Network& network, const RingRules& rules)
      : network_(network), rules_(rules), nodes_(network.nodes()), links_(network.links()) {}

  absl::Status Take(const v1::ApplyChangesRequest& batch) {
    RINGSMITH_RETURN_IF_ERROR(
        CheckSize("the batch", "changes", batch.changes_size(), kMaxChangesPerBatch));
    for (int i = 0; i < batch.changes_size(); ++i) Apply(batch.changes(i), i + 1);
    CheckLinkEnds();
    return absl::OkStatus();
  }

  absl::Status Take(const v1::ReplaceTopologyRequest& request) {
    if (!request.has_topology()) {
      return absl::InvalidArgumentError(
          "the request has no topology; to remove everything, send an empty one");
    }
    RINGSMITH_RETURN_IF_ERROR(
        CheckTopologySize(request.topology().nodes_size(), request.topology().links_size()));
    Topology snapshot = FromProto(request.topology());
    Report(TopologyFaults(snapshot));

    for (Node& node : snapshot.nodes) {
      const Node* stored = network_.nodes().Find(node.id);
      if (stored != nullptr && request.keep_locations()) node.location = stored->location;
    }
    for (Link& link : snapshot.links) {
      const Link* stored = network_.links().Find(link.id);
      if (stored != nullptr) KeepStoredValues(request, *stored, link);
      // A link that an earlier run took without a length must not block a snapshot with a cut.
      if (stored == nullptr || stored->length_km) CheckLength(link);
    }
    ReplaceAll(network_.nodes(), snapshot.nodes, nodes_);
    ReplaceAll(network_.links(), snapshot.links, links_);
    return absl::OkStatus();
  }

  absl::StatusOr<UpdateRecord> Finish(absl::Time now) {
    if (fault_count_ > faults_.size()) {
      faults_.push_back(absl::StrCat("and ", fault_count_ - faults_.size(), " more faults"));
    }
    if (!faults_.empty()) return absl::InvalidArgumentError(absl::StrJoin(faults_, "\n"));

    auto nodes = nodes_.NetEffect();
    auto links = links_.NetEffect();
    RINGSMITH_RETURN_IF_ERROR(
        CheckTopologySize(network_.nodes().size() + nodes.counts.added - nodes.counts.removed,
                          network_.links().size() + links.counts.added - links.counts.removed));
    UpdateRecord record{.receipt = {.nodes = nodes.counts, .links = links.counts},
                        .delta = {.nodes = std::move(nodes.put),
                                  .removed_nodes = std::move(nodes.removed),
                                  .removed_links = std::move(links.removed)}};
    record.receipt.topology_version = network_.version() + (record.receipt.changed() ? 1 : 0);
    for (Link& link : links.put) {
      StoredLink& stored = record.delta.links.emplace_back(StoredLink{.link = std::move(link)});
      if (!stored.link.down) continue;
      const auto earlier = network_.down().find(stored.link.id);
      stored.down_since = earlier == network_.down().end() ? now : earlier->second;
    }
    return record;
  }

 private:
  template <typename Item>
  static void ReplaceAll(const OrderedTable<Item>& stored, const std::vector<Item>& items,
                         Overlay<Item>& overlay) {
    absl::flat_hash_set<std::string> ids;
    for (const Item& item : items) {
      ids.insert(item.id);
      overlay.Put(item);
    }
    stored.ForEach([&](const Item& item) {
      if (!ids.contains(item.id)) overlay.Remove(item.id);
    });
  }

  void Report(std::string fault) {
    if (++fault_count_ <= kMaxFaultsListed) faults_.push_back(std::move(fault));
  }
  void Report(std::vector<std::string> faults) {
    for (std::string& fault : faults) Report(std::move(fault));
  }

  void Apply(const v1::Change& change, int number) {
    switch (change.kind_case()) {
      case v1::Change::kAddNode:
        return AddNode(FromProto(change.add_node()));
      case v1::Change::kSetNode:
        return SetNode(FromProto(change.set_node()));
      case v1::Change::kRemoveNode:
        return RemoveNode(change.remove_node());
      case v1::Change::kAddLink:
        return AddLink(FromProto(change.add_link().link()), change.add_link().new_nodes());
      case v1::Change::kSetLink:
        return SetLink(change.set_link());
      case v1::Change::kRemoveLink:
        if (Existing(links_, "link", change.remove_link())) links_.Remove(change.remove_link());
        return;
      case v1::Change::kLinkDown:
        return SetDown(change.link_down(), true);
      case v1::Change::kLinkUp:
        return SetDown(change.link_up(), false);
      default:
        Report(absl::StrCat("change ", number, " is empty, or of a kind that this agent does not ",
                            "know; set one of its fields"));
    }
  }

  // A copy of the item; or none, after reporting that.
  template <typename Item>
  std::optional<Item> Existing(const Overlay<Item>& items, const char* kind,
                               const std::string& id) {
    if (const Item* item = items.Find(id)) return *item;
    Report(absl::StrCat("unknown ", kind, " ", Quote(id),
                        "; 'ringctl topology' lists the ids that exist"));
    return std::nullopt;
  }

  void AddNode(const Node& node) {
    Report(NodeFaults(node));
    if (nodes_.Find(node.id) != nullptr) {
      return Report(absl::StrCat("node ", Quote(node.id), " already exists; choose another id"));
    }
    nodes_.Put(node);
  }

  void SetNode(const Node& node) {
    if (!Existing(nodes_, "node", node.id)) return;
    Report(NodeFaults(node));
    nodes_.Put(node);
  }

  void RemoveNode(const v1::RemoveNode& removal) {
    if (!Existing(nodes_, "node", removal.id())) return;
    nodes_.Remove(removal.id());
    removed_nodes_.insert(removal.id());
    if (!removal.with_links()) return;
    for (const std::string& link : LinksAt(removal.id())) links_.Remove(link);
    (*incidence_)[removal.id()].clear();
  }

  void AddLink(const Link& link, bool new_nodes) {
    Report(LinkFaults(link));
    CheckLength(link);
    if (links_.Find(link.id) != nullptr) {
      return Report(absl::StrCat("link ", Quote(link.id), " already exists; choose another id, ",
                                 "or change it with 'link set'"));
    }
    links_.Put(link);
    added_links_.insert(link.id);
    if (incidence_) Index(link);
    for (const std::string& end : {link.source, link.target}) {
      if (new_nodes && nodes_.Find(end) == nullptr) nodes_.Put({.id = end});
    }
  }

  void SetLink(const v1::SetLink& change) {
    std::optional<Link> link = Existing(links_, "link", change.id());
    if (!link) return;
    if (change.has_weight()) link->weight = change.weight();
    if (change.has_length_km()) link->length_km = change.length_km();
    if (change.has_source_port()) link->source_port = change.source_port();
    if (change.has_target_port()) link->target_port = change.target_port();
    if (change.has_srlgs()) {
      link->srlgs.assign(change.srlgs().names().begin(), change.srlgs().names().end());
    }
    std::vector<std::string> faults = LinkFaults(*link);
    if (faults.empty()) links_.Put(*link);
    Report(std::move(faults));
  }

  void SetDown(const std::string& id, bool down) {
    std::optional<Link> link = Existing(links_, "link", id);
    if (!link) return;
    link->down = down;
    links_.Put(*link);
  }

  // Refused here, since otherwise every replan would fail until it is mended.
  void CheckLength(const Link& link) {
    if (rules_.max_ring_km == 0 || link.length_km) return;
    Report(absl::StrCat("link ", Quote(link.id), " has no length, and the agent runs with ",
                        "--max-ring-km; give its length_km"));
  }

  void CheckLinkEnds() {
    for (const std::string& node : removed_nodes_) {
      if (nodes_.Find(node) != nullptr) continue;
      for (const std::string& link : LinksAt(node)) {
        Report(absl::StrCat("node ", Quote(node), " still has link ", Quote(link),
                            "; remove that link first, or the node with its links"));
      }
    }
    for (const std::string& id : added_links_) {
      const Link* link = links_.Find(id);
      if (link == nullptr) continue;
      for (const std::string& end : std::set{link->source, link->target}) {
        if (end.empty() || nodes_.Find(end) != nullptr || removed_nodes_.contains(end)) continue;
        Report(absl::StrCat("link ", Quote(id), " ends at unknown node ", Quote(end),
                            "; declare that node (--new-nodes does) or correct the link"));
      }
    }
  }

  void Index(const Link& link) {
    (*incidence_)[link.source].insert(link.id);
    (*incidence_)[link.target].insert(link.id);
  }

  std::vector<std::string> LinksAt(const std::string& node) {
    if (!incidence_) {
      incidence_.emplace();
      links_.ForEach([&](const Link& link) { Index(link); });
    }
    std::vector<std::string> ids;
    for (const std::string& id : (*incidence_)[node]) {
      const Link* link = links_.Find(id);
      if (link != nullptr && (link->source == node || link->target == node)) ids.push_back(id);
    }
    return ids;
  }

  const Network& network_;
  const RingRules& rules_;
  Overlay<Node> nodes_;
  Overlay<Link> links_;
  std::set<std::string> removed_nodes_;
  std::set<std::string> added_links_;
  // The links that each node has or had. Built only for a batch that removes a node.
  std::optional<absl::flat_hash_map<std::string, std::set<std::string>>> incidence_;
  std::vector<std::string> faults_;
  std::size_t fault_count_ = 0;
};

template <typename Request>
absl::StatusOr<UpdateRecord> Stage(const Network& network, const Request& request,
                                   const RingRules& rules, absl::Time now) {
  if (request.request_id().size() > kMaxRequestIdBytes) {
    return absl::InvalidArgumentError(absl::StrCat("the request id has ",
                                                   request.request_id().size(),
                                                   " bytes; use at most ", kMaxRequestIdBytes));
  }
  if (request.has_expected_version() && request.expected_version() != network.version()) {
    return absl::AbortedError(absl::StrCat(
        "the update expects topology version ", request.expected_version(),
        ", but the topology is at version ", network.version(), "; read it again and retry"));
  }
  Stager stager(network, rules);
  RINGSMITH_RETURN_IF_ERROR(stager.Take(request));
  RINGSMITH_ASSIGN_OR_RETURN(UpdateRecord record, stager.Finish(now));
  record.request_id = request.request_id();
  record.trigger = {.summary = Summary(request), .time = now};
  return record;
}

}  // namespace

const std::string& RequestId(const Update& update) {
  return *std::visit([](const auto& request) { return &request.request_id(); }, update);
}

std::uint64_t Fingerprint(const Update& update) {
  const std::string bytes = std::visit(
      [](auto request) {
        request.clear_expected_version();
        return request.SerializeAsString();
      },
      update);
  std::uint64_t hash = 0xcbf29ce484222325 + update.index();  // FNV-1a.
  for (const unsigned char byte : bytes) hash = (hash ^ byte) * 0x100000001b3;
  return hash;
}

absl::StatusOr<UpdateRecord> StageUpdate(const Network& network, const Update& update,
                                         const RingRules& rules, absl::Time now) {
  return std::visit([&](const auto& request) { return Stage(network, request, rules, now); },
                    update);
}

}  // namespace ringsmith
