#include "platform/formats/ring_reader.h"

#include <algorithm>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "platform/formats/draft/attributes.h"
#include "platform/formats/readers/ring_table.h"
#include "platform/formats/syntax/input.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace formats {
namespace {

std::vector<std::string> ReadNames(const Element& list, Diagnostics& log) {
  if (!list.is_list && (!list.text.empty() || !list.children.empty())) {
    log.Fault(list.line, Quote(list.key) + R"( is no list; write one such as ["A", "B", "C"])");
  }
  std::vector<std::string> names;
  names.reserve(list.children.size());
  for (const Element& item : list.children) names.push_back(item.text);
  return names;
}

std::vector<double> ReadShares(const Element& ring, Diagnostics& log) {
  std::vector<double> shares;
  for (const Element* item : ring.Each("working")) {
    if (const std::optional<double> share = ReadNumber(*item, log)) shares.push_back(*share);
  }
  return shares;
}

// The JSON form of ringsmith.v1.Design, alone or as the member "design" of a reply.
std::vector<DraftRing> ReadDesignJson(std::string_view text, Diagnostics& log) {
  const std::optional<Element> document = ParseJson(text, log);
  if (!document) return {};
  const Element& design = (*document)["design"].present() ? (*document)["design"] : *document;
  if (!design["rings"].is_list) {
    log.Fault(kWholeFile,
              "the document has no list of rings; give what 'ringctl design --json' prints, or a "
              "table with the columns ring and nodes");
    return {};
  }
  if (ReadBool(design["pending_approval"], log).value_or(false)) {
    log.Warn(design["pending_approval"].line,
             "this design was a proposal when it was exported; check that it went into service");
  }
  std::vector<DraftRing> rings;
  for (const Element* item : design.Each("rings")) {
    const Element& ring = *item;
    rings.push_back({{.name = ring["id"].text,
                      .nodes = ReadNames(ring["nodes"], log),
                      .links = ReadNames(ring["links"], log),
                      .capacity = ReadNumber(ring["capacity"], log),
                      .owned_links = ReadNames(ring["owned_links"], log),
                      .pinned = ReadBool(ring["pinned"], log).value_or(false),
                      .label = ring["label"].text,
                      .working = ReadShares(ring, log)},
                     ring.line});
  }
  return rings;
}

void Check(const std::vector<DraftRing>& rings, Diagnostics& log) {
  absl::flat_hash_map<std::string, int> first_lines;
  for (const DraftRing& ring : rings) {
    const std::string subject = "ring " + Quote(ring.name);
    const auto [first, is_new] = first_lines.try_emplace(ring.name, ring.line);
    if (ring.name.empty()) {
      log.Fault(ring.line, "this ring has no name; give it one");
    } else if (!is_new) {
      log.Fault(ring.line, absl::StrCat(subject, " is a duplicate of line ", first->second,
                                        "; give each ring its own name"));
    }
    if (ring.nodes.empty() && ring.links.empty()) {
      log.Fault(ring.line, subject + " has no route; list its nodes in order");
    }
    const std::size_t links = ring.links.empty() ? ring.nodes.size() : ring.links.size();
    if (!ring.working.empty() && ring.working.size() != links) {
      log.Fault(ring.line, absl::StrCat(subject, " has ", Count(links, "link"), " and ",
                                        Count(ring.working.size(), "working share"),
                                        "; give one for each link, or none"));
    }
    if (std::any_of(ring.working.begin(), ring.working.end(), [](double x) { return x < 0; })) {
      log.Fault(ring.line, subject + " has a negative working share; give 0 or more");
    }
    if (ring.capacity.value_or(0) < 0) {
      log.Fault(ring.line, subject + " has a negative capacity; give 0 or more, or none");
    }
  }
}

}  // namespace
}  // namespace formats

absl::StatusOr<std::vector<GivenRing>> ReadRings(std::string_view bytes, std::string_view name,
                                                 const ReadOptions& options,
                                                 std::vector<std::string>* warnings) {
  RINGSMITH_RETURN_IF_ERROR(CheckReadOptions(options));
  formats::Diagnostics log(name);
  const std::vector<formats::Sheet> sheets = formats::DecodeSheets(bytes, options.encoding, log);
  if (log.failed()) return log.status();
  const std::string& text = sheets[0].text;
  const absl::string_view start = absl::StripLeadingAsciiWhitespace(text);
  const bool is_json = absl::StartsWith(start, "{") || absl::StartsWith(start, "//");
  std::vector<formats::DraftRing> drafts =
      is_json ? formats::ReadDesignJson(text, log) : formats::ReadRingTable(sheets, {options, log});
  formats::Check(drafts, log);
  if (log.failed()) return log.status();
  if (drafts.empty()) log.Warn(formats::kWholeFile, "the design has no rings");
  if (warnings != nullptr) {
    for (std::string& warning : log.warnings()) warnings->push_back(std::move(warning));
  }
  for (formats::DraftRing& ring : drafts) ring.place = log.Place(ring.line);
  return std::vector<GivenRing>(drafts.begin(), drafts.end());
}

absl::StatusOr<std::vector<GivenRing>> ReadRingsFile(const std::string& path,
                                                     const ReadOptions& options,
                                                     std::vector<std::string>* warnings) {
  RINGSMITH_ASSIGN_OR_RETURN(const std::string bytes, formats::ReadBytes(path));
  return ReadRings(bytes, formats::InputName(path), options, warnings);
}

}  // namespace ringsmith
