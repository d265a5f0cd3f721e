#include "platform/formats/writer.h"

#include <algorithm>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "platform/formats/syntax/scalars.h"
#include "platform/formats/syntax/table.h"
#include "platform/formats/syntax/unicode.h"

namespace ringsmith {
namespace {

using formats::FormatNumber;

// Quotes also go around what the reader would otherwise tidy, and around the separators of other
// locales, at which a spreadsheet there would start a new cell.
std::string TextCell(const std::string& text, bool always_quote = false) {
  const bool guard = formats::NeedsFormulaGuard(text);
  if (!always_quote && !guard && text.find_first_of(",;\"\t\r\n") == std::string::npos &&
      text == formats::CleanName(text)) {
    return text;
  }
  return absl::StrCat(guard ? "\"'" : "\"", absl::StrReplaceAll(text, {{"\"", "\"\""}}), "\"");
}

std::string SrlgCell(const std::vector<std::string>& groups) {
  std::vector<std::string> escaped;
  bool verbatim = false;
  for (const std::string& group : groups) {
    escaped.push_back(absl::StrReplaceAll(group, {{"\\", "\\\\"}, {"|", "\\|"}}));
    verbatim = verbatim || escaped.back() != formats::CleanName(group);
  }
  return TextCell(absl::StrJoin(escaped, "|"), verbatim);
}

void AppendRow(const std::vector<std::string>& cells, std::string& csv) {
  absl::StrAppend(&csv, absl::StrJoin(cells, ","), "\n");
}

const char* BoolCell(bool value) { return value ? "true" : "false"; }

}  // namespace

std::string TopologyToCsv(const Topology& topology) {
  bool srlgs = false;
  bool ports = false;
  bool down = false;
  for (const Link& link : topology.links) {
    srlgs |= !link.srlgs.empty();
    ports |= !link.source_port.empty() || !link.target_port.empty();
    down |= link.down;
  }
  std::string csv =
      absl::StrCat(std::string(formats::kNativeHeader), srlgs ? ",srlgs" : "",
                   ports ? ",source_port,target_port" : "", down ? ",down" : "", "\n");
  for (const Link& link : topology.links) {
    std::vector<std::string> cells = {TextCell(link.id), TextCell(link.source),
                                      TextCell(link.target), FormatNumber(link.weight),
                                      link.length_km ? FormatNumber(*link.length_km) : ""};
    if (srlgs) cells.push_back(SrlgCell(link.srlgs));
    if (ports) cells.insert(cells.end(), {TextCell(link.source_port), TextCell(link.target_port)});
    if (down) cells.emplace_back(BoolCell(link.down));
    AppendRow(cells, csv);
  }
  return csv;
}

std::vector<std::string> TopologyCsvOmissions(const Topology& topology) {
  absl::flat_hash_set<std::string> linked;
  for (const Link& link : topology.links) linked.insert({link.source, link.target});
  std::vector<std::string> alone;
  bool located = false;
  for (const Node& node : topology.nodes) {
    if (!linked.contains(node.id)) alone.push_back(node.id);
    located |= node.location.has_value();
  }
  std::vector<std::string> omissions;
  if (!alone.empty()) {
    omissions.push_back(absl::StrCat("CSV leaves out nodes that have no link (", QuoteSome(alone),
                                     "); --json keeps them"));
  }
  if (located) omissions.emplace_back("CSV leaves out the nodes' coordinates; --json keeps them");
  return omissions;
}

std::string DesignToCsv(const Design& design,
                        const std::map<std::string, std::string>& reason_names) {
  const bool marked = std::any_of(design.rings.begin(), design.rings.end(), [](const Ring& ring) {
    return ring.pinned || !ring.label.empty();
  });
  const bool shared = !design.rings.empty() && !design.rings.front().working.empty();
  std::string csv = absl::StrCat(std::string(formats::kDesignHeader), marked ? ",pinned,label" : "",
                                 shared ? ",working\n" : "\n");
  for (const Ring& ring : design.rings) {
    const std::size_t size = std::min(ring.nodes.size(), ring.links.size());
    for (std::size_t i = 0; i < size; ++i) {
      const auto owner = design.owners.find(ring.links[i]);
      std::vector<std::string> cells(
          {TextCell(ring.id), FormatNumber(ring.cost), FormatNumber(ring.capacity),
           BoolCell(ring.degraded), absl::StrCat(i), TextCell(ring.nodes[i]),
           TextCell(ring.nodes[(i + 1) % size]), TextCell(ring.links[i]),
           BoolCell(owner != design.owners.end() && owner->second == ring.id), ""});
      if (marked) cells.insert(cells.end(), {BoolCell(ring.pinned), TextCell(ring.label)});
      if (shared) cells.push_back(i < ring.working.size() ? FormatNumber(ring.working[i]) : "");
      AppendRow(cells, csv);
    }
  }
  for (const auto& [link, reason] : design.unprotected) {
    const auto name = reason_names.find(link);
    const bool named = reason == UnprotectedReason::kUnknown && name != reason_names.end();
    std::vector<std::string> cells(
        {"", "", "", "", "", "", "", TextCell(link), "",
         named ? TextCell(name->second) : std::string(ReasonName(reason))});
    cells.insert(cells.end(), (marked ? 2 : 0) + (shared ? 1 : 0), "");
    AppendRow(cells, csv);
  }
  return csv;
}

std::string BillToCsv(const Bill& bill) {
  std::string csv = "item,name,rate,count,cost,load,reserved\n";
  const auto add_adms = [&](const char* item, const BilledAdms& adms) {
    AppendRow({item, TextCell(adms.node), FormatNumber(adms.capacity), absl::StrCat(adms.count),
               FormatNumber(adms.cost), "", ""},
              csv);
  };
  for (const BilledAdms& adms : bill.by_rate) add_adms("rate", adms);
  AppendRow({"km", "", "", FormatNumber(bill.ring_km), FormatNumber(bill.km_cost), "", ""}, csv);
  for (const BilledAdms& adms : bill.by_site) add_adms("site", adms);
  for (const auto& [link, load, reserved] : bill.links)
    AppendRow({"link", TextCell(link), "", "", "", FormatNumber(load), FormatNumber(reserved)},
              csv);
  return csv;
}

}  // namespace ringsmith
