// NetBox's circuits and cables: the lists of its REST API, and the CSV of its cables.
#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "platform/formats/draft/attributes.h"
#include "platform/formats/draft/kinds.h"
#include "platform/formats/readers/documents.h"
#include "platform/formats/readers/link_table.h"
#include "platform/formats/readers/tables.h"

namespace ringsmith::formats {
namespace {

Items ListItems(const Element& list) {
  Items items;
  for (const Element& item : list.children) items.push_back(&item);
  return items;
}

// The document is one page, a list of pages, or a bare list of records.
Items Pages(const Element& document) {
  if (!document.is_list) return {&document};
  const bool paged = !document.children.empty() && document.children[0]["results"].is_list;
  return paged ? ListItems(document) : Items{};
}

Items Records(const Element& document) {
  const Items pages = Pages(document);
  Items records = pages.empty() ? ListItems(document) : Items{};
  for (const Element* page : pages) {
    const Items results = page->Each("results");
    records.insert(records.end(), results.begin(), results.end());
  }
  return records;
}

// A record that is missing would count as a fibre that has gone, and a repeated one as two.
bool IsWholeList(const Items& pages, const Items& records, Diagnostics& log) {
  if (pages.empty()) return true;
  for (const Element* more : {&(*pages.front())["previous"], &(*pages.back())["next"]}) {
    if (more->text.empty()) continue;
    log.Fault(more->line,
              "this is one page of a longer list; ask NetBox for all of it with limit=1000, or "
              "use 'ringctl follow', which reads every page");
    return false;
  }
  absl::flat_hash_set<std::string> ids;
  bool whole = true;
  for (const Element* record : records) {
    const std::string& id = (*record)["id"].text;
    whole = whole && (id.empty() || ids.insert(id).second);
  }
  for (const Element* page : pages) {
    const std::string& count = (*page)["count"].text;
    whole = whole && (count.empty() || count == absl::StrCat(records.size()));
  }
  if (!whole) {
    log.Fault(kWholeFile,
              "the list has lost or repeated records, as when it changes between two pages; ask "
              "NetBox again, with ordering=id");
  }
  return whole;
}

// A choice comes as {"value", "label"}, and a type that the operator defined has a slug.
const Element& Choice(const Element& field) { return field.Inside({"value", "slug"}); }

bool CarriesNoTraffic(const std::string& end_type) {
  return end_type.starts_with("dcim.console") || end_type.starts_with("dcim.power");
}

// Empty unless the circuit ends at a site, and not at a region or a provider's network.
std::string ReadSite(const Element& end) {
  if (end["site"]["name"].present()) return ReadName(end["site"]["name"]);  // Before 4.2.
  const std::string& type = end["termination_type"].text;
  return type.empty() || type == "dcim.site" ? ReadName(end["termination"]["name"]) : "";
}

void ReadCircuit(const Element& item, DraftLink& link) {
  link.id = ReadName(item["cid"]);
  link.source = ReadSite(item["termination_a"]);
  link.target = ReadSite(item["termination_z"]);
  for (const Element* entry : item.Each("assignments")) {
    link.srlgs.push_back(ReadName((*entry)["group"]["name"]));
  }
}

void ReadCableEnd(const Items& ends, std::string& device, std::string& port, DraftLink& link) {
  if (ends.empty()) return;
  const Element& end = *ends[0];  // A duplex cable may list a port for each fibre.
  device = ReadName(end["object"]["device"]["name"]);
  port = ReadName(end["object"]["name"]);
  if (CarriesNoTraffic(end["object_type"].text)) link.left_out = "console or power";
}

void ReadCable(const Element& item, DraftLink& link) {
  link.id = ReadName(item["label"]);
  if (link.id.empty() && item["id"].present()) link.id = "cable-" + ReadName(item["id"]);
  ReadCableEnd(item.Each("a_terminations"), link.source, link.source_port, link);
  ReadCableEnd(item.Each("b_terminations"), link.target, link.target_port, link);
}

DraftLink ReadRecord(const Element& item, Diagnostics& log) {
  DraftLink link;
  link.line = item.line;
  link.left_out = NoFibreKind(Choice(item["type"]).text);
  link.srlgs = ReadSrlgs(item["custom_fields"]);
  const bool is_circuit = item["cid"].present();
  (is_circuit ? ReadCircuit : ReadCable)(item, link);
  SortNames(link.srlgs);
  link.length_km = ToKilometres(ReadNumber(item[is_circuit ? "distance" : "length"], log),
                                Choice(item[is_circuit ? "distance_unit" : "length_unit"]), log);
  // Operators can add statuses of their own.
  const std::string& status = Choice(item["status"]).text;
  if (!status.empty() && !ApplyStatus(status, link)) {
    link.down = true;
    log.Warn(item.line, absl::StrCat("link ", Quote(link.id), " has the unknown status ",
                                     Quote(status), ", and is taken as down"));
  }
  if (link.left_out == nullptr && (link.source.empty() || link.target.empty())) {
    link.left_out = is_circuit ? "without a site at each end" : "without a device at each end";
  }
  return link;
}

// The headings of NetBox's import, then those of its export of the table in view.
TableSpec CableTableSpec() {
  using namespace link_field;
  TableSpec spec = LinkTableSpec();
  spec.columns[kSource] = {.field = "side_a_device", .headings = "devicea", .required = true};
  spec.columns[kTarget] = {.field = "side_b_device", .headings = "deviceb", .required = true};
  spec.columns[kSourcePort] = {"side_a_name", "terminationa"};
  spec.columns[kTargetPort] = {"side_b_name", "terminationb"};
  spec.columns[kSourceType] = {"side_a_type"};
  spec.columns[kTargetType] = {"side_b_type"};
  spec.columns[kId] = {"label", "id"};
  // "Device A" and "Device B" alone head many a table, so a port column must be there too.
  spec.columns[kSourcePort].required = spec.columns[kSourcePort].may_be_empty = true;
  return spec;
}

}  // namespace

bool IsNetBox(const Element& document) {
  const Items records = Records(document);
  if (records.empty()) {
    const Items pages = Pages(document);
    return !pages.empty() && (*pages[0])["results"].is_list && (*pages[0])["next"].present();
  }
  return (*records[0])["cid"].present() || (*records[0])["a_terminations"].present();
}

Draft ReadNetBox(const Element& document, const Context& context) {
  const Items records = Records(document);
  if (!IsWholeList(Pages(document), records, context.log)) return {};
  Draft draft{.origin = Origin::kController,
              .links_declare_nodes = true,
              .length_source = "the records' lengths"};
  for (const Element* record : records) {
    draft.links.push_back(ReadRecord(*record, context.log));
    draft.stated.down |= (*record)["status"].present();
  }
  ReadLinkValues(records, {}, context, draft);
  return draft;
}

bool IsNetBoxTable(const Sheet& sheet) { return HasHeader(sheet, CableTableSpec()); }

Draft ReadNetBoxTable(const Sheet& sheet, const Context& context) {
  const std::optional<ParsedTable> table = ReadLinkRows(sheet, CableTableSpec(), context);
  if (!table) return {};
  Draft draft = DraftLinkRows(*table, context);
  draft.origin = Origin::kDataSet;
  for (std::size_t i = 0; i < draft.links.size(); ++i) {
    for (const auto field : {link_field::kSourceType, link_field::kTargetType}) {
      if (CarriesNoTraffic(table->rows[i].cells[field].text)) {
        draft.links[i].left_out = "console or power";
      }
    }
  }
  return draft;
}

}  // namespace ringsmith::formats
