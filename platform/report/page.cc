// The HTML page: fills the slots of page.html. A row's data-shows names the parts of the map that
// it stands for.
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "platform/formats/syntax/diagnostics.h"
#include "platform/report/assets.h"
#include "platform/report/map.h"
#include "platform/report/markup.h"
#include "platform/report/report.h"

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
      "<section id=\"%s\"><h2>%s</h2>\n<table>%s<tbody>\n%s</tbody></table></section>\n", id, title,
      head, rows);
}

std::string Figure(const char* term, const std::string& value, const std::string& detail,
                   const char* tone = "plain") {
  return absl::StrFormat(
      "<div class=\"%s\"><dt>%s</dt><dd><b>%s</b> <small>%s</small></dd></div>\n", tone, term,
      value, detail);
}

const char* Explain(UnprotectedReason reason) {
  switch (reason) {
    case UnprotectedReason::kBridge:
      return "Bridge: no other route";
    case UnprotectedReason::kSelfLoop:
      return "Self-loop";
    case UnprotectedReason::kRingLimits:
      return "No ring within the limits";
    case UnprotectedReason::kSharedRisk:
      return "Every ring shares a risk";
    case UnprotectedReason::kUnknown:
      break;
    case UnprotectedReason::kLinkDown:
      return "Down, or needs a link that is";
  }
  return "";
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

std::string Figures(const Scene& scene) {
  const Design& design = scene.design;
  const std::vector<Link>& links = scene.topology.links;
  const bool by_max = scene.options.rules.objective == Objective::kMax;
  std::size_t memberships = 0;
  std::size_t degraded = 0;
  for (const Ring& ring : design.rings) {
    memberships += ring.nodes.size();
    degraded += ring.degraded ? 1 : 0;
  }
  std::string html = absl::StrCat(
      Figure("Cost", Amount(design.cost), by_max ? "sum of ring peaks" : "sum of ring loads"),
      Figure("Lower bound", Amount(design.lower_bound), scene.Quality(),
             design.optimal ? "good" : "plain"),
      Figure("Rings", Amount(design.rings.size()), Count(memberships, "ADM")),
      Figure("Unprotected", Amount(design.unprotected.size()), "of " + Count(links.size(), "link"),
             design.unprotected.empty() ? "good" : "warning"));
  const auto down = std::count_if(links.begin(), links.end(), [](const Link& l) { return l.down; });
  if (down > 0) html += Figure("Down", Amount(down), Count(degraded, "degraded ring"), "alarm");
  return html;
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

std::string RingTable(const Scene& scene) {
  std::string rows;
  for (std::size_t i = 0; i < scene.design.rings.size(); ++i) {
    const Ring& ring = scene.design.rings[i];
    std::string name = Sample(RingSample(scene.ring_colours[i])) + "<b>" + Name(ring.id) + "</b>";
    if (ring.degraded) name += Badge("alarm", "degraded");
    if (scene.changes) {
      const Ring* earlier = scene.changes->earlier[i];
      if (earlier == nullptr) {
        name += Badge("good", "new");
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

std::string DownTable(const Scene& scene) {
  std::string rows;
  for (const Link& link : scene.topology.links) {
    if (!link.down) continue;
    const auto owner = scene.design.owners.find(link.id);
    rows +=
        LinkRow(link.id, owner == scene.design.owners.end() ? "none" : Name(owner->second), scene);
  }
  return Section("down", "Links that are down", {"Link", "Weight", "Protecting ring"}, rows);
}

std::string UnprotectedTable(const Scene& scene) {
  std::string rows;
  for (const auto& [link, reason] : scene.design.unprotected) {
    rows += LinkRow(link, Explain(reason), scene);
  }
  return Section("unprotected", "Unprotected links", {"Link", "Weight", "Reason"}, rows);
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
    rows += HtmlRow(
        {absl::StrCat("x", i)},
        {"Removed", absl::StrCat(Name(ring.id), ", cost ", Amount(ring.cost), RouteText(ring))});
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
  return Section("changes", "Since the previous design", {}, rows);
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
       {"{{figures}}", Figures(scene)},
       {"{{map_size}}", absl::StrFormat("%.0f %.0f", map.bounds.width(), map.bounds.height())},
       {"{{font}}", kFontFamily},
       {"{{map}}", map.elements},
       {"{{key}}", Key(scene)},
       {"{{tables}}",
        DownTable(scene) + ChangeTable(scene) + RingTable(scene) + UnprotectedTable(scene)},
       {"{{script}}", kPageJs}});
}

}  // namespace
}  // namespace report

std::string RenderHtml(const Topology& topology, const Design& design,
                       const ReportOptions& options) {
  return report::Page(report::Scene(topology, design, options));
}

}  // namespace ringsmith
