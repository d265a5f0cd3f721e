#include "agent/ctl/display/topology_text.h"

#include <algorithm>
#include <set>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "agent/ctl/display/text_table.h"
#include "agent/ctl/display/wording.h"
#include "agent/ctl/terminal.h"

namespace ringsmith::ctl {
namespace {

constexpr int kTriggersShown = 3;
constexpr int kChangesShownInTrigger = 3;
constexpr int kChangesShown = 50;

bool IsOfValue(const v1::ItemChange& change) {
  return change.field() != "added" && change.field() != "removed" && change.field() != "down";
}

// "weight 4 -> 7", "down" or "added".
std::string ChangeText(const v1::ItemChange& change) {
  const auto value = [](const std::string& text) { return text.empty() ? "none" : text; };
  if (IsOfValue(change)) {
    return absl::StrCat(change.field(), " ", value(change.old_value()), " -> ",
                        value(change.new_value()));
  }
  if (change.field() == "down") return change.new_value() == "true" ? "down" : "up";
  const std::string& item = change.field() == "added" ? change.new_value() : change.old_value();
  return change.field() + (item.empty() ? "" : ": " + item);
}

// " (L1 weight 4 -> 7, L2 removed, and 5 more)", unless the summary says as much.
std::string DetailsText(const v1::ItemChanges& changes) {
  const auto& items = changes.items();
  if (items.empty() || (items.size() == 1 && !IsOfValue(items[0]))) return "";
  std::vector<std::string> parts;
  for (const v1::ItemChange& change : items) {
    if (parts.size() == kChangesShownInTrigger) break;
    const bool whole_item = change.field() == "added" || change.field() == "removed";
    parts.push_back(change.id() + " " + (whole_item ? change.field() : ChangeText(change)));
  }
  const std::size_t rest = items.size() + changes.omitted() - parts.size();
  if (rest > 0) parts.push_back(absl::StrCat("and ", rest, " more"));
  return " (" + absl::StrJoin(parts, ", ") + ")";
}

std::string TriggersText(const v1::HistoryEntry& entry) {
  std::vector<std::string> parts;
  for (const v1::Trigger& trigger : entry.triggers()) {
    if (parts.size() == kTriggersShown) {
      parts.push_back(absl::StrCat("and ", entry.triggers_size() - kTriggersShown, " more"));
      break;
    }
    parts.push_back(
        absl::StrCat(trigger.actor(), ": ", trigger.summary(), DetailsText(trigger.changes())));
  }
  if (!entry.approved_by().empty()) parts.push_back("approved by " + entry.approved_by());
  if (entry.has_rejected_by()) parts.push_back("rejected by " + entry.rejected_by());
  return absl::StrJoin(parts, "; ");
}

}  // namespace

std::string TopologyText(const v1::Topology& topology) {
  TextTable table({"LINK", "FROM", "TO", ">WEIGHT", ">KM", "STATE", "PORTS", "SRLGS"});
  std::set<std::string> linked;
  for (const v1::Link& link : topology.links()) {
    linked.insert({link.source(), link.target()});
    const bool has_ports = !link.source_port().empty() || !link.target_port().empty();
    table.AddRow({link.id(), link.source(), link.target(), Number(link.weight()),
                  link.length_known() ? Number(link.length_km()) : "", link.down() ? "down" : "",
                  has_ports ? absl::StrCat(link.source_port(), " - ", link.target_port()) : "",
                  absl::StrJoin(link.srlgs(), ", ")});
  }
  std::vector<std::string> alone;
  for (const v1::Node& node : topology.nodes()) {
    if (!linked.contains(node.id())) alone.push_back(node.id());
  }
  TextTable rest({"", ""});
  if (!alone.empty()) rest.AddRow({"Nodes without links:", absl::StrJoin(alone, ", ")});
  return absl::StrCat("Topology ", topology.version(), ": ", Count(topology.nodes_size(), "node"),
                      ", ", Count(topology.links_size(), "link"), "\n", table.Render(OutputWidth()),
                      rest.Render(OutputWidth()));
}

std::string EffectText(const v1::UpdateResult& result) {
  std::vector<std::string> effects;
  const auto add = [&](std::size_t count, const char* noun, const char* verb) {
    if (count > 0) effects.push_back(absl::StrCat(Count(count, noun), " ", verb));
  };
  add(result.nodes_added(), "node", "added");
  add(result.nodes_changed(), "node", "changed");
  add(result.nodes_removed(), "node", "removed");
  add(result.links_added(), "link", "added");
  add(result.links_changed(), "link", "changed");
  add(result.links_removed(), "link", "removed");
  return result.changed() && !effects.empty() ? absl::StrJoin(effects, ", ")
                                              : "no change to nodes or links";
}

std::string UpdateText(const v1::UpdateResult& result) {
  return absl::StrCat("Topology ", result.topology_version(), ": ",
                      result.changed() ? EffectText(result) : "nothing to change",
                      result.duplicate() ? " (by an earlier request with this id)" : "", "\n");
}

std::string ItemChangesText(const v1::ItemChanges& changes) {
  TextTable table({"", ""});
  const int shown = std::min(changes.items_size(), kChangesShown);
  for (int i = 0; i < shown; ++i) {
    const v1::ItemChange& change = changes.items(i);
    table.AddRow({absl::StrCat("  ", change.kind(), " ", change.id()), ChangeText(change)});
  }
  const std::size_t rest = changes.items_size() - shown + changes.omitted();
  return table.Render(OutputWidth()) + (rest > 0 ? absl::StrCat("  and ", rest, " more\n") : "");
}

std::string HistoryText(const v1::ListHistoryResponse& history) {
  if (history.entries().empty()) return "No designs yet\n";
  TextTable table({">DESIGN", "TIME", "STATE", ">RINGS", ">COST", "TRIGGER"});
  for (const v1::HistoryEntry& entry : history.entries()) {
    table.AddRow({absl::StrCat(entry.version()), TimeText(entry.time().seconds()),
                  EnumText(v1::DesignState_Name(entry.state()), "DESIGN_STATE_"),
                  absl::StrCat(entry.ring_count()), Number(entry.cost()), TriggersText(entry)});
  }
  return table.Render(OutputWidth());
}

}  // namespace ringsmith::ctl
