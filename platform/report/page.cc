// The HTML page: fills the slots of page.html. A row's data-shows names the parts of the map that
// it stands for.
#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "platform/formats/syntax/diagnostics.h"
#include "platform/report/assets.h"
#include "platform/report/map.h"
#include "platform/report/markup.h"
#include "platform/report/reasons.h"
#include "platform/report/report.h"
#include "solver/bill.h"

namespace ringsmith {
namespace report {
namespace {

using Strings = std::vector<std::string>;

// Isolated, so that a name written from right to left does not reorder its neighbours.
std::string Name(const std::string& name) { return "<bdi>" + Escape(name) + "</bdi>"; }

std::string Names(const Strings& names, const char* separator) {
  return absl::StrJoin(names, separator,
                       [](std::string* out, const std::string& name) { *out += Name(name); });
}

std::string Badge(const char* kind, const std::string& text) {
  return absl::StrFormat(R"( <span class="badge %s">%s</span>)", kind, text);
}

std::string Sample(const std::string& elements) {
  return R"(<svg class="sample" viewBox="0 0 28 14" aria-hidden="true">)" + elements + "</svg>";
}

std::string HtmlRow(const Strings& shows, const Strings& cells) {
  return absl::StrFormat("<tr tabindex=\"0\" data-shows=\"%s\"><td>%s</td></tr>\n",
                         absl::StrJoin(shows, " "), absl::StrJoin(cells, "</td><td>"));
}

// Empty if there are no rows.
std::string Section(const char* id, const std::string& title, const Strings& headings,
                    const std::string& rows) {
  if (rows.empty()) return "";
  const std::string head =
      headings.empty()
          ? ""
          : "<thead><tr><th>" + absl::StrJoin(headings, "</th><th>") + "</th></tr></thead>";
  return absl::StrFormat(
      "<section id=\"%s\"><h2>%s</h2>\n<div><table>%s<tbody>\n%s</tbody></table></div></section>\n",
      id, title, head, rows);
}

std::string Figure(const char* term, const std::string& value, const std::string& detail,
                   const char* tone = "plain") {
  return absl::StrFormat(
      "<div class=\"%s\"><dt>%s</dt><dd><b>%s</b> <small>%s</small></dd></div>\n", tone, term,
      value, detail);
}

std::string Notices(const Scene& scene) {
  std::string html;
  for (const auto& [tone, text] : scene.options.notices) {
    const char* style = tone == Notice::Tone::kAlarm     ? "alarm"
                        : tone == Notice::Tone::kWarning ? "warning"
                                                         : "plain";
    absl::StrAppendFormat(&html, "<p class=\"notice %s\">%s</p>\n", style, Escape(text));
  }
  return html;
}

std::string Notes(const Scene& scene) {
  const RingRules& rules = scene.options.rules;
  Strings notes = scene.options.notes;
  notes.push_back(Count(scene.topology.nodes.size(), "node") + ", " +
                  Count(scene.topology.links.size(), "link"));
  if (rules.max_ring_nodes > 0) {
    notes.push_back(absl::StrCat("At most ", rules.max_ring_nodes, " nodes a ring"));
  }
  if (rules.max_ring_km > 0) notes.push_back("At most " + Amount(rules.max_ring_km) + " km a ring");
  return Names(notes, " · ");
}

const char* CostMeaning(Objective objective) {
  if (objective == Objective::kEquipment) return "ADMs and km";
  return objective == Objective::kMax ? "sum of ring peaks" : "sum of ring loads";
}

std::string Figures(const Scene& scene) {
  const Design& design = scene.design;
  const std::vector<Link>& links = scene.topology.links;
  std::size_t memberships = 0;
  std::size_t degraded = 0;
  for (const Ring& ring : design.rings) {
    memberships += ring.nodes.size();
    degraded += ring.degraded ? 1 : 0;
  }
  const std::string of_all = "of " + Count(links.size(), "link");
  const std::size_t lost = scene.CountOf(LinkState::kLost);
  const std::size_t down = lost + scene.CountOf(LinkState::kDown);
  const bool calm = !scene.IsAlarming();
  std::string html;
  if (lost > 0) html += Figure("Traffic lost", Amount(lost), of_all, "alarm");
  if (!calm && scene.CountExposed() > 0) {
    html += Figure("Exposed", Amount(scene.CountExposed()), of_all, "warning");
  }
  if (down > 0) html += Figure("Down", Amount(down), Count(degraded, "degraded ring"), "alarm");
  if (calm || !design.unprotected.empty()) {
    html += Figure("Unprotected", Amount(design.unprotected.size()), of_all,
                   design.unprotected.empty() ? "good" : "warning");
  }
  return absl::StrCat(
      html, Figure("Cost", Amount(design.cost), CostMeaning(scene.options.rules.objective)),
      Figure("Lower bound", Amount(design.lower_bound), scene.Quality(),
             design.optimal && calm ? "good" : "plain"),
      Figure("Rings", Amount(design.rings.size()), Count(memberships, "ADM")));
}

// Empty unless every link's length is known.
std::string RingLength(const Ring& ring, const Scene& scene) {
  double km = 0;
  for (const std::string& id : ring.links) {
    const std::optional<int> link = scene.FindLink(id);
    const std::optional<double> length =
        link ? scene.topology.links[*link].length_km : std::nullopt;
    if (!length) return "";
    km += *length;
  }
  return Amount(km < 100 ? std::round(km * 10) / 10 : std::round(km));
}

std::string RouteText(const Ring& ring) {
  return absl::StrCat(R"(<p class="route">)", Names(ring.nodes, " – "),
                      R"(</p><p class="route links">Links: )", Names(ring.links, ", "), "</p>");
}

std::string RingBadges(const Ring& ring) {
  std::string html = ring.degraded ? Badge("alarm", "degraded") : "";
  if (!ring.broken_rule.empty()) {
    html += Badge("warning", Escape(ExplainBrokenRule(ring.broken_rule)));
  }
  if (ring.pinned) html += Badge("plain", "pinned");
  if (ring.capacity != ring.cost || !ring.working.empty())
    html += Badge("plain", "capacity " + Amount(ring.capacity));
  return html;
}

std::string RingTable(const Scene& scene) {
  std::string rows;
  for (std::size_t i = 0; i < scene.design.rings.size(); ++i) {
    const Ring& ring = scene.design.rings[i];
    std::string name = absl::StrCat(Sample(RingSample(scene, i)), "<b>", Name(RingName(ring)),
                                    "</b>", RingBadges(ring));
    if (scene.changes) {
      const Ring* earlier = scene.changes->earlier[i];
      if (earlier == nullptr) {
        name += Badge("plain", "new");
      } else if (earlier->cost != ring.cost) {
        name += Badge("warning", "cost was " + Amount(earlier->cost));
      }
    }
    rows +=
        HtmlRow({absl::StrCat("r", i)}, {name + RouteText(ring), Amount(ring.cost),
                                         absl::StrCat(ring.nodes.size()), RingLength(ring, scene)});
  }
  if (rows.empty())
    return "<section id=\"rings\"><h2>Rings</h2><p>No ring is possible.</p></section>\n";
  return Section("rings", "Rings", {"Ring", "Cost", "Nodes", "km"}, rows);
}

Strings LinkElements(const Strings& ids, const Scene& scene) {
  Strings elements;
  for (const std::string& id : ids) {
    if (const auto link = scene.FindLink(id)) elements.push_back(absl::StrCat("l", *link));
  }
  return elements;
}

std::string LinkRow(const std::string& id, const std::string& remark, const Scene& scene) {
  std::string name = "<b>" + Name(id) + "</b>";
  std::string weight;
  if (const std::optional<int> index = scene.FindLink(id)) {
    const Link& link = scene.topology.links[*index];
    name += R"(<p class="route">)" + Names({link.source, link.target}, " – ") + "</p>";
    weight = Amount(link.weight);
  }
  return HtmlRow(LinkElements({id}, scene), {name, weight, remark});
}

// A row for each link in that state, the heaviest first.
std::string LinkRows(const Scene& scene, LinkState state) {
  const std::vector<Link>& links = scene.topology.links;
  std::vector<std::size_t> chosen;
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (scene.conditions[i].state == state) chosen.push_back(i);
  }
  std::stable_sort(chosen.begin(), chosen.end(),
                   [&](std::size_t a, std::size_t b) { return links[a].weight > links[b].weight; });
  std::string rows;
  for (const std::size_t i : chosen) {
    const LinkCondition& condition = scene.conditions[i];
    std::string remark = Escape(ExplainReason(condition.reason));
    if (state == LinkState::kLost) remark = "no ring carries it";
    if (state == LinkState::kDown) remark = Name(condition.ring);
    if (state == LinkState::kExposed && !condition.ring.empty()) {
      remark.insert(0, Name(condition.ring) + ": ");
    }
    const auto enough = scene.design.enough_limits.find(links[i].id);
    if (state == LinkState::kUnprotected && enough != scene.design.enough_limits.end()) {
      remark += "; " + ExplainNeeds(enough->second);
    }
    rows += LinkRow(links[i].id, remark, scene);
  }
  return rows;
}

std::string RiskTables(const Scene& scene) {
  const Strings headings = {"Link", "Load", "Reason"};
  std::string unprotected = LinkRows(scene, LinkState::kUnprotected);
  for (const auto& [link, reason] : scene.design.unprotected) {
    if (scene.FindLink(link)) continue;
    unprotected += LinkRow(link, ExplainReason(std::string(ReasonName(reason))), scene);
  }
  return absl::StrCat(
      Section("lost", "Traffic that is lost", headings, LinkRows(scene, LinkState::kLost)),
      Section("down", "Links that are down", {"Link", "Load", "Carried by"},
              LinkRows(scene, LinkState::kDown)),
      Section("exposed", "Exposed to one more cut", headings, LinkRows(scene, LinkState::kExposed)),
      Section("unprotected", "Unprotected links", headings, unprotected));
}

// Rows for the rings that are new, and for those that stay at another cost.
std::string RingChangeRows(const DesignDiff& changes, const Scene& scene) {
  struct Group {
    const char* heading;
    Strings elements{};
    Strings ids{};
  };
  Group added{"Added"};
  Group resized{"New cost"};
  for (std::size_t i = 0; i < changes.earlier.size(); ++i) {
    const Ring& ring = scene.design.rings[i];
    if (changes.earlier[i] != nullptr && changes.earlier[i]->cost == ring.cost) continue;
    Group& group = changes.earlier[i] == nullptr ? added : resized;
    group.elements.push_back(absl::StrCat("r", i));
    group.ids.push_back(ring.id);
  }
  std::string rows;
  for (const Group& group : {added, resized}) {
    if (!group.ids.empty())
      rows += HtmlRow(group.elements, {group.heading, Names(group.ids, ", ")});
  }
  for (std::size_t i = 0; i < changes.removed.size(); ++i) {
    const Ring& ring = *changes.removed[i];
    const std::string sample = scene.options.draw_difference
                                   ? Sample(RingSample(scene, scene.design.rings.size() + i))
                                   : "";
    rows +=
        HtmlRow({absl::StrCat("x", i)},
                {"Removed", absl::StrCat(sample, Name(RingName(ring)), ", cost ", Amount(ring.cost),
                                         RingBadges(ring), RouteText(ring))});
  }
  return rows;
}

std::string ChangeTable(const Scene& scene) {
  if (!scene.changes || !scene.options.previous) return "";
  const DesignDiff& changes = *scene.changes;
  const double before = scene.options.previous->cost;
  const double rise = scene.design.cost - before;
  const bool same = std::abs(rise) <= 1e-12 * before;
  const std::size_t kept = scene.options.previous->rings.size() - changes.removed.size();
  std::string rows =
      HtmlRow({}, {"Cost", same ? Amount(before) + ", unchanged"
                                : absl::StrCat(Amount(before), " → ", Amount(scene.design.cost),
                                               " (", rise > 0 ? "+" : "", Amount(rise), ")")});
  rows += HtmlRow({}, {"Rings", absl::StrCat(kept, " kept, ", scene.design.rings.size() - kept,
                                             " added, ", changes.removed.size(), " removed")});
  rows += RingChangeRows(changes, scene);
  for (const auto& [heading, links] : {std::pair("Now protected", &changes.newly_protected),
                                       std::pair("Now unprotected", &changes.newly_unprotected)}) {
    if (!links->empty())
      rows += HtmlRow(LinkElements(*links, scene), {heading, Names(*links, ", ")});
  }
  return Section(
      "changes",
      scene.options.draw_difference ? "Against the rings in service" : "Since the previous design",
      {}, rows);
}

std::string BillTables(const Scene& scene) {
  if (scene.options.rules.objective != Objective::kEquipment) return "";
  const Bill bill = BillOf(scene.topology, scene.options.rules, scene.design);
  std::string totals, sites, links;
  for (const BilledAdms& adms : bill.by_rate) {
    totals += HtmlRow(
        {}, {"ADMs of rate " + Amount(adms.capacity), Amount(adms.count), Amount(adms.cost)});
  }
  if (bill.ring_km > 0)
    totals +=
        HtmlRow({}, {"Ring kilometres", Amount(std::round(bill.ring_km)), Amount(bill.km_cost)});
  for (const BilledAdms& adms : bill.by_site) {
    sites += HtmlRow(
        {}, {Name(adms.node), Amount(adms.capacity), Amount(adms.count), Amount(adms.cost)});
  }
  for (const BilledLink& link : bill.links)
    links += LinkRow(link.link, Amount(link.reserved), scene);
  return absl::StrCat(Section("bill", "Bill", {"Item", "Count", "Cost"}, totals),
                      Section("sites", "ADMs by site", {"Site", "Rate", "ADMs", "Cost"}, sites),
                      Section("reserved", "Capacity by link", {"Link", "Load", "Reserved"}, links));
}

std::string Key(const Scene& scene) {
  std::string html;
  for (const auto& [sample, meaning] : MapKey(scene)) {
    absl::StrAppend(&html, "<span>", Sample(sample), meaning, "</span>");
  }
  return html;
}

std::string Page(const Scene& scene) {
  const Map map = DrawMap(scene);
  // One pass over the template, so a name that looks like a slot stays a name.
  return absl::StrReplaceAll(
      kPageHtml,
      {{"{{title}}", Escape(scene.options.title)},
       {"{{css}}", kPageCss},
       {"{{notes}}", Notes(scene)},
       {"{{notices}}", Notices(scene)},
       {"{{figures}}", Figures(scene)},
       {"{{map_size}}", absl::StrFormat("%.0f %.0f", map.bounds.width(), map.bounds.height())},
       {"{{font}}", kFontFamily},
       {"{{map}}", map.elements},
       {"{{key}}", Key(scene)},
       {"{{tables}}",
        RiskTables(scene) + ChangeTable(scene) + RingTable(scene) + BillTables(scene)},
       {"{{script}}", kPageJs}});
}

}  // namespace
}  // namespace report

std::string RenderHtml(const Topology& topology, const Design& design,
                       const ReportOptions& options) {
  return report::Page(report::Scene(topology, design, options));
}

}  // namespace ringsmith
