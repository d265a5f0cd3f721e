#include "platform/formats/reader.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "platform/formats/draft/resolve.h"
#include "platform/formats/readers/documents.h"
#include "platform/formats/readers/link_table.h"
#include "platform/formats/readers/tables.h"
#include "platform/formats/readers/unsupported.h"
#include "platform/formats/syntax/input.h"
#include "platform/formats/syntax/unicode.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace formats {
namespace {

constexpr char kCsv[] = "csv";
constexpr char kWorkbook[] = "xlsx";

using Parser = std::optional<Element> (*)(std::string_view, Diagnostics&);

struct DocumentFormat {
  const char* name;
  Parser parse;
  bool (*fits)(const Element&);
  Draft (*read)(const Element&, const Context&);
  const char* shape;  // Completes "the file lacks ...".
};

// Of those with one parser, the first that fits is taken.
constexpr DocumentFormat kDocumentFormats[] = {
    {"json", ParseJson, IsNativeJson, ReadNativeJson, "a list of links with source and target"},
    {"sndlib", ParseSndlib, IsSndlib, ReadSndlib, "the sections NODES and LINKS"},
    {"sndlib-xml", ParseXml, IsSndlib, ReadSndlib, "a networkStructure with nodes and links"},
    {"gml", ParseGml, IsGml, ReadGml, "a graph"},
    {"graphml", ParseXml, IsGraphMl, ReadGraphMl, "a graphml element with a graph"},
    {"node-link", ParseJson, IsNodeLink, ReadNodeLink, "lists of nodes and of links or edges"},
    {"gnpy", ParseJson, IsGnpy, ReadGnpy, "lists of elements and connections"},
    {"rfc8345", ParseJson, IsRfc8345, ReadRfc8345, "a network with a network-id"},
    {"rfc8345", ParseXml, IsRfc8345, ReadRfc8345, "a network with a network-id"},
    {"teraflow", ParseJson, IsTeraFlow, ReadTeraFlow, "links with link_endpoint_ids"},
    {"onos", ParseJson, IsOnos, ReadOnos, "links with src and dst, or keyed by their ends"},
    {"opendaylight", ParseJson, IsOpenDaylight, ReadOpenDaylight, "a topology with a topology-id"},
    {"opendaylight", ParseXml, IsOpenDaylight, ReadOpenDaylight, "a topology with a topology-id"},
    {"tapi", ParseJson, IsTapi, ReadTapi, "a topology-context with a topology"},
    {"tapi", ParseXml, IsTapi, ReadTapi, "a topology-context with a topology"},
    {"netbox", ParseJson, IsNetBox, ReadNetBox, "a list of circuits or cables"},
    {"ofds", ParseJson, IsOfds, ReadOfds, "a network or features with spans"},
    {"net2plan", ParseXml, IsNet2Plan, ReadNet2Plan, "a network of nodes with xCoord"},
};

// Tables with headings of their own. Each is also one of kDocumentFormats.
struct TableFormat {
  const char* name;
  bool (*fits)(const Sheet&);
  Draft (*read)(const Sheet&, const Context&);
};

constexpr TableFormat kTableFormats[] = {{"netbox", IsNetBoxTable, ReadNetBoxTable},
                                         {"ofds", IsOfdsTable, ReadOfdsTable}};

bool MayBeTable(const std::string& format) {
  return format.empty() || format == kCsv || format == kWorkbook ||
         std::any_of(std::begin(kTableFormats), std::end(kTableFormats),
                     [&](const TableFormat& table) { return table.name == format; });
}

std::string_view SkipBlanks(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(" \t\n"), text.size()));
}

// Null for a table, the only syntax that has no mark of its own.
Parser GuessParser(std::string_view text) {
  const std::string_view start = SkipBlanks(text);
  if (start.starts_with('<')) return ParseXml;
  if (start.starts_with('{') || start.starts_with("//") || start.starts_with("/*"))
    return ParseJson;
  // A title such as "[Draft]" is no JSON list.
  if (start.starts_with('[') && SkipBlanks(start.substr(1)).find_first_of("{[]\"") == 0) {
    return ParseJson;
  }
  if (LooksLikeSndlib(text)) return ParseSndlib;
  return LooksLikeGml(text) ? ParseGml : nullptr;
}

// The formats that `text` may have. All have the same parser; there are none for a table.
std::vector<const DocumentFormat*> Candidates(std::string_view text, const std::string& named) {
  const Parser guess = GuessParser(text);
  if (guess == nullptr && MayBeTable(named)) return {};
  std::vector<const DocumentFormat*> candidates;
  const DocumentFormat* by_name = nullptr;
  for (const DocumentFormat& format : kDocumentFormats) {
    if (format.name == named && by_name == nullptr) by_name = &format;
    if (format.parse == guess && (named.empty() || format.name == named)) {
      candidates.push_back(&format);
    }
  }
  if (candidates.empty() && by_name != nullptr) candidates.push_back(by_name);
  return candidates;
}

void RefuseShape(const Element& document, const std::vector<const DocumentFormat*>& candidates,
                 Diagnostics& log) {
  if (candidates.size() == 1) {
    log.Fault(kWholeFile, absl::StrCat("the file lacks ", candidates[0]->shape, ", so it is not ",
                                       candidates[0]->name, "; check it, or its --format"));
    return;
  }
  if (RefuseKnownDocument(document, log)) return;
  std::vector<std::string> names;
  names.reserve(candidates.size());
  for (const DocumentFormat* format : candidates) names.emplace_back(format->name);
  std::vector<std::string> keys;
  for (const Element& member : document.children) {
    if (!member.key.empty()) keys.push_back(member.key);
  }
  log.Fault(kWholeFile,
            absl::StrCat("the document has ", keys.empty() ? "no named member" : QuoteSome(keys),
                         " at its top, and is no topology in any of the formats ",
                         absl::StrJoin(names, ", "), "; check the export that made it"));
}

struct Drafted {
  std::string format;
  Draft draft;
  bool is_table = false;
};

// Null for a table with the usual headings.
const TableFormat* FindTableFormat(const Sheet& sheet, const ReadOptions& options) {
  // In a table that we wrote, a row that looks like another header is a link.
  const bool open = (options.format.empty() || options.format == kWorkbook) &&
                    options.header.empty() && !sheet.text.starts_with(kNativeHeader);
  for (const TableFormat& format : kTableFormats) {
    if (open ? format.fits(sheet) : format.name == options.format) return &format;
  }
  return nullptr;
}

std::optional<Drafted> DraftTable(const std::vector<Sheet>& sheets, const Context& context) {
  const auto has_header = [&](const Sheet& sheet) {
    return HasHeader(sheet, LinkTableSpec()) || FindTableFormat(sheet, {}) != nullptr;
  };
  const std::string other_names =
      absl::StrCat(std::string(kDemandSheets), " ", std::string(kNodeSheets), " rings");
  const Sheet* sheet = ChooseSheet(sheets,
                                   {.has_header = has_header,
                                    .usual_names = "links spans fibres fibers cables edges",
                                    .other_names = other_names,
                                    .chosen = context.options.network,
                                    .remedy = "name the sheet of links with --network"},
                                   context.log);
  if (sheet == nullptr) return std::nullopt;
  const TableFormat* format = FindTableFormat(*sheet, context.options);
  Drafted drafted{sheet->from_workbook ? kWorkbook : kCsv,
                  (format == nullptr ? ReadLinkTable : format->read)(*sheet, context), true};
  if (format != nullptr) drafted.format = format->name;
  ReadNodeSheet(sheets, /*take_names=*/drafted.format == "ofds", context.log, drafted.draft);
  context.log.EnterSheet(sheet->name);
  return drafted;
}

// Returns nothing only if a fault is logged.
std::optional<Drafted> DraftInput(const std::vector<Sheet>& sheets, const Context& context) {
  const std::string& named = context.options.format;
  if (sheets[0].from_workbook ? !MayBeTable(named) : named == kWorkbook) {
    context.log.Fault(kWholeFile, absl::StrCat("the input is not ", named, "; leave out --format"));
    return std::nullopt;
  }
  if (sheets[0].from_workbook) return DraftTable(sheets, context);
  const std::string_view text = sheets[0].text;
  const std::vector<const DocumentFormat*> candidates = Candidates(text, named);
  if (candidates.empty()) return DraftTable(sheets, context);
  const std::optional<Element> document = candidates[0]->parse(text, context.log);
  if (!document) return std::nullopt;
  for (const DocumentFormat* format : candidates) {
    // Our own JSON is a kind of node-link, so --format json accepts any node-link document.
    const bool insisted = context.options.format == "json" && IsNodeLink(*document);
    if (insisted || format->fits(*document)) {
      return Drafted{format->name, format->read(*document, context)};
    }
  }
  RefuseShape(*document, candidates, context.log);
  return std::nullopt;
}

void WarnOfIdleOptions(const Drafted& drafted, bool is_workbook, const Context& context) {
  const ReadOptions& options = context.options;
  if (!drafted.is_table && (!options.columns.empty() || !options.header.empty())) {
    context.log.Warn(kWholeFile,
                     absl::StrCat(options.columns.empty() ? "--header" : "--column",
                                  " applies only to tables, and this is ", drafted.format));
  }
  const bool has_networks =
      drafted.is_table ? is_workbook
                       : HasWord("rfc8345 opendaylight tapi ofds net2plan", drafted.format);
  if (!options.network.empty() && !has_networks) {
    context.log.Warn(kWholeFile, "--network chooses nothing in a file of " + drafted.format);
  }
}

void CheckChoice(const char* flag, const std::string& value,
                 const std::vector<std::string>& choices, std::vector<std::string>& faults) {
  if (value.empty() || std::find(choices.begin(), choices.end(), value) != choices.end()) return;
  faults.push_back(
      absl::StrCat(flag, " does not know ", Quote(value), "; use ", absl::StrJoin(choices, ", ")));
}

std::vector<std::string> OptionFaults(const ReadOptions& options) {
  std::vector<std::string> faults;
  CheckChoice("--format", options.format, FormatNames(), faults);
  CheckChoice("--decimal-mark", options.decimal_mark, {"point", "comma"}, faults);
  CheckChoice("--weights", options.weights, {"file", "demands", "unit"}, faults);
  if (!options.encoding.empty() && !IsKnownEncoding(options.encoding)) {
    faults.push_back("--encoding does not know " + Quote(options.encoding) +
                     "; use a name that 'iconv --list' shows, such as windows-1252");
  }
  for (const std::string& choice : options.columns) {
    const std::size_t equals = choice.find('=');
    if (equals == 0 || equals == std::string::npos) {
      faults.push_back("--column takes FIELD=HEADING, such as source=From, not " + Quote(choice));
    } else {
      CheckChoice("--column", choice.substr(0, equals), LinkTableFields(), faults);
    }
  }
  if (!options.header.empty()) {
    const std::vector<std::string> fields = absl::StrSplit(options.header, ',');
    for (const std::string& field : fields)
      CheckChoice("--header", field, LinkTableFields(), faults);
    if (std::count(fields.begin(), fields.end(), "source") != 1 ||
        std::count(fields.begin(), fields.end(), "target") != 1) {
      faults.emplace_back("--header needs source and target, as in source,target,length_km");
    }
  }
  const bool from_file = options.weights == "file" || !options.weight_attribute.empty();
  const bool from_demands = options.weights == "demands" || !options.demands_path.empty();
  if ((from_file && from_demands) || (options.weights == "unit" && (from_file || from_demands))) {
    faults.emplace_back(
        "--weights, --weight-attribute and --demands ask for different weights; keep one");
  }
  return faults;
}

}  // namespace
}  // namespace formats

std::vector<std::string> FormatNames() {
  std::vector<std::string> names = {formats::kCsv, formats::kWorkbook};
  for (const formats::DocumentFormat& format : formats::kDocumentFormats) {
    if (names.back() != format.name) names.emplace_back(format.name);
  }
  return names;
}

absl::Status CheckReadOptions(const ReadOptions& options) {
  const std::vector<std::string> faults = formats::OptionFaults(options);
  return faults.empty() ? absl::OkStatus()
                        : absl::InvalidArgumentError(absl::StrJoin(faults, "\n"));
}

absl::StatusOr<ReadResult> ReadTopology(std::string_view bytes, std::string_view name,
                                        const ReadOptions& options) {
  RINGSMITH_RETURN_IF_ERROR(CheckReadOptions(options));
  formats::Diagnostics log(name);
  const formats::Context context{options, log};
  const std::vector<formats::Sheet> sheets = formats::DecodeSheets(bytes, options.encoding, log);
  if (log.failed()) return log.status();
  std::optional<formats::Drafted> drafted = formats::DraftInput(sheets, context);
  if (!drafted) return log.status();
  formats::WarnOfIdleOptions(*drafted, sheets[0].from_workbook, context);
  absl::StatusOr<ReadResult> result = formats::ResolveDraft(std::move(drafted->draft), context);
  if (result.ok()) result->format = drafted->format;
  return result;
}

absl::StatusOr<ReadResult> ReadTopologyFile(const std::string& path, const ReadOptions& options) {
  if (path == "-" && options.demands_path == "-") {
    return absl::InvalidArgumentError(
        "the network and --demands cannot both come from standard input; put one in a file");
  }
  const absl::StatusOr<std::string> bytes = formats::ReadBytes(path);
  if (!bytes.ok()) return bytes.status();
  return ReadTopology(*bytes, formats::InputName(path), options);
}

}  // namespace ringsmith
