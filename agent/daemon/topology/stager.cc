#include "agent/daemon/topology/stager.h"

#include <algorithm>
#include <map>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "agent/api/convert.h"
#include "solver/base/quoting.h"
#include "solver/base/spelling.h"
#include "solver/rules.h"

namespace ringsmith {
namespace {

constexpr std::size_t kMaxFaultsListed = 1000;
constexpr std::size_t kMaxMarksPerLink = 128;
// Each of these two reads the whole topology.
constexpr std::size_t kMaxFaultsWithHints = 10;
constexpr int kMaxSrlgChanges = 100;

// The end of a message about an id that none of `items` has.
template <typename Item>
std::string Hint(const Overlay<Item>& items, const std::string& id) {
  NearestName nearest(id);
  items.ForEach([&](const Item& item) { nearest.Offer(IdOf(item)); });
  return nearest.Hint();
}

// Gives `link` the values of `stored` that the snapshot cannot state.
void KeepStoredValues(const v1::ReplaceTopologyRequest& request, const Link& stored, Link& link) {
  if (request.keep_weights()) link.weight = stored.weight;
  if (request.keep_lengths()) link.length_km = stored.length_km;
  if (request.keep_srlgs()) link.srlgs = stored.srlgs;
  if (request.keep_ports()) {
    const bool turned = link.source != stored.source;
    link.source_port = turned ? stored.target_port : stored.source_port;
    link.target_port = turned ? stored.source_port : stored.target_port;
  }
}

// A snapshot speaks for the operator alone, so it cannot clear what a device has reported.
std::vector<std::string> MarksAfterSnapshot(std::vector<std::string> marks, bool down,
                                            bool keep_down) {
  if (down && marks.empty()) return {kOperatorMark};
  if (!down && !keep_down) std::erase(marks, kOperatorMark);
  return marks;
}

template <typename Stored, typename Item>
void RemoveAllBut(const std::vector<Item>& items, const OrderedTable<Stored>& table,
                  Overlay<Stored>& overlay) {
  absl::flat_hash_set<std::string_view> ids;
  for (const Item& item : items) ids.insert(item.id);
  table.ForEach([&](const Stored& stored) {
    if (!ids.contains(IdOf(stored))) overlay.Remove(IdOf(stored));
  });
}

}  // namespace

Stager::Stager(const TopologyTable& table, const RingRules& rules, absl::Time now)
    : table_(table), rules_(rules), now_(now), nodes_(table.nodes()), links_(table.links()) {}

void Stager::Take(const v1::ApplyChangesRequest& batch) {
  const std::string mark = batch.source().empty() ? kOperatorMark : batch.source();
  for (int i = 0; i < batch.changes_size(); ++i) Apply(batch.changes(i), i + 1, mark);
  CheckLinkEnds();
}

void Stager::Take(const v1::ReplaceTopologyRequest& request) {
  Topology snapshot = FromProto(request.topology());
  Report(TopologyFaults(snapshot));
  for (Node& node : snapshot.nodes) {
    const auto stored = table_.nodes().Find(node.id);
    if (stored && request.keep_locations()) node.location = stored->location;
    nodes_.Put(node);
  }
  for (Link& link : snapshot.links) {
    const auto stored = table_.links().Find(link.id);
    std::vector<std::string> marks;
    if (stored && SameEnds(stored->link, link)) {  // Otherwise it is another fibre under that id.
      KeepStoredValues(request, stored->link, link);
      marks = stored->marks;
    }
    // A link that an earlier run took under other rules must not block a snapshot with a cut.
    if (!stored || FaultUnderRules(stored->link, rules_) != FaultUnderRules(link, rules_))
      CheckAgainstRules(link);
    PutLink(link, MarksAfterSnapshot(std::move(marks), link.down, request.keep_down()));
  }
  RemoveAllBut(snapshot.nodes, table_.nodes(), nodes_);
  RemoveAllBut(snapshot.links, table_.links(), links_);
  if (request.keep_down()) KeepCutsOfRenamedLinks(snapshot.links);
}

// A new link between the ends of a cut one that has gone is most likely the same, broken fibre.
void Stager::KeepCutsOfRenamedLinks(const std::vector<Link>& links) {
  std::map<std::pair<std::string, std::string>, const StoredLink*> gone;
  for (const auto& [id, stored] : table_.states()->down) {
    const StoredLink* now = links_.Find(id);
    if (now != nullptr && SameEnds(now->link, stored->link)) continue;
    gone[std::minmax(stored->link.source, stored->link.target)] = stored.get();
  }
  if (gone.empty()) return;
  std::vector<std::string> renamed;
  for (const Link& link : links) {
    const auto cut = gone.find(std::minmax(link.source, link.target));
    const auto stored = table_.links().Find(link.id);
    if (cut == gone.end() || (stored && SameEnds(stored->link, link))) continue;
    PutLink(link, cut->second->marks);
    renamed.push_back(link.id);
  }
  if (renamed.empty()) return;
  warnings_.push_back(absl::StrCat(
      "the new ", renamed.size() > 1 ? "links " : "link ", QuoteSome(renamed),
      " took the place of a cut one, and so counts as down; report it up if it is another fibre"));
}

absl::StatusOr<UpdateRecord> Stager::Finish() {
  if (fault_count_ > faults_.size()) {
    faults_.push_back(absl::StrCat("and ", fault_count_ - faults_.size(), " more faults"));
  }
  if (!faults_.empty()) return absl::InvalidArgumentError(absl::StrJoin(faults_, "\n"));

  UpdateRecord record;
  TopologyDelta& delta = record.delta;
  nodes_.NetEffect(delta.nodes, delta.removed_nodes);
  links_.NetEffect(delta.links, delta.removed_links);
  Receipt& receipt = record.receipt;
  receipt.nodes.removed = static_cast<int>(delta.removed_nodes.size());
  receipt.links.removed = static_cast<int>(delta.removed_links.size());
  for (const Node& node : delta.nodes) {
    ++(table_.nodes().Find(node.id) ? receipt.nodes.changed : receipt.nodes.added);
  }
  for (const StoredLink& stored : delta.links) {
    const auto before = table_.links().Find(stored.link.id);
    if (!before) ++receipt.links.added;
    // One more mark on a link that is down is stored, but changes no topology.
    if (before && before->link != stored.link) ++receipt.links.changed;
  }
  receipt.warnings = std::move(warnings_);
  return record;
}

void Stager::Apply(const v1::Change& change, int number, const std::string& mark) {
  switch (change.kind_case()) {
    case v1::Change::kAddNode:
      return AddNode(FromProto(change.add_node()));
    case v1::Change::kSetNode:
      return SetNode(FromProto(change.set_node()));
    case v1::Change::kRemoveNode:
      return RemoveNode(change.remove_node());
    case v1::Change::kAddLink:
      AddLink(FromProto(change.add_link().link()), change.add_link().new_nodes());
      if (change.add_link().link().down() && fault_count_ == 0)
        Mark(change.add_link().link().id(), mark, true);
      return;
    case v1::Change::kSetLink:
      return SetLink(change.set_link());
    case v1::Change::kRemoveLink:
      if (Existing(links_, "link", change.remove_link())) links_.Remove(change.remove_link());
      return;
    case v1::Change::kLinkDown:
      return Mark(change.link_down(), mark, true);
    case v1::Change::kLinkUp:
      return Mark(change.link_up(), mark, false);
    case v1::Change::kSrlgDown:
      return MarkSrlg(change.srlg_down(), mark, true);
    case v1::Change::kSrlgUp:
      return MarkSrlg(change.srlg_up(), mark, false);
    case v1::Change::KIND_NOT_SET:
      Report(absl::StrCat("change ", number, " is empty, or of a kind that this agent does not ",
                          "know; set one of its fields"));
  }
}

// A copy of the item; or none, after reporting that.
template <typename Item>
std::optional<Item> Stager::Existing(const Overlay<Item>& items, const char* kind,
                                     const std::string& id) {
  if (const Item* item = items.Find(id)) return *item;
  const std::string hint = fault_count_ < kMaxFaultsWithHints ? Hint(items, id) : "";
  Report(absl::StrCat("unknown ", kind, " ", Quote(id),
                      hint.empty() ? "; use an id from the topology" : hint));
  return std::nullopt;
}

void Stager::AddNode(const Node& node) {
  Report(NodeFaults(node));
  if (nodes_.Find(node.id) != nullptr) {
    return Report(absl::StrCat("node ", Quote(node.id), " already exists; choose another id"));
  }
  nodes_.Put(node);
}

void Stager::SetNode(const Node& node) {
  if (!Existing(nodes_, "node", node.id)) return;
  Report(NodeFaults(node));
  nodes_.Put(node);
}

void Stager::RemoveNode(const v1::RemoveNode& removal) {
  if (!Existing(nodes_, "node", removal.id())) return;
  nodes_.Remove(removal.id());
  removed_nodes_.insert(removal.id());
  if (!removal.with_links()) return;
  for (const std::string& link : LinksAt(removal.id())) links_.Remove(link);
  incidence_[removal.id()].clear();
}

void Stager::AddLink(const Link& link, bool new_nodes) {
  Report(LinkFaults(link));
  CheckAgainstRules(link);
  if (links_.Find(link.id) != nullptr) {
    return Report(absl::StrCat("link ", Quote(link.id), " already exists; choose another id, ",
                               "or set the values of that link"));
  }
  PutLink(link, {});
  added_links_.insert(link.id);
  Index(link);
  for (const std::string& end : {link.source, link.target}) {
    if (new_nodes && nodes_.Find(end) == nullptr) nodes_.Put({.id = end});
  }
}

void Stager::SetLink(const v1::SetLink& change) {
  std::optional<StoredLink> stored = Existing(links_, "link", change.id());
  if (!stored) return;
  Link& link = stored->link;
  const std::string old_fault = FaultUnderRules(link, rules_);
  if (change.has_weight()) link.weight = change.weight();
  if (change.has_length_km()) link.length_km = change.length_km();
  if (change.has_source_port()) link.source_port = change.source_port();
  if (change.has_target_port()) link.target_port = change.target_port();
  if (change.has_srlgs())
    link.srlgs.assign(change.srlgs().names().begin(), change.srlgs().names().end());
  std::vector<std::string> faults = LinkFaults(link);
  if (faults.empty() && FaultUnderRules(link, rules_) != old_fault) CheckAgainstRules(link);
  if (faults.empty()) links_.Put(*std::move(stored));
  Report(std::move(faults));
}

void Stager::Mark(const std::string& link, const std::string& mark, bool down) {
  std::optional<StoredLink> stored = Existing(links_, "link", link);
  if (!stored) return;
  std::vector<std::string>& marks = stored->marks;
  std::erase_if(marks, [&](const std::string& other) {
    return other == mark || (!down && mark == kOperatorMark);
  });
  if (down) marks.insert(std::lower_bound(marks.begin(), marks.end(), mark), mark);
  if (marks.size() > kMaxMarksPerLink) {
    return Report(absl::StrCat("link ", Quote(link), " is marked down by ", kMaxMarksPerLink,
                               " sources already; give each source one name that it keeps"));
  }
  PutLink(std::move(stored->link), std::move(marks));
}

void Stager::MarkSrlg(const std::string& srlg, const std::string& mark, bool down) {
  if (++srlg_changes_ > kMaxSrlgChanges) {
    return Report(absl::StrCat("SRLG ", Quote(srlg), " is past the limit of ", kMaxSrlgChanges,
                               " SRLGs in one batch; name its links instead"));
  }
  std::vector<std::string> members;
  NearestName nearest(srlg);
  links_.ForEach([&](const StoredLink& stored) {
    for (const std::string& name : stored.link.srlgs) {
      if (name == srlg) members.push_back(stored.link.id);
      if (members.empty()) nearest.Offer(name);
    }
  });
  if (members.empty()) {
    const std::string hint = nearest.Hint();
    Report(absl::StrCat("no link is in SRLG ", Quote(srlg),
                        hint.empty() ? "; use a name from the topology" : hint));
  }
  for (const std::string& link : members) Mark(link, mark, down);
}

// The marks decide whether the link is down. Its times count from the first report.
void Stager::PutLink(Link link, std::vector<std::string> marks) {
  link.down = !marks.empty();
  StoredLink stored{.link = std::move(link), .marks = std::move(marks)};
  const auto before = table_.links().Find(stored.link.id);
  if (before && before->link.down == stored.link.down) {
    stored.down_since = before->down_since;
    stored.up_since = before->up_since;
  } else if (stored.link.down) {
    stored.down_since = now_;
  } else if (before) {
    stored.up_since = now_;
  }
  links_.Put(std::move(stored));
}

// Refused here, since otherwise every replan would fail until it is mended.
void Stager::CheckAgainstRules(const Link& link) {
  const std::string fault = FaultUnderRules(link, rules_);
  if (!fault.empty()) Report(absl::StrCat("link ", Quote(link.id), " ", fault));
}

void Stager::CheckLinkEnds() {
  for (const std::string& node : removed_nodes_) {
    if (nodes_.Find(node) != nullptr) continue;
    for (const std::string& link : LinksAt(node)) {
      Report(absl::StrCat("node ", Quote(node), " still has link ", Quote(link),
                          "; remove that link first, or the node with its links"));
    }
  }
  for (const std::string& id : added_links_) {
    const StoredLink* stored = links_.Find(id);
    if (stored == nullptr) continue;
    for (const std::string& end : std::set{stored->link.source, stored->link.target}) {
      if (end.empty() || nodes_.Find(end) != nullptr || removed_nodes_.contains(end)) continue;
      Report(absl::StrCat("link ", Quote(id), " ends at unknown node ", Quote(end),
                          "; add that node, allow new nodes, or correct the link",
                          fault_count_ < kMaxFaultsWithHints ? Hint(nodes_, end) : ""));
    }
  }
}

std::vector<std::string> Stager::LinksAt(const std::string& node) {
  if (!indexed_) {
    indexed_ = true;
    links_.ForEach([&](const StoredLink& stored) { Index(stored.link); });
  }
  std::vector<std::string> ids;
  for (const std::string& id : incidence_[node]) {
    const StoredLink* stored = links_.Find(id);
    if (stored != nullptr && (stored->link.source == node || stored->link.target == node))
      ids.push_back(id);
  }
  return ids;
}

void Stager::Index(const Link& link) {
  if (!indexed_) return;
  incidence_[link.source].insert(link.id);
  incidence_[link.target].insert(link.id);
}

void Stager::Report(std::string fault) {
  if (++fault_count_ <= kMaxFaultsListed) faults_.push_back(std::move(fault));
}

void Stager::Report(std::vector<std::string> faults) {
  for (std::string& fault : faults) Report(std::move(fault));
}

}  // namespace ringsmith
