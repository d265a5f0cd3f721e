#include "agent/ctl/display/design_text.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "agent/ctl/display/bill_text.h"
#include "agent/ctl/display/text_table.h"
#include "agent/ctl/display/wording.h"
#include "agent/ctl/terminal.h"
#include "platform/report/reasons.h"

namespace ringsmith::ctl {
namespace {

// MS-SPRing and BLSR number a ring's nodes in four bits.
constexpr int kCommonRingNodes = 16;

std::string RouteText(const v1::Ring& ring) {
  std::string route = absl::StrJoin(ring.nodes(), " - ");
  // Two nodes alone do not tell which of their parallel links make the ring.
  if (ring.nodes_size() == 2) absl::StrAppend(&route, " (", absl::StrJoin(ring.links(), ", "), ")");
  return route;
}

std::string KmText(const v1::Ring& ring) {
  return ring.has_length_km() ? Number(std::round(ring.length_km() * 10) / 10) : "";
}

std::string StateText(const v1::Ring& ring) {
  std::vector<std::string> states;
  if (ring.degraded()) states.emplace_back("degraded");
  if (ring.pinned()) states.emplace_back("pinned");
  if (ring.has_broken_rule()) states.push_back(ExplainBrokenRule(ring.broken_rule()));
  return absl::StrJoin(states, ", ");
}

// "L4 (needs 18 nodes, 1412 km)".
std::string LinkWithNeeds(const v1::UnprotectedLink& entry) {
  if (!entry.has_enough_ring_nodes() && !entry.has_enough_ring_km()) return entry.link();
  const EnoughLimits limits{static_cast<int>(entry.enough_ring_nodes()), entry.enough_ring_km()};
  return absl::StrCat(entry.link(), " (", ExplainNeeds(limits), ")");
}

std::string EnoughLimitsText(const v1::Design& design) {
  std::uint32_t nodes = 0;
  double km = 0;
  for (const v1::UnprotectedLink& entry : design.unprotected()) {
    nodes = std::max(nodes, entry.enough_ring_nodes());
    km = std::max(km, entry.enough_ring_km());
  }
  if (nodes == 0 && km == 0) return "";
  return absl::StrCat(
      "  Enough for RING_LIMITS:", nodes > 0 ? absl::StrCat(" --max-ring-nodes ", nodes) : "",
      km > 0 ? " --max-ring-km " + EnoughKmText(km) : "", "\n");
}

// Adds a row for each of the first items, and one that counts the rest.
void AddRows(TextTable& table, const char* verb, const auto& items, std::size_t most,
             const auto& row_of) {
  std::size_t shown = 0;
  for (const auto& item : items) {
    if (shown++ == most) {
      return table.AddRow({absl::StrCat("  ", verb), Count(items.size() - most, "more ring")});
    }
    const auto [id, text] = row_of(item);
    table.AddRow({absl::StrCat("  ", verb, " ", id), text});
  }
}

std::string SideText(const v1::AdmSide& side) {
  std::string share = side.owner() ? " (owner)" : "";
  if (side.has_working()) share = " (carries " + Number(side.working()) + ")";
  return absl::StrCat(side.link(), " to ", side.neighbor(), side.port().empty() ? "" : ", port ",
                      side.port(), share);
}

}  // namespace

std::string DesignName(const v1::Design& design) {
  if (design.version() == 0) return "Design";
  return absl::StrCat("Design ", design.version(), " for topology ", design.topology_version(),
                      design.pending_approval() ? ", awaiting approval" : "");
}

std::string DesignHeadline(const v1::Design& design, std::size_t ring_count) {
  return absl::StrCat(DesignName(design), ": ", Count(ring_count, "ring"), ", ",
                      CostText(design.cost(), design.lower_bound(), design.optimal()), "\n");
}

std::string RingsText(const RingMessages& rings, std::size_t most) {
  const bool with_capacity = std::any_of(rings.begin(), rings.end(), [](const v1::Ring& ring) {
    return ring.capacity() != ring.cost();
  });
  TextTable table({"RING", "NAME", ">COST", ">CAPACITY", ">NODES", ">KM", "STATE", "ROUTE"});
  const int shown = static_cast<int>(std::min<std::size_t>(rings.size(), most));
  for (int i = 0; i < shown; ++i) {
    const v1::Ring& ring = rings[i];
    table.AddRow({ring.id(), ring.label(), Number(ring.cost()),
                  with_capacity ? Number(ring.capacity()) : "", absl::StrCat(ring.nodes_size()),
                  KmText(ring), StateText(ring), RouteText(ring)});
  }
  std::string text = table.Render(OutputWidth());
  if (shown == rings.size()) return text;
  return absl::StrCat(text, "and ", Count(rings.size() - shown, "more ring"), "\n");
}

std::string UnprotectedText(const v1::Design& design, std::size_t most) {
  if (design.unprotected().empty()) return "";
  std::map<std::string, std::vector<std::string>> links_by_reason;
  for (const v1::UnprotectedLink& entry : design.unprotected()) {
    links_by_reason[entry.reason()].push_back(LinkWithNeeds(entry));
  }
  TextTable table({"", ""});
  for (const auto& [reason, links] : links_by_reason) {
    const std::string words = ExplainReason(reason);
    table.AddRow({absl::StrCat("  ", reason, words == reason ? "" : " (" + words + ")"),
                  ListText(links, most)});
  }
  return absl::StrCat("Unprotected links: ", design.unprotected_size(), "\n",
                      table.Render(OutputWidth()), EnoughLimitsText(design));
}

std::string WeakRingsText(const v1::Design& design) {
  std::vector<std::string> degraded;
  std::vector<std::string> overloaded;
  for (const v1::Ring& ring : design.rings()) {
    if (ring.degraded()) {
      degraded.push_back(ring.id());
    } else if (!design.has_bill() && ring.capacity() < ring.cost()) {
      overloaded.push_back(ring.id());
    }
  }
  TextTable table({"", ""});
  if (!degraded.empty())
    table.AddRow({"Degraded, so their links are exposed:", ListText(degraded)});
  if (!overloaded.empty())
    table.AddRow({"Too small for their links' loads:", ListText(overloaded)});
  return table.Render(OutputWidth());
}

std::string StatsText(const v1::SolveStats& stats) {
  if (stats.solve_seconds() == 0) return "";
  return absl::StrFormat("Planned in %.3f s: %s reused, %d generated, %s\n", stats.solve_seconds(),
                         Count(stats.columns_reused(), "column"), stats.columns_generated(),
                         Count(stats.branch_nodes(), "branch node"));
}

std::string DesignText(const v1::Design& design) {
  const std::string gaps = WeakRingsText(design) + UnprotectedText(design, kWholeList);
  return absl::StrCat(DesignHeadline(design, design.rings_size()),
                      RingsText(design.rings(), kWholeList),
                      design.has_bill() ? BillTotalsText(design.bill()) : "",
                      gaps.empty() ? "Unprotected links: none\n" : gaps, StatsText(design.stats()));
}

std::string DiffHeadline(const v1::DesignDiff& diff, std::string heading) {
  if (heading.empty()) {
    heading = diff.from_version() == 0 ? "Against no design"
                                       : absl::StrCat("Against design ", diff.from_version());
  }
  return absl::StrCat(heading, ": cost ", Number(diff.from_cost()), " -> ", Number(diff.to_cost()),
                      ", ", Count(diff.added_rings_size(), "ring"), " added, ",
                      diff.removed_rings_size(), " removed, ",
                      Count(diff.touched_nodes_size(), "ADM"), " touched\n");
}

std::string DiffText(const v1::DesignDiff& diff, std::size_t most, const std::string& heading) {
  TextTable table({"", ""});
  const auto ring_row = [](const v1::Ring& ring) {
    return std::pair(
        ring.id() + (ring.has_label() ? " (" + ring.label() + ")" : ""),
        absl::StrCat("cost ", Number(ring.cost()),
                     ring.capacity() != ring.cost() ? ", capacity " + Number(ring.capacity()) : "",
                     ring.has_length_km() ? ", " + KmText(ring) + " km" : "", ": ",
                     RouteText(ring)));
  };
  AddRows(table, "added", diff.added_rings(), most, ring_row);
  AddRows(table, "removed", diff.removed_rings(), most, ring_row);
  AddRows(table, "resized", diff.resized_rings(), most, [](const v1::CapacityChange& change) {
    return std::pair(change.ring(), absl::StrCat("capacity ", Number(change.from_capacity()),
                                                 " -> ", Number(change.to_capacity())));
  });
  const auto add_names = [&](const char* what, const auto& names) {
    if (!names.empty()) table.AddRow({what, ListText(names, most)});
  };
  add_names("  newly protected", diff.newly_protected_links());
  add_names("  newly unprotected", diff.newly_unprotected_links());
  add_names("  ADMs touched", diff.touched_nodes());
  return DiffHeadline(diff, heading) + table.Render(OutputWidth());
}

void NoteOversizedRings(const v1::Design& design, const RingMessages& rings) {
  const auto largest = std::max_element(
      rings.begin(), rings.end(),
      [](const v1::Ring& a, const v1::Ring& b) { return a.nodes_size() < b.nodes_size(); });
  if (!design.has_rules() || design.rules().max_ring_nodes() > 0 || largest == rings.end() ||
      largest->nodes_size() <= kCommonRingNodes) {
    return;
  }
  Note(absl::StrCat(largest->id(), " has ", largest->nodes_size(), " nodes",
                    largest->has_length_km() ? " and " + KmText(*largest) + " km" : "",
                    "; common gear (MS-SPRing, BLSR) cannot run a ring of over ", kCommonRingNodes,
                    " nodes. To plan for such gear, give ", design.has_time() ? "ringd " : "",
                    "--max-ring-nodes ", kCommonRingNodes),
       "note: ");
}

std::string AdmText(const v1::AdmConfig& config) {
  TextTable table({"RING", ">POSITION", ">CAPACITY", "WEST", "EAST"});
  for (const v1::AdmRing& ring : config.rings()) {
    table.AddRow({ring.id(), absl::StrCat(ring.position()), Number(ring.capacity()),
                  SideText(ring.west()), SideText(ring.east())});
  }
  return absl::StrCat(Printable(config.node()), " is on ", Count(config.rings_size(), "ring"), "\n",
                      table.Render(OutputWidth()));
}

std::string ComparisonText(const std::vector<ComparisonRow>& rows) {
  TextTable table({"METHOD", ">SECONDS", ">COLUMNS", ">BRANCH NODES", ">COST", ">EXCESS",
                   ">LOWER BOUND", "PROOF"});
  TextTable notes({""});
  for (const ComparisonRow& row : rows) {
    const std::string name = MethodName(row.method);
    if (!row.result.ok()) {
      table.AddRow({name, "-", "-", "-", "-", "-", "-", "not run"});
      notes.AddRow({std::string(row.result.status().message())});
      continue;
    }
    const Design& design = row.result->design;
    table.AddRow({name, absl::StrFormat("%.3f", design.stats.solve_seconds),
                  absl::StrCat(design.stats.columns_generated),
                  absl::StrCat(design.stats.branch_nodes), Number(design.cost),
                  row.excess_percent ? Percent(*row.excess_percent) : "-",
                  Number(design.lower_bound), design.optimal ? "optimal" : "none"});
    if (!row.result->note.empty()) notes.AddRow({name + ": " + row.result->note});
  }
  const std::string remarks = notes.Render(OutputWidth());
  return table.Render(OutputWidth()) + (remarks.empty() ? "" : "\n" + remarks);
}

std::string SuggestionsText(const std::vector<v1::Suggestion>& suggestions) {
  TextTable table({"FIBRE", "FROM", "TO", ">KM", ">COST", ">SAVING", "NEWLY PROTECTS"});
  bool estimates = false;
  for (const v1::Suggestion& suggestion : suggestions) {
    const v1::Link& link = suggestion.link();
    const auto& gained = suggestion.newly_protected_links();
    estimates = estimates || !suggestion.proven();
    table.AddRow({link.id(), link.source(), link.target(),
                  link.length_known() ? Number(link.length_km()) : "", Number(suggestion.cost()),
                  (suggestion.proven() ? "" : "~") + Number(suggestion.saving()),
                  gained.empty() ? "-" : ListText(gained)});
  }
  return table.Render(OutputWidth()) +
         (estimates ? "~ marks an estimate: a design was not proven optimal in time.\n" : "");
}

}  // namespace ringsmith::ctl
